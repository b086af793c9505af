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

    /// <summary>The runs from this length on are bounded together. Skewed counts need a longer one to be as tight.</summary>
    private static int LongRun { [MethodImpl(Hot.Inline)] get => TCost.IsGaussian ? 2 : 6; }

    private readonly bool HasUnitWeights { [MethodImpl(Hot.Inline)] get => TCost.IsPlain || column.Weight is null; }

    /// <summary>Finds the extremes of r, and returns a bound on the deviance of the rows from now up to any of them.</summary>
    [MethodImpl(Hot.Loop)]
    public double Measure(int incumbent, int now, int rows)
    {
        var held = new ToOne<Lanes64>(incumbent, now);
        inverse = 1 / Branchless.Max(Weight<Lanes64, ToOne<Lanes64>>(held).First, Lanes.Tiny);
        mean = Sum<Lanes64, ToOne<Lanes64>>(held).First * inverse;
        if (!TCost.IsGaussian && !column.Model.IsGaussian)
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
    /// A run of rows saves at most its sum of residuals times its mean residual. Short runs are tried one by one. For the others,
    /// the range of r bounds the sum, and the runs up to twice the shortest bound the mean, since the longer are made of them.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public readonly double InnerGain(int now)
    {
        (T saved, T least, T most) = HasUnitWeights ? UnitRuns(now) : WeightedRuns(now);
        T slope = T.Max(most * Curvature(most), (T.Of(0) - least) * Curvature(least));

        // The incumbent also gains by moving its mean, and a new candidate starts from there.
        double refit = square * inverse / (TCost.IsGaussian ? 1 : LeastVariance<Lanes64>(mean + low * inverse).First);
        return Lanes.Most(T.Max(saved, slope * T.Of(high - low))) + refit;
    }

    /// <summary>
    /// A candidate gains by lying nearer the coming rows, and by moving its mean more easily than the incumbent does.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public readonly T CatchUp(ToOne<T> spans, T perRow)
    {
        T ease = HasUnitWeights ? perRow : T.Of(1) / T.Positive(Weight<T, ToOne<T>>(spans));
        T own = Sum<T, ToOne<T>>(spans) * ease, distance = own - T.Of(mean);
        T drift = T.Max(distance * T.Of(low), distance * T.Of(high));
        return TCost.IsGaussian || column.Model.IsGaussian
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
        bool unitWeights = HasUnitWeights;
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
        return TCost.IsGaussian ? residual * offset : residual * offset * Curvature(offset);
    }

    [MethodImpl(Hot.Inline)]
    private readonly T Curvature(T offset) => TCost.IsGaussian ? T.Of(1) : T.Of(above) + T.Of(below) * T.Min(offset, T.Of(0));

    /// <summary>Of the runs that start in the block: what the short ones save at most, and the others' extreme offsets.</summary>
    [MethodImpl(Hot.Loop)]
    private readonly (T Saved, T Least, T Most) UnitRuns(int now)
    {
        T saved = T.Of(0), least = saved, most = saved;
        for (int length = 1; length < 2 * LongRun; length++)
        {
            T down = T.Of(double.MaxValue), up = T.Of(double.MinValue), share = T.Of(1.0 / length);
            for (int s = now; s < now + Block; s += T.Count)
            {
                T sum = Sum<T, Sliding<T>>(new(s, s + length));
                (down, up) = (T.Min(down, sum), T.Max(up, sum));
            }

            (down, up) = (down * share - T.Of(mean), up * share - T.Of(mean));
            if (length < LongRun)
                saved = T.Max(saved, T.Of(length) * T.Max(down * down * Curvature(down), up * up * Curvature(up)));
            else
                (least, most) = (T.Min(least, down), T.Max(most, up));
        }

        return (saved, least, most);
    }

    [MethodImpl(Hot.Loop)]
    private readonly (T Saved, T Least, T Most) WeightedRuns(int now)
    {
        T saved = T.Of(0), least = saved, most = saved;
        for (int length = 1; length < 2 * LongRun; length++)
        {
            for (int s = now; s < now + Block; s += T.Count)
            {
                var spans = new Sliding<T>(s, s + length);
                T weight = Weight<T, Sliding<T>>(spans), residual = Sum<T, Sliding<T>>(spans) - weight * T.Of(mean);
                T offset = residual / T.Positive(weight);
                if (length < LongRun)
                    saved = T.Max(saved, residual * offset * Curvature(offset));
                else
                    (least, most) = (T.Min(least, offset), T.Max(most, offset));
            }
        }

        return (saved, least, most);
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
