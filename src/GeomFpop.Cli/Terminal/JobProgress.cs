using GeomFpop.Jobs.Records;

namespace GeomFpop.Cli.Terminal;

/// <summary>Shows how a job that is being waited for gets on, and says once what would make the wait a long one.</summary>
internal sealed class JobProgress : IDisposable
{
    private readonly ProgressDisplay display = new("units");
    private int? doneAtFirst;
    private bool hasWarned;
    private bool wasStale;

    public void Report(JobStatus status)
    {
        UnitCounts units = status.Units;
        doneAtFirst ??= units.Done - units.Cached;
        display.Report(units.Done + units.Failed, units.Total, headStart: units.Cached + doneAtFirst.Value);
        if (status is { IsActive: true, Warning: not null } && !hasWarned)
        {
            hasWarned = true;
            StandardError.WriteLine($"warning: {status.Warning}");
        }

        bool stale = status.Cluster is not null && status.IsStale(DateTimeOffset.UtcNow);
        if (stale && !wasStale)
            StandardError.WriteLine($"warning: {JobReport.Silence(status)}");
        wasStale = stale;
    }

    public void Dispose() => display.Dispose();
}
