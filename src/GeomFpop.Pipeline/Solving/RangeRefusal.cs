using System.Diagnostics.CodeAnalysis;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Solves the pieces of one penalty range for one series, and passes over the later pieces once the first has failed. A range
/// with too many segments fails in its first piece after two searches, while the pieces that are just inside the limit would
/// take minutes and then be thrown away. Any number of threads may share it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The source has no timer or wait handle.")]
internal sealed class RangeRefusal
{
    /// <summary>A range of a shorter series cannot reach the engine's limit of 1e7 segments, as it has at most n² / 2.</summary>
    private const int MinRows = 4000;

    private readonly CancellationTokenSource refused = new();

    /// <summary>Whether the setting is a piece of a range that could be too large for a series of this length.</summary>
    public static bool IsPossible(Setting setting, int rows) => setting.Target is PenaltyRange && rows >= MinRows;

    /// <summary>The index of the first piece of a setting's range. A setting that is no range is its own first piece.</summary>
    public static int FirstPieceOf(int setting, IReadOnlyList<Setting> settings)
    {
        while (settings[setting].ContinuesRange)
            setting--;
        return setting;
    }

    /// <summary>Stops the later pieces, both those that are running and those that have yet to start.</summary>
    public void Refuse() => refused.Cancel();

    /// <returns>The outcome, or null if the piece was passed over. Another range may need that piece solved.</returns>
    public Outcome? Solve(SeriesSolver series, Setting piece, Action<double>? progress, CancellationToken cancellation)
    {
        if (!piece.ContinuesRange)
        {
            Outcome first = series.Solve(piece, progress, cancellation);
            if (first.Failure is not null)
                Refuse();
            return first;
        }

        using var cancelledOrRefused = CancellationTokenSource.CreateLinkedTokenSource(cancellation, refused.Token);
        try
        {
            return series.Solve(piece, progress, cancelledOrRefused.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // If the series itself is at fault, the piece fails without a search, and that outcome holds for any range.
            return FailsWithAnyTarget(series, piece, cancellation) ? series.Solve(piece, progress, cancellation) : null;
        }
    }

    /// <summary>Asks for the cheapest result that there is: the one without a change.</summary>
    private static bool FailsWithAnyTarget(SeriesSolver series, Setting setting, CancellationToken cancellation) =>
        series.Solve(setting with { Target = new FixedChanges(0) }, progress: null, cancellation).Failure is not null;
}
