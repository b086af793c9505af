using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The lookahead for Gaussian columns and counts, which works from residuals and computes no cost.</summary>
/// <remarks>
/// Costs add over columns, so each bound is the sum of those of the columns' <see cref="Residuals{T, TCost}"/>.
/// </remarks>
internal readonly struct ResidualLookahead<T, TCost>(Sums sums) : ILookahead<T>
    where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    private const double Margin = Residuals<T, TCost>.Margin;

    private readonly Residuals<T, TCost>[] columns = Array.ConvertAll(sums.Columns, column => new Residuals<T, TCost>(column));

    /// <summary>
    /// Rounding of b in a mean's deviance moves a gain g by 2 √(b g), which is at most g × Margin + b / Margin.
    /// </summary>
    private readonly double allowance = sums.MeanRounding / Margin;

    [MethodImpl(Hot.Inline)]
    public double Measure(int incumbent, int now, int rows)
    {
        double gain = 0;
        foreach (ref Residuals<T, TCost> column in columns.AsSpan())
            gain += column.Measure(incumbent, now, rows);
        return gain * (1 + Margin) + allowance;
    }

    [MethodImpl(Hot.Inline)]
    public double InnerGain(int now)
    {
        double gain = 0;
        foreach (ref Residuals<T, TCost> column in columns.AsSpan())
            gain += column.InnerGain(now);
        return gain * (1 + Margin) + allowance;
    }

    [MethodImpl(Hot.Inline)]
    public T CatchUp(int firstCandidate, int now)
    {
        var segments = new SameEnd<T>(firstCandidate, now);
        T inverseLength = T.Of(1) / segments.Length;
        T gain = T.Of(0);
        foreach (ref Residuals<T, TCost> column in columns.AsSpan())
            gain += column.CatchUp(segments, inverseLength);
        return gain * T.Of(1 + Margin) + T.Of(allowance);
    }
}
