using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The prefix sums of a column's weights, and what bounds their rounding.</summary>
/// <param name="Prefix">Null where every row has a value and weighs 1, so that a segment's weight is its length.</param>
/// <param name="Total">The weight of all the rows, whether or not the column has a value in them.</param>
/// <param name="AreExact">Whether the sums are whole numbers that a double holds exactly.</param>
/// <param name="Range">The total over the lightest weight, or 1 where the sums are exact.</param>
internal readonly record struct WeightSums(double[]? Prefix, double Total, bool AreExact, double Range)
{
    /// <summary>A double holds every whole number below this.</summary>
    public const double ExactBelow = 1L << 53;

    /// <summary>The sums for a column that has a value in every row.</summary>
    public static WeightSums Of(Series rows)
    {
        ReadOnlySpan<double> weights = rows.Weights.Span;
        if (weights.IsEmpty)
            return new(null, rows.Length, AreExact: true, Range: 1);
        double[] prefix = Accumulate(weights, weights);
        double total = prefix[rows.Length];
        bool areExact = total < ExactBelow && ColumnSummary.AreWhole(weights);
        return new(prefix, total, areExact, areExact ? 1 : total / ColumnSummary.Of(weights).Lowest);
    }

    /// <summary>The same sums without the rows in which a column has no value.</summary>
    public WeightSums WithoutMissingCells(ColumnSummary summary, Series rows) =>
        summary.Present == rows.Length ? this : this with { Prefix = Accumulate(rows.Column(0).Span, rows.Weights.Span) };

    [MethodImpl(Hot.Loop)]
    private static double[] Accumulate(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double[] prefix = Lanes.Allocate<double>(values.Length + 1);
        double sum = 0;
        prefix[0] = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += Branchless.WherePresent(values[i], weights.IsEmpty ? 1 : weights[i]);
            prefix.At(i + 1) = sum;
        }

        new Prefix(prefix).Pad(values.Length);
        return prefix;
    }
}
