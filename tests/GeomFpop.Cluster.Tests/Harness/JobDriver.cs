using System.Text;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>What a command would have printed and returned.</summary>
internal sealed record CommandOutput(string Output, string Messages, int ExitCode);

/// <summary>Queues jobs in a store in a scratch folder, runs them without Orleans, and reads their results.</summary>
internal sealed class JobDriver : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly ScratchFolder userFolder = new();

    public JobDriver() => Store = new(new FolderStore(folder.Root));

    public RecordingStore Store { get; }

    public string Root => folder.Root;

    /// <summary>A folder outside the store, in which <see cref="TestSilos"/> let schedules read and write.</summary>
    public string UserFolder => userFolder.Root;

    public JobStore Jobs => new(Store);

    /// <summary>Runs an analysis without a store, as <c>segment</c> runs it.</summary>
    public static CommandOutput Segment(AnalysisSpec spec, params InputSource[] inputs) => Capture(new(spec), (sink, print) =>
    {
        var aggregator = new Aggregator(new(spec), [.. inputs.Select(input => input.Name)], sink, print);
        new LocalRun(new(spec), inputs, new(2, 1 << 30), default).Run(aggregator);
        return aggregator.Complete();
    });

    public JobRecord Queue(AnalysisSpec spec, InputSource[] inputs, string? cluster = null) =>
        Queue(Draft(spec, [.. inputs.Select(input => new FoundInput(input))]), cluster);

    public JobRecord Draft(AnalysisSpec spec, IReadOnlyList<FoundInput> inputs) =>
        JobRecord.Draft(new(spec), new InputUpload(Store, default).Upload(inputs), DateTimeOffset.UtcNow);

    public JobRecord Queue(JobRecord draft, string? cluster = null) => Jobs.AddAsync(draft, cluster, default).Await();

    public void Resume(JobRecord job, string? cluster = null) => Assert.Null(Jobs.ResumeAsync(job.Id, cluster, default).Await());

    public JobStatus Status(JobRecord job) => Jobs.StatusAsync(job.Id, default).Await();

    /// <summary>Does the work of coordinator and worker on this thread, and counts the rows that were solved.</summary>
    public long Work(JobRecord job, Action<UnitId>? beforeUnit = null)
    {
        var board = new UnitBoard(job.Readings(), Ledger.Empty);
        long points = 0;
        var oneThread = new Offer(Threads: 1, Memory: long.MaxValue - 1, Idle: true);
        List<UnitReport> reports = [];
        while (!board.IsFinished && board.Problem is null)
        {
            Orders orders = board.Answer(new("lab", [], reports, oneThread));
            reports = [];
            foreach (UnitSummary unit in orders.Start)
            {
                beforeUnit?.Invoke(unit.Id);
                reports.Add(new UnitRunner(Store, job.Id).Run(unit.Id, default));
            }

            points += reports.Sum(report => report.Points);
        }

        Jobs.ReportAsync(Status(job).With(board, DateTimeOffset.UtcNow), default).Await();
        return points;
    }

    /// <summary>Runs a job, and asserts that it gives what <see cref="Segment"/> gives.</summary>
    public (JobRecord Job, long Points) Run(AnalysisSpec spec, params InputSource[] inputs)
    {
        JobRecord job = Queue(spec, inputs);
        long points = Work(job);
        Assert.Equal(Segment(spec, inputs), Results(job));
        return (job, points);
    }

    public CommandOutput Results(JobRecord job) =>
        Capture(job.ToAnalysis(), (sink, print) => new JobResults(Store, job, Status(job), print, default).WriteTo(sink));

    /// <summary>The files of the store whose names hold a text.</summary>
    public string[] Files(string part = "") =>
        [.. Directory.EnumerateFiles(Root, "*", SearchOption.AllDirectories)
            .Where(path => path[Root.Length..].Contains(part)).Order()];

    public void Dispose()
    {
        folder.Dispose();
        userFolder.Dispose();
    }

    private static CommandOutput Capture(Analysis analysis, Func<ResultSink, Action<string>, int> write)
    {
        using var output = new MemoryStream();
        using var sink = ResultSink.Open(analysis, new(null, OutputFormat.Jsonl, View.Segments), output);
        List<string> messages = [];
        int code = write(sink, messages.Add);
        return new(Encoding.UTF8.GetString(output.ToArray()), string.Join('\n', messages), code);
    }
}
