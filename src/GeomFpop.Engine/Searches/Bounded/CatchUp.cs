using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>Bounds how much a candidate can gain on the incumbent within a block.</summary>
/// <remarks>
/// Take one column. Let d be the candidate's mean less the incumbent's, W the candidate's weight, and r the block's running
/// sum of residuals about the incumbent's mean. The gain is at most (2 d r + r² / W) / V, where V is the model's variance at
/// the lowest mean involved. That is convex in r, so the extremes of r bound it. docs/methods.md has the proof.
/// </remarks>
internal sealed class CatchUp<T>(SumColumn[] columns, int size) where T : struct, ILanes<T>
{
    private readonly (double Mean, double Low, double High)[] residuals = new (double, double, double)[columns.Length];

    /// <summary>Finds the extremes of r in the block after <paramref name="now"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void Measure(int incumbent, int now)
    {
        for (int k = 0; k < columns.Length; k++)
        {
            ref readonly SumColumn column = ref columns[k];
            var held = new ToOne<Lanes64>(incumbent, now);
            Lanes64 weight = Lanes64.Positive(column.WeightOf<Lanes64, ToOne<Lanes64>>(held));
            double mean = (column.SumOf<Lanes64, ToOne<Lanes64>>(held) / weight).First;
            T low = T.Of(0), high = T.Of(0);
            for (int t = now + 1; t <= now + size; t += T.Count)
            {
                var ahead = new FromOne<T>(now, t);
                T residual = column.SumOf<T, FromOne<T>>(ahead) - column.WeightOf<T, FromOne<T>>(ahead) * T.Of(mean);
                (low, high) = (T.Min(low, residual), T.Max(high, residual));
            }

            residuals[k] = (mean, low.Least, Lanes.Most(high));
        }
    }

    /// <summary>The bound for successive candidates.</summary>
    [MethodImpl(Hot.Loop)]
    public T Of(int first, int now)
    {
        var spans = new ToOne<T>(first, now);
        T gain = T.Of(0), unit = T.Of(1) / spans.Length;
        for (int k = 0; k < columns.Length; k++)
        {
            ref readonly SumColumn column = ref columns[k];
            T inverse = column.Weight is null ? unit : T.Of(1) / T.Positive(column.WeightOf<T, ToOne<T>>(spans));
            (T centre, T low, T high) = (T.Of(residuals[k].Mean), T.Of(residuals[k].Low), T.Of(residuals[k].High));
            T mean = column.SumOf<T, ToOne<T>>(spans) * inverse, twice = (mean - centre) * T.Of(2);
            T most = T.Max(low * (twice + low * inverse), high * (twice + high * inverse));
            gain += column.Model.IsGaussian
                ? most
                : CountBound(column, twice, low, high, inverse, T.Min(centre, mean + low * inverse));
        }

        return gain;
    }

    /// <summary>The variance bounds each term from one side only, so here the two terms may not cancel.</summary>
    [MethodImpl(Hot.Inline)]
    private static T CountBound(in SumColumn column, T twice, T low, T high, T inverse, T lowestMean) =>
        (T.Max(low * twice, high * twice) + T.Max(low * low, high * high) * inverse)
        / T.Positive(column.Model.Variance(T.Max(lowestMean, T.Of(0))));
}
