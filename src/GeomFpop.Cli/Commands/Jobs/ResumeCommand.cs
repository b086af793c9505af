using System.CommandLine;
using GeomFpop.Cli.Commands.Studies;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;

namespace GeomFpop.Cli.Commands.Jobs;

/// <summary>The <c>resume</c> command, which starts a new run of a stored job.</summary>
internal sealed class ResumeCommand : JobVerb
{
    private readonly HostOptions host = new();
    private readonly OutputOptions output = new();
    private readonly DetachOption detach = new();

    public ResumeCommand()
        : base("resume", "Goes on with a job that was cancelled, killed or failed, and writes its results as submit does.",
            "geomfpop resume latest --output cohort.seg",
            "geomfpop resume 20260131-142501 --cluster lab --detach")
    {
        output.AddTo(this);
        host.AddTo(this);
        detach.AddTo(this);
    }

    public override bool MayBlockOnPipes => true;

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using JobSession session = host.Open(parsed);
        bool detached = detach.Bind(parsed, session);
        var jobs = new JobStore(session.Store);
        JobRecord job = await LoadAsync(parsed, jobs, cancellation);
        if (job.IsStudy)
            return await ResumeStudyAsync(session, job, output.Bind(parsed), detached, cancellation);
        Analysis analysis = job.Validate();
        OutputSpec spec = BindOutput(output, parsed, job);
        using var standardOutput = new StandardOutput();
        using ResultSink? sink = detached ? null : ResultSink.Open(analysis, spec, standardOutput);
        await session.ResumeAsync(job, cancellation);
        return sink is null ? DetachOption.Leave(job, spec) : await session.FinishAsync(job, sink, cancellation);
    }

    private static async Task<int> ResumeStudyAsync(
        JobSession session, JobRecord job, OutputSpec spec, bool detached, CancellationToken token)
    {
        job.CheckIsRunnable();
        using ObservationOutput? table = detached ? null : new(spec);
        await session.ResumeAsync(job, token);
        if (table is null)
            return DetachOption.Leave(job, spec);
        JobStatus status = await session.WaitAsync(job, token);
        return await table.WriteAsync(session.Store, job, status, token);
    }
}
