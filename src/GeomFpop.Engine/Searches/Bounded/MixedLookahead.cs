using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The lookahead for columns under any models. Costs add over columns, and so do their bounds.</summary>
internal readonly struct MixedLookahead<T>(Sums sums) : ILookahead<T> where T : struct, ILanes<T>
{
    /// <summary>Bounds are widened by this share, which covers their rounding.</summary>
    private const double Margin = 1e-3;

    private readonly ILookahead<T>[] columns = Array.ConvertAll(sums.Columns, column => Of(sums, column));

    [MethodImpl(Hot.Inline)]
    public double Measure(int incumbent, int now, int rows)
    {
        double gain = 0;
        foreach (ILookahead<T> column in columns)
            gain += column.Measure(incumbent, now, rows);
        return double.IsNaN(gain) ? double.PositiveInfinity : gain * (1 + Margin);
    }

    public double InnerGain(int now) => double.PositiveInfinity;

    [MethodImpl(Hot.Inline)]
    public T CatchUp(int firstCandidate, int now)
    {
        T gain = T.Of(0);
        foreach (ILookahead<T> column in columns)
            gain += column.CatchUp(firstCandidate, now);

        // A bound that has overflowed may be NaN, which must keep its candidate.
        return T.Select(gain < T.Of(double.MaxValue), gain * T.Of(1 + Margin), T.Of(double.PositiveInfinity));
    }

    private static ILookahead<T> Of(Sums sums, ColumnSums column)
    {
        var alone = new Sums(sums.Count, [column]);
        if (!alone.IsGaussianOrCounts)
            return column.Model.Lookahead<T>(column) ?? new CostLookahead<T>(column);
        return column.IsWide ? new ResidualLookahead<T, WideCost>(alone) : new ResidualLookahead<T, CountCost>(alone);
    }
}
