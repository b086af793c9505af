using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats.Inputs;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Reports;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Cli.Commands;

/// <summary>
/// <c>geomfpop segment</c> reads, solves and writes in this process, with no store. <c>detect</c> is the same with other
/// defaults.
/// </summary>
internal sealed class SegmentCommand : Verb
{
    private readonly JobOptions job;
    private readonly ResourceOptions resources = new();

    private SegmentCommand(JobOptions job, string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        this.job = job;
        job.AddTo(this);
        resources.AddTo(this);
    }

    public override bool MayBlockOnPipes => true;

    public static SegmentCommand Segment() => new(new JobOptions(), "segment", "Segments inputs in this process, on all cores.",
        "geomfpop segment profiles/ --preset copy-number --output cohort.seg",
        "geomfpop segment counts.csv --model poisson --changes 3",
        "geomfpop segment series.tsv --penalty 0.5bic..20bic --summary");

    public static SegmentCommand Detect() => new(new JobOptions(detects: true), "detect",
        "Says when a series changed, and how. Its defaults are --model auto --period auto --outliers despike "
            + "--confidence 0.95 --list-changes. They replace the defaults below, which are those of segment.",
        "geomfpop detect latency.csv",
        "geomfpop detect latency.csv --period 1w --min-change 5% --min-length 6h",
        "geomfpop detect logs/ --output changes.csv --report changes.html");

    public override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        DateTimeOffset started = DateTimeOffset.UtcNow;
        JobRequest request = job.Bind(parsed);
        LocalLimits limits = resources.Bind(parsed);
        IReadOnlyList<InputSource> inputs = InputFinder.Find(request.Inputs, Console.OpenStandardInput, request.BaseFolder);
        request.CheckOutputs(inputs);
        using var standardOutput = new StandardOutput();
        using var sink = ResultSink.Open(request.Analysis, request.Output, standardOutput);
        using PictureSink? pictures = request.OpenPictures(sink);
        var aggregator = new Aggregator(
            request.Analysis, [.. inputs.Select(input => input.Name)], pictures ?? sink, StandardError.WriteLine);
        using (var progress = new ProgressDisplay("series"))
        {
            new LocalRun(request.Analysis, inputs, limits, cancellation)
            {
                Progress = (done, total) => progress.Report(done, total),
                Warn = StandardError.WriteLine,
            }.Run(aggregator);
        }

        int code = aggregator.Complete();
        pictures?.Draw(RunFacts.Of(inputs, started), StandardError.WriteLine, cancellation);
        return Task.FromResult(code);
    }
}
