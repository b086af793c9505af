using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Local;

/// <summary>One series under one setting.</summary>
/// <param name="Series">The series.</param>
/// <param name="Setting">The setting.</param>
/// <param name="RangeIsLost">
/// Shared by the pieces of a long range, and cancelled if the first fails. That is how a range past its limit is refused in a
/// moment, where the pieces just inside the limit would take minutes and then be thrown away.
/// </param>
internal sealed record SeriesTask(SeriesSolver Series, Setting Setting, CancellationTokenSource? RangeIsLost)
{
    public Outcome Solve(Action<double>? progress, CancellationToken cancellation)
    {
        if (RangeIsLost is null || !Setting.ContinuesRange)
        {
            Outcome outcome = Series.Solve(Setting, progress, cancellation);
            if (outcome.Failure is not null)
                RangeIsLost?.Cancel();
            return outcome;
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, RangeIsLost.Token);
        try
        {
            return Series.Solve(Setting, progress, either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return Outcome.Skipped;
        }
    }
}
