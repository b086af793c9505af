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

/// <summary>The <c>submit</c> command, which does the work of <c>segment</c> as a durable job.</summary>
internal sealed class SubmitCommand : Verb
{
    private readonly JobOptions jobOptions = new();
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
        jobOptions.AddTo(this);
        host.AddTo(this);
        detach.AddTo(this);
        Add(dryRun);
    }

    public override bool MayBlockOnPipes => true;

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        JobRequest request = jobOptions.Bind(parsed);
        await using JobSession session = host.Open(parsed);
        bool detached = detach.Bind(parsed, session);
        IReadOnlyList<FoundInput> inputs = session.FindInputs(request.Inputs, request.BaseFolder, cancellation);
        request.CheckOutputs(inputs.Select(input => input.Source));
        using var standardOutput = new StandardOutput();
        if (parsed.GetValue(dryRun))
            return Preview(session, inputs, request.Analysis, standardOutput, cancellation);
        if (detached)
        {
            JobRecord started = await session.SubmitAsync(inputs, request.Analysis, cancellation);
            return DetachOption.Leave(started, request.Output, request.Pictures);
        }

        // The outputs are opened first, so that one that cannot be written fails before any work is done.
        using var sink = ResultSink.Open(request.Analysis, request.Output, standardOutput);
        using PictureSink? pictures = request.OpenPictures(sink);
        JobRecord submitted = await session.SubmitAsync(inputs, request.Analysis, cancellation);
        return await session.FinishAsync(submitted, pictures ?? sink, cancellation);
    }

    private static int Preview(JobSession session, IReadOnlyList<FoundInput> inputs, Analysis analysis, Stream output,
        CancellationToken token)
    {
        var upload = new InputUpload(session.Store, token) { DryRun = true };
        var draft = JobRecord.Draft(analysis, upload.Upload(inputs), DateTimeOffset.UtcNow);
        var preview = JobPreview.Of(session.Store, draft, inputs, session.Limits.Threads, token);
        foreach (string message in preview.Failures.Messages)
            StandardError.WriteLine($"error: {message}");
        JobReport.WritePreview(output, draft, analysis, preview);
        if (preview.Series == 0)
            return ExitCode.Usage;
        return preview.Failures.Failed > 0 ? ExitCode.Partial : ExitCode.Done;
    }
}
