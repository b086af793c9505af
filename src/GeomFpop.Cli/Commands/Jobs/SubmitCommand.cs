using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Reports;

namespace GeomFpop.Cli.Commands.Jobs;

internal sealed class SubmitCommand : Verb
{
    private readonly JobOptions job = new();
    private readonly HostOptions host = new();
    private readonly DetachOption detach = new();
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Shows the size of the work and what is stored already, and runs nothing.",
    };

    public SubmitCommand()
        : base("submit", "Segments inputs as a durable job, which resumes, reuses stored results, and can run on a cluster.",
            "geomfpop submit profiles/ --output cohort.seg",
            "geomfpop submit sweep.yaml --dry-run",
            "geomfpop submit blob://arrays/2026/ --cluster lab --detach")
    {
        job.AddTo(this);
        host.AddTo(this);
        detach.AddTo(this);
        Add(dryRun);
    }

    public override bool MayBlockOnPipes => true;

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        JobRequest request = job.Bind(parsed);
        await using JobSession session = host.Open(parsed);
        bool detached = detach.Bind(parsed, session);
        IReadOnlyList<FoundInput> inputs = session.Find(request.Inputs, request.BaseFolder, cancellation);
        request.CheckOutputs(inputs.Select(input => input.Source));
        using var standardOutput = new StandardOutput();
        if (parsed.GetValue(dryRun))
            return Preview(session, inputs, request.Analysis, standardOutput, cancellation);
        if (detached)
            return DetachOption.Leave(await session.SubmitAsync(inputs, request.Analysis, cancellation), request.Output,
                request.Pictures);
        using var sink = ResultSink.Open(request.Analysis, request.Output, standardOutput);
        using PictureSink? pictures = request.OpenPictures(sink);
        JobRecord submitted = await session.SubmitAsync(inputs, request.Analysis, cancellation);
        return await session.FinishAsync(submitted, pictures ?? sink, cancellation);
    }

    private static int Preview(JobSession session, IReadOnlyList<FoundInput> inputs, Analysis analysis, Stream output,
        CancellationToken token)
    {
        var draft = JobRecord.Draft(
            analysis, new InputUpload(session.Store, token) { DryRun = true }.Upload(inputs), DateTimeOffset.UtcNow);
        var preview = JobPreview.Of(session.Store, draft, inputs, session.Limits.Threads, token);
        foreach (string message in preview.Failures.Messages)
            StandardError.WriteLine($"error: {message}");
        JobReport.WritePreview(output, draft, analysis, preview);
        return preview.Series == 0 ? ExitCode.Usage : preview.Failures.Failed > 0 ? ExitCode.Partial : ExitCode.Done;
    }
}
