using System.CommandLine;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Study;

namespace GeomFpop.Cli.Commands.Studies;

/// <summary><c>geomfpop study</c> runs the paper's experiments as a job, or writes the results of a stored one.</summary>
internal sealed class StudyCommand : Verb
{
    private const string DefaultFolder = "study";

    private readonly StudyOptions studyOptions = new();
    private readonly HostOptions host = new();
    private readonly DetachOption detach = new();

    private readonly Option<string> output = TextOption.Create("--output", "FOLDER",
        $"Where the tables and the report go (default '{DefaultFolder}').");

    private readonly Option<string> report = TextOption.Create("--report", "FILE.html",
        "Where the report goes, if not to report.html in that folder.");

    private readonly Option<string> storedJob = TextOption.Create("--job", "JOB",
        "Measures nothing, but waits for this study, such as a detached or a scheduled one, and writes it.");

    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Shows the size of the work, and runs nothing." };

    public StudyCommand()
        : base("study", "Reruns the paper's experiments as a job, and writes tables and a report.",
            "geomfpop study",
            "geomfpop study --experiments random,slope --time-limit 10 --output slopes",
            "geomfpop study --full --cluster lab --detach",
            "geomfpop study --job latest")
    {
        studyOptions.AddTo(this);
        output.Aliases.Add("-o");
        Add(output);
        Add(report);
        Add(storedJob);
        host.AddTo(this);
        detach.AddTo(this);
        Add(dryRun);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(storedJob) is { } jobName)
            return await WriteStoredAsync(parsed, jobName, cancellation);
        StudyPlan study = studyOptions.Bind(parsed);
        if (parsed.GetValue(dryRun))
        {
            using StreamWriter text = StandardOutput.OpenText();
            text.WriteLine(Describe(study));
            return ExitCode.Done;
        }

        await using JobSession session = host.Open(parsed);
        using StudyFolder? folder = detach.Bind(parsed, session) ? null : OpenFolder(parsed);
        StandardError.WriteLine(Describe(study));
        JobRecord job = await session.SubmitAsync(StudyJob.Draft(study, DateTimeOffset.UtcNow), cancellation);
        if (folder is not null)
            return await folder.WriteAsync(session.Store, job, await session.WaitAsync(job, cancellation), cancellation);
        StandardError.WriteLine($"note: 'geomfpop study --job {job.Id}' waits for it, and writes its tables and report.");
        return DetachOption.Leave(job, new(null, OutputFormat.Tsv, View.Segments));
    }

    private static string Describe(StudyPlan study)
    {
        IReadOnlyList<UnitSummary> units = StudyJob.Units(study);
        return $"{study.Size.Name} study: {units.Count:N0} trials, with a limit of {study.TimeLimit:G6} s for a timed search. " +
            $"Expect roughly {JobReport.Duration(units.Sum(unit => unit.Seconds))} on one thread, " +
            $"and {JobReport.Size(units.Select(unit => unit.Memory).DefaultIfEmpty().Max())} for the largest trial.";
    }

    private StudyFolder OpenFolder(ParseResult parsed) =>
        new(parsed.GetValue(output) ?? DefaultFolder, parsed.GetValue(report));

    private async Task<int> WriteStoredAsync(ParseResult parsed, string jobName, CancellationToken token)
    {
        await using JobSession session = host.Open(parsed);
        if (studyOptions.AreGiven(parsed) || parsed.GetValue(dryRun) || detach.Bind(parsed, session))
        {
            throw new UsageException(
                "--job writes a study as it was submitted. Leave out the options that describe or start one.");
        }

        var jobs = new JobStore(session.Store);
        JobRecord job = await jobs.LoadAsync(await jobs.ResolveAsync(jobName, token), token);
        if (!job.IsStudy)
            throw new UsageException($"job {job.Id} is no study. 'geomfpop results {job.Id}' writes its segments.");
        using StudyFolder folder = OpenFolder(parsed);
        return await folder.WriteAsync(session.Store, job, wait: true, token);
    }
}
