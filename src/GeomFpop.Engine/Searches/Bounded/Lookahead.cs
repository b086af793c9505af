using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>Reads the coming rows once, and bounds what any candidate can gain on the incumbent over them.</summary>
/// <remarks>Costs add over columns, so each bound is the sum of its <see cref="Residuals{T, TCost}"/>.</remarks>
internal readonly struct Lookahead<T, TCost> where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    private const double Margin = Residuals<T, TCost>.Margin;

    private readonly Residuals<T, TCost>[] columns;
    private readonly double blur;

    public Lookahead(Sums sums) =>
        (columns, blur) = (Array.ConvertAll(sums.Columns, column => new Residuals<T, TCost>(column)), sums.Blur / Margin);

    /// <summary>Returns the most that a change at the present row can save on the incumbent, at any of the coming rows.</summary>
    [MethodImpl(Hot.Inline)]
    public double Measure(int incumbent, int now, int rows)
    {
        double gain = 0;
        foreach (ref Residuals<T, TCost> column in columns.AsSpan())
            gain += column.Measure(incumbent, now, rows);
        return gain * (1 + Margin) + blur;
    }

    /// <summary>The most that a change within the measured block can save on the incumbent, by the block's end.</summary>
    [MethodImpl(Hot.Inline)]
    public double InnerGain(int now)
    {
        double gain = 0;
        foreach (ref Residuals<T, TCost> column in columns.AsSpan())
            gain += column.InnerGain(now);
        return gain * (1 + Margin) + blur;
    }

    /// <summary>The most that each of successive older candidates can gain on the incumbent, over the measured rows.</summary>
    [MethodImpl(Hot.Inline)]
    public T CatchUp(int first, int now)
    {
        var spans = new ToOne<T>(first, now);
        T gain = T.Of(0), perRow = T.Of(1) / spans.Length;
        foreach (ref Residuals<T, TCost> column in columns.AsSpan())
            gain += column.CatchUp(spans, perRow);
        return gain * T.Of(1 + Margin) + T.Of(blur);
    }
}
