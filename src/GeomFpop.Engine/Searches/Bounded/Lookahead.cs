using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>Reads the coming rows once, and bounds what any candidate can gain on the incumbent over them.</summary>
/// <remarks>
/// All bounds come from r, a column's running sum of residuals about the incumbent's mean, and take no logarithm for each row.
/// docs/methods.md derives them.
/// </remarks>
internal sealed class Lookahead<T, TCost>(Sums sums) where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    /// <summary>Bounds are widened by this share, and by the blur over it. Together they cover the rounding of the means.</summary>
    private const double Margin = 1e-3;

    private readonly SumColumn[] columns = sums.Columns;
    private readonly Residuals[] residuals = new Residuals[sums.Columns.Length];
    private readonly double blur = sums.Blur / Margin;

    /// <summary>The most that a change at the present row can save on the incumbent's cost, at any of the coming rows.</summary>
    public double SplitGain { get; private set; }

    [MethodImpl(Hot.Loop)]
    public void Measure(int incumbent, int now, int rows)
    {
        double gain = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            ref readonly SumColumn column = ref columns[k];
            var held = new ToOne<Lanes64>(incumbent, now);
            double inverse = 1 / Lanes64.Positive(Weight<Lanes64, ToOne<Lanes64>>(in column, held)).First;
            double mean = Sum<Lanes64, ToOne<Lanes64>>(in column, held).First * inverse;
            T low = T.Of(0), high = low, deviance = low;
            (T above, T below) = Curvatures(in column, mean, out double curvature);
            for (int t = now + 1; t <= now + rows; t += T.Count)
            {
                var ahead = new FromOne<T>(now, t);
                T weight = Weight<T, FromOne<T>>(in column, ahead), residual = Sum<T, FromOne<T>>(in column, ahead) - weight * T.Of(mean);
                (low, high) = (T.Min(low, residual), T.Max(high, residual));
                T offset = residual / (TCost.IsPlain ? weight : T.Positive(weight));
                deviance = T.Max(deviance, TCost.IsPlain ? residual * offset : residual * offset * (above + below * T.Min(offset, T.Of(0))));
            }

            residuals[k] = new(mean, inverse, curvature, low.Least, Lanes.Most(high));
            gain += Lanes.Most(deviance);
        }

        SplitGain = Widen(gain);
    }

    /// <summary>The most that two changes among the measured rows, or one in them and their end, can save on the incumbent.</summary>
    /// <remarks>
    /// A run of rows saves at most its sum of residuals times its mean residual. The range of r bounds the first. Any run of two
    /// rows or more is made of runs of two and three, so their means bound the second.
    /// </remarks>
    [MethodImpl(Hot.Loop)]
    public double InnerGain(int now, int rows)
    {
        double gain = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            ref readonly SumColumn column = ref columns[k];
            (double mean, double inverse, double curvature, double low, double high) = residuals[k];
            (T above, T below) = Curvatures(in column, mean, curvature);
            T zero = T.Of(0), most = zero, range = T.Of(high - low), centre = T.Of(mean);
            for (int s = now; s < now + rows; s += T.Count)
            {
                T one = Offset(in column, s, 1, centre, out T weight), two = Offset(in column, s, 2, centre, out _);
                T three = Offset(in column, s, 3, centre, out _), lowest = T.Min(two, three), highest = T.Max(two, three);
                most = TCost.IsPlain
                    ? T.Max(most, T.Max(one * one, range * T.Max(highest, zero - lowest)))
                    : T.Max(
                        T.Max(most, weight * one * one * (above + below * T.Min(one, zero))),
                        range * T.Max(highest * above, (zero - lowest) * (above + below * T.Min(lowest, zero))));
            }

            // The incumbent also gains by moving its mean, and a new candidate starts from there.
            gain += Lanes.Most(most) + Refit(in column, mean, inverse, low, high);
        }

        return Widen(gain);
    }

    /// <summary>The most that each of successive candidates can gain on the incumbent.</summary>
    [MethodImpl(Hot.Inline)]
    public T CatchUp(int first, int now)
    {
        var spans = new ToOne<T>(first, now);
        T zero = T.Of(0), gain = zero, perRow = T.Of(1) / spans.Length;
        for (int k = 0; k < columns.Length; k++)
        {
            ref readonly SumColumn column = ref columns[k];
            ref readonly Residuals r = ref residuals[k];
            T inverse = TCost.IsPlain || column.Weight is null ? perRow : T.Of(1) / T.Positive(column.WeightOf<T, ToOne<T>>(spans));
            T mean = Sum<T, ToOne<T>>(in column, spans) * inverse, distance = mean - T.Of(r.Mean);
            T drift = T.Max(distance * T.Of(r.Low), distance * T.Of(r.High)), square = T.Of(double.MaxNative(r.Low * r.Low, r.High * r.High));
            gain += TCost.IsPlain || column.Model.IsGaussian
                ? drift + drift + square * T.Max(inverse - T.Of(r.Inverse * (1 - Margin)), T.Of(Margin) * inverse)
                : (drift + drift + square * inverse) / LeastVariance(in column, T.Min(T.Of(r.Mean), mean + T.Of(r.Low) * inverse));
        }

        return gain * T.Of(1 + Margin) + T.Of(blur);
    }

    [MethodImpl(Hot.Inline)]
    private static TLanes Sum<TLanes, TSpans>(in SumColumn column, TSpans spans)
        where TLanes : struct, ILanes<TLanes> where TSpans : struct, ISpans<TLanes> =>
        TCost.IsWide ? column.SumOf<TLanes, TSpans>(spans) : spans.AtEnd(column.Sum) - spans.AtStart(column.Sum);

    [MethodImpl(Hot.Inline)]
    private static TLanes Weight<TLanes, TSpans>(in SumColumn column, TSpans spans)
        where TLanes : struct, ILanes<TLanes> where TSpans : struct, ISpans<TLanes> =>
        TCost.IsPlain || column.Weight is not { } weights ? spans.Length
        : TCost.IsWide ? column.WeightOf<TLanes, TSpans>(spans)
        : spans.AtEnd(weights) - spans.AtStart(weights);

    /// <summary>The mean residual of runs of one length, from successive rows.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Offset(in SumColumn column, int first, int length, T mean, out T weight)
    {
        var spans = new Sliding<T>(first, first + length);
        T sum = Sum<T, Sliding<T>>(in column, spans);
        weight = Weight<T, Sliding<T>>(in column, spans);
        return TCost.IsPlain || column.Weight is null ? sum * T.Of(1.0 / length) - mean : (sum - weight * mean) / T.Positive(weight);
    }

    [MethodImpl(Hot.Inline)]
    private static TLanes LeastVariance<TLanes>(in SumColumn column, TLanes lowestMean) where TLanes : struct, ILanes<TLanes> =>
        TLanes.Positive(column.Model.Variance(TLanes.Max(lowestMean, TLanes.Of(0))));

    [MethodImpl(Hot.Inline)]
    private static double Refit(in SumColumn column, double mean, double inverse, double low, double high) =>
        double.MaxNative(low * low, high * high) * inverse
        / (TCost.IsPlain ? 1 : LeastVariance<Lanes64>(in column, mean + low * inverse).First);

    /// <summary>
    /// A deviance over its squared offset falls as the offset rises, and is convex. So its value at offset 0 bounds it above the
    /// mean, and the chord to a count of 0 bounds it below. Returns that value and the chord's slope.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    private static (T Above, T Below) Curvatures(in SumColumn column, double mean, double slope) => TCost.IsPlain
        ? default
        : (T.Of(1 / LeastVariance<Lanes64>(in column, mean).First), T.Of(slope));

    [MethodImpl(Hot.Inline)]
    private static (T Above, T Below) Curvatures(in SumColumn column, double mean, out double slope)
    {
        slope = TCost.IsPlain || column.Model.IsGaussian || mean < 1e-70 ? 0 : column.Model.CurvatureSlope(mean);
        return Curvatures(in column, mean, slope);
    }

    [MethodImpl(Hot.Inline)]
    private double Widen(double gain) => gain * (1 + Margin) + blur;

    /// <summary>The incumbent's mean and inverse weight, the slope of <c>Curvatures</c>, and the extremes of r.</summary>
    private readonly record struct Residuals(double Mean, double Inverse, double Slope, double Low, double High);
}
