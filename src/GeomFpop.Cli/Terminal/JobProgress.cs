using GeomFpop.Jobs.Records;

namespace GeomFpop.Cli.Terminal;

/// <summary>Shows the progress of a job that a command waits for, and warns if it will be slow or has no silo.</summary>
internal sealed class JobProgress : IDisposable
{
    private readonly ProgressDisplay display = new("units");
    private int? computedAtFirstReport;
    private bool hasWarned;
    private bool wasStale;

    public void Report(JobStatus status)
    {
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
