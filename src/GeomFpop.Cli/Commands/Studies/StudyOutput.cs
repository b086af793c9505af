using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cli.Terminal;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Studies;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Study;

namespace GeomFpop.Cli.Commands.Studies;

/// <summary>Somewhere to write a study. It is opened before the work starts, so that a bad path is found early.</summary>
internal abstract class StudyOutput : IDisposable
{
    /// <summary>Writes a job as it stands in the store, now or at its end.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public async Task<int> WriteAsync(IStore store, JobRecord job, bool wait, CancellationToken token) =>
        await WriteAsync(store, job, await JobSession.StatusAsync(new(store), job.Id, wait, token), token);

    /// <summary>Writes what a job measured, or says why it has nothing.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public async Task<int> WriteAsync(IStore store, JobRecord job, JobStatus status, CancellationToken token)
    {
        if (!status.IsComplete)
            return JobSession.SayWhyNot(job, status);
        StudyRun run = await StudyJob.LoadAsync(store, job, status, token);
        Measurements found = run.Found;
        if (found.CacheNotice is { } notice)
            StandardError.WriteLine($"note: {notice}");
        foreach (string failure in run.Failures)
            StandardError.WriteLine($"error: {failure}");
        if (found.Disagreements > 0)
            StandardError.WriteLine($"error: {found.Disagreements:N0} searches found other change points than PELT.");
        Write(run);
        if (found.Disagreements > 0)
            return ExitCode.Failed;
        return run.Failures.Count > 0 ? ExitCode.Partial : ExitCode.Done;
    }

    public abstract void Write(StudyRun run);

    public abstract void Dispose();
}
