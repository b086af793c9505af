using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine.Detection;

/// <summary>
/// A column's usable rows with a mean of 0 and an sd of 1, so that no choice depends on the unit or the offset.
/// </summary>
internal sealed class StandardColumn
{
    /// <summary>Takes the usable rows of one column. Positions are counted from the first.</summary>
    /// <param name="series">The series.</param>
    /// <param name="column">The column.</param>
    /// <param name="rounding">How far earlier steps may have moved a value by rounding, in the input's units.</param>
    public StandardColumn(Series series, int column, double rounding = 0)
    {
        Series rows = UsableRows(series, column);
        ColumnSummary summary = ColumnSummary.Of(rows.Column(0).Span);
        double reach = summary.Reach(summary.Mean);
        Raw = rows;
        Rows = rows;
        if (!(reach > 1e-290))
            return;
        Sd = reach * Math.Sqrt(ColumnFit.SquaresAbout(rows.WithoutWeights(), 0, Count, summary.Mean, reach) / Count);
        Rows = rows.WithColumns([Shifted(rows.Column(0).Span, summary.Mean, 1 / Sd)]);
        MeanWeight = rows.Weights.IsEmpty ? 1 : ColumnSummary.Of(rows.Weights.Span).Mean;
        double lastBits = Math.Min(10, Math.Max(rounding, 8 * Lanes.Epsilon * summary.Reach(0)) / Sd);
        LeastVariance = MeanWeight * Math.Max(1e-14, lastBits * lastBits);
    }

    /// <summary>The usable rows in the input's units.</summary>
    public Series Raw { get; }

    /// <summary>The same rows, standardised.</summary>
    public Series Rows { get; }

    /// <summary>The sd of all the values, in the input's units. It is 0 if they are all equal, or there are none.</summary>
    public double Sd { get; }

    public double MeanWeight { get; } = 1;

    /// <summary>A smaller variance of the standardised rows could be rounding alone.</summary>
    public double LeastVariance { get; }

    public int Count => Raw.Length;

    /// <summary>Whether searches take long enough to be worth saving.</summary>
    public bool IsLong => Count > 20_000;

    /// <summary>Whether the values as they were read may be counts. Clipping and seasons make fractions of them.</summary>
    public bool MayBeCounts { get; init; }

    /// <summary>The minimum length that the user gave, if any.</summary>
    public int? GivenMinLength { get; init; }

    private static Series UsableRows(Series series, int column)
    {
        Series rows = series.Only(column);
        ReadOnlyMemory<double> positions = series.Inputs.Positions;
        if (!positions.IsEmpty)
            rows = rows.WithPositions(Shifted(positions.Span, positions.Span[0], factor: 1));
        var mask = new RowMask(rows);
        if (mask.Count == rows.Length)
            return rows;
        rows = rows.Map(cells => mask.Pick(cells.Span));
        return positions.IsEmpty ? rows.WithPositions(mask.RowNumbersFromOne()) : rows;
    }

    [MethodImpl(Hot.Loop)]
    private static double[] Shifted(ReadOnlySpan<double> values, double origin, double factor)
    {
        double[] shifted = HugePages.Allocate<double>(values.Length);
        for (int i = 0; i < shifted.Length; i++)
            shifted[i] = (values[i] - origin) * factor;
        return shifted;
    }
}
