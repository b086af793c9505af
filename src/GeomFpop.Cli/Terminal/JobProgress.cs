using GeomFpop.Jobs.Records;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Terminal;

/// <summary>Shows the progress of an awaited job, and warns if it is slow, has no silo or cannot be seen.</summary>
internal sealed class JobProgress : IDisposable
{
    private readonly ProgressDisplay display = new("units");
    private readonly OutageNotice outages = new();
    private int? computedAtFirstReport;
    private bool hasWarned;
    private bool wasStale;

    public void ReportOutage(StoreUnavailableException error) => outages.Report(error);

    public void Report(JobStatus status)
    {
        outages.End();
        UnitCounts units = status.Units;

        // Units that were cached, or done before the wait began, say nothing about the time that is left.
        computedAtFirstReport ??= units.Done - units.Cached;
        display.Report(units.Done + units.Failed, units.Total, headStart: units.Cached + computedAtFirstReport.Value);
        if (status is { IsActive: true, Warning: not null } && !hasWarned)
        {
            hasWarned = true;
            StandardError.WriteLine($"warning: {status.Warning}");
        }

        bool isStale = status.Cluster is not null && status.IsStale(DateTimeOffset.UtcNow);
        if (isStale && !wasStale)
            StandardError.WriteLine($"warning: {JobReport.StaleWarning(status)}");
        wasStale = isStale;
    }

    public void Dispose() => display.Dispose();
}
