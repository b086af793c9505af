using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>One column's coming rows, as r: the running sum of their residuals about the incumbent's mean.</summary>
/// <remarks>Its bounds take no logarithm for each row, whatever the model. docs/methods.md derives them.</remarks>
internal struct Residuals<T, TCost>(SumColumn column) where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    /// <summary>
    /// Bounds are widened by this share, and by the blur over it. Together they cover the rounding of the means.
    /// </summary>
    public const double Margin = 1e-3;

    private const int Block = CandidateTree.Leaf;

    private readonly SumColumn column = column;

    /// <summary>The incumbent's mean, the inverse of its weight, the extremes of r, and the larger of their squares.</summary>
    private double mean, inverse, low, high, square;

    /// <summary>
    /// Rows of weight w whose mean is d off the incumbent's have a deviance of at most w d² (above + below min(d, 0)).
    /// </summary>
    private double above = 1, below;

    /// <summary>Finds the extremes of r, and returns a bound on the deviance of the rows from now up to any of them.</summary>
    [MethodImpl(Hot.Loop)]
    public double Measure(int incumbent, int now, int rows)
    {
        var held = new ToOne<Lanes64>(incumbent, now);
        inverse = 1 / Branchless.Max(Weight<Lanes64, ToOne<Lanes64>>(held).First, Lanes.Tiny);
        mean = Sum<Lanes64, ToOne<Lanes64>>(held).First * inverse;
        if (!TCost.IsPlain && !column.Model.IsGaussian)
            (above, below) = column.Model.Curvature(mean);

        T least = T.Of(0), most = least, deviance = least, centre = T.Of(mean);
        for (int t = now + 1; t <= now + Block; t += T.Count)
        {
            var spans = new FromOne<T>(now, t);
            T weight = Weight<T, FromOne<T>>(spans), residual = Sum<T, FromOne<T>>(spans) - weight * centre;
            (least, most, deviance) =
                (T.Min(least, residual), T.Max(most, residual), T.Max(deviance, Deviance(residual, weight)));
        }

        (low, high) = (least.Least, Lanes.Most(most));
        double gain = rows > Block ? Branchless.Max(Lanes.Most(deviance), MeasureFurther(now, rows)) : Lanes.Most(deviance);
        square = Branchless.Max(low * low, high * high);
        return gain;
    }

    /// <summary>
    /// A run of rows saves at most its sum of residuals times its mean residual. The range of r bounds the first. Any run of two
    /// rows or more is made of runs of two and three, so their means bound the second.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public readonly double InnerGain(int now)
    {
        T single = T.Of(0), least = single, most = single;
        for (int s = now; s < now + Block; s += T.Count)
        {
            T one = Offset(s, 1, out T weight), two = Offset(s, 2, out _), three = Offset(s, 3, out _);
            single = T.Max(single, TCost.IsPlain ? one * one : weight * one * one * Curvature(one));
            (least, most) = (T.Min(least, T.Min(two, three)), T.Max(most, T.Max(two, three)));
        }

        T slope = T.Max(most * Curvature(most), (T.Of(0) - least) * Curvature(least));

        // The incumbent also gains by moving its mean, and a new candidate starts from there.
        double refit = square * inverse / (TCost.IsPlain ? 1 : LeastVariance<Lanes64>(mean + low * inverse).First);
        return Lanes.Most(T.Max(single, slope * T.Of(high - low))) + refit;
    }

    /// <summary>
    /// A candidate gains by lying nearer the coming rows, and by moving its mean more easily than the incumbent does.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public readonly T CatchUp(ToOne<T> spans, T perRow)
    {
        T ease = TCost.IsPlain || column.Weight is null ? perRow : T.Of(1) / T.Positive(Weight<T, ToOne<T>>(spans));
        T own = Sum<T, ToOne<T>>(spans) * ease, distance = own - T.Of(mean);
        T drift = T.Max(distance * T.Of(low), distance * T.Of(high));
        return TCost.IsPlain || column.Model.IsGaussian
            ? drift + drift + T.Of(square) * T.Max(ease - T.Of(inverse * (1 - Margin)), T.Of(Margin) * ease)
            : (drift + drift + T.Of(square) * ease) / LeastVariance(T.Min(T.Of(mean), own + T.Of(low) * ease));
    }

    /// <summary>
    /// Past the first block, one division serves each block: the extremes so far, over the weight at its start.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double MeasureFurther(int now, int rows)
    {
        T least = T.Of(low), most = T.Of(high), deviance = T.Of(0), centre = T.Of(mean), length = Lanes.From<T>(Block + 1);
        bool unitWeights = TCost.IsPlain || column.Weight is null;
        for (int start = now + Block; start < now + rows; start += Block)
        {
            for (int t = start + 1; t <= start + Block; t += T.Count, length += T.Of(T.Count))
            {
                var spans = new FromOne<T>(now, t);
                T residual = Sum<T, FromOne<T>>(spans) - (unitWeights ? length : Weight<T, FromOne<T>>(spans)) * centre;
                (least, most) = (T.Min(least, residual), T.Max(most, residual));
            }

            T weight = T.Of(Weight<Lanes64, ToOne<Lanes64>>(new(now, start)).First);
            deviance = T.Max(deviance, T.Max(Deviance(least, weight), Deviance(most, weight)));
        }

        (low, high) = (least.Least, Lanes.Most(most));
        return Lanes.Most(deviance);
    }

    /// <summary>Bounds the deviance of rows with this sum of residuals, and this weight or more.</summary>
    [MethodImpl(Hot.Inline)]
    private readonly T Deviance(T residual, T weight)
    {
        T offset = residual / (TCost.IsPlain ? weight : T.Positive(weight));
        return TCost.IsPlain ? residual * offset : residual * offset * Curvature(offset);
    }

    [MethodImpl(Hot.Inline)]
    private readonly T Curvature(T offset) => TCost.IsPlain ? T.Of(1) : T.Of(above) + T.Of(below) * T.Min(offset, T.Of(0));

    /// <summary>The mean residual of runs of one length, from successive rows.</summary>
    [MethodImpl(Hot.Inline)]
    private readonly T Offset(int first, int length, out T weight)
    {
        var spans = new Sliding<T>(first, first + length);
        T sum = Sum<T, Sliding<T>>(spans);
        if (TCost.IsPlain || column.Weight is null)
        {
            weight = T.Of(length);
            return sum * T.Of(1.0 / length) - T.Of(mean);
        }

        weight = Weight<T, Sliding<T>>(spans);
        return (sum - weight * T.Of(mean)) / T.Positive(weight);
    }

    [MethodImpl(Hot.Inline)]
    private readonly TLanes LeastVariance<TLanes>(TLanes lowestMean) where TLanes : struct, ILanes<TLanes> =>
        TLanes.Positive(column.Model.Variance(TLanes.Max(lowestMean, TLanes.Of(0))));

    [MethodImpl(Hot.Inline)]
    private readonly TLanes Sum<TLanes, TSpans>(TSpans spans)
        where TLanes : struct, ILanes<TLanes> where TSpans : struct, ISpans<TLanes> =>
        TCost.IsWide ? column.SumOf<TLanes, TSpans>(spans) : spans.AtEnd(column.Sum) - spans.AtStart(column.Sum);

    [MethodImpl(Hot.Inline)]
    private readonly TLanes Weight<TLanes, TSpans>(TSpans spans)
        where TLanes : struct, ILanes<TLanes> where TSpans : struct, ISpans<TLanes> =>
        TCost.IsPlain || column.Weight is not { } weights ? spans.Length
        : TCost.IsWide ? column.WeightOf<TLanes, TSpans>(spans)
        : spans.AtEnd(weights) - spans.AtStart(weights);
}
