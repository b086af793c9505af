using System.CommandLine;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cli.Options;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Reports;
using GeomFpop.Reports.Runs;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>
/// The options of a job file that say what is written. A schedule stores them as text, and a silo reads them with the options of
/// <c>submit</c>, so a run writes what <c>submit</c> would have.
/// </summary>
internal sealed class ScheduledOutputs
{
    public const string NewChanges = "--new-changes";
    public const string Regions = "--regions";

    /// <summary>The options that name a file to write.</summary>
    public static readonly string[] FileOptions = ["--output", "--report", "--plot", "--plot-cohort", NewChanges];

    private readonly Command command = new("outputs");
    private readonly OutputOptions output = new();
    private readonly PictureOptions pictures = new();

    public ScheduledOutputs()
    {
        output.AddTo(command);
        pictures.AddTo(command);
    }

    /// <summary>Gives a silo its way to write a run's outputs.</summary>
    public static WriteOutputs WriterFor(IStore store) => (job, status, files, settings) =>
    {
        var outputs = new ScheduledOutputs();
        if (!settings.Keys.All(outputs.IsSetting))
            throw new UsageException("the schedule's record is not valid: it has an option that no job file has.");
        if (files.Keys.Except([NewChanges, Regions]).Any())
            outputs.Write(store, job, status, new([.. settings, .. files.Where(file => file.Key != NewChanges)]));
        if (files.TryGetValue(NewChanges, out string? path))
        {
            var list = new OutputSpec(path, OutputOptions.FormatOf(NewChanges, path), View.Changes);
            list = NewChangesOption.LeaveOutKnownAsync(list, store, job, print: _ => { }, CancellationToken.None).Await();
            using var sink = ResultSink.Open(job.ToAnalysis(), list, Stream.Null);
            WriteResults(store, job, status, sink);
        }
    };

    /// <summary>Whether an option says how results are written, and names no file.</summary>
    public bool IsSetting(string option) =>
        option != Regions && !FileOptions.Contains(option) && command.Options.Any(known => known.Name == option);

    private static void WriteResults(IStore store, JobRecord job, JobStatus status, ResultSink sink)
    {
        if (new JobResults(store, job, status, print: _ => { }, CancellationToken.None).WriteTo(sink) == ExitCode.Usage)
            throw new UsageException($"job {job.Id} has no results.");
    }

    private void Write(IStore store, JobRecord job, JobStatus status, Dictionary<string, string> options)
    {
        ParseResult parsed = JobFileOptions.Parse(command, options);

        // A value such as "--output=FILE" could be taken for an option of its own.
        if (JobFileOptions.Typed(parsed).Any(option => options.GetValueOrDefault(option.Key) != option.Value))
            throw new UsageException("the schedule's record is not valid: the value of an option is another option.");
        OutputSpec table = output.Bind(parsed);
        using var sink = ResultSink.Open(job.ToAnalysis(), table, Stream.Null);
        using PictureSink? drawn = pictures.Bind(parsed, table.Calls) is { } spec ? new(job.ToAnalysis(), spec, sink) : null;
        WriteResults(store, job, status, drawn ?? sink);
        drawn?.Draw(RunFacts.Of(job, status), print: _ => { }, CancellationToken.None);
    }
}
