using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>A cost of the form Factor × W ln(Floor + SS / W), up to an amount for each row.</summary>
/// <param name="FitsMean">
/// Whether SS is about the segment's mean. The sums are then the values and their squares. Otherwise the only sum is SS.
/// </param>
/// <param name="Floor">What is added to the variance.</param>
/// <param name="Factor">What the logarithm is multiplied by.</param>
internal readonly record struct SpreadCost(bool FitsMean, double Floor, double Factor)
{
    public ILookahead<T> Lookahead<T>(ColumnSums column) where T : struct, ILanes<T> =>
        column.IsWide ? new SpreadLookahead<T, Wide<T>>(column, this) : new SpreadLookahead<T, T>(column, this);
}

/// <summary>The lookahead for a column whose spread changes.</summary>
/// <remarks>
/// <para>
/// It follows two running sums over the coming rows: of the residuals about the incumbent's mean, and of the excess of their
/// squares over the incumbent's variance.
/// </para>
/// <para>
/// Call those sums r and q, and the incumbent's variance v. Take a candidate of weight W and variance u, whose mean is d above
/// the incumbent's. A cost is concave in its sums, so the candidate gains at most q / v - W ln(1 + e / (W u)), with
/// e = q - 2 d r - r² / W. The logarithm is bounded by ln(1 + x) ≥ x - x² / (2 min(1, 1 + x)).
/// </para>
/// </remarks>
internal sealed class SpreadLookahead<T, TNumber>(ColumnSums column, SpreadCost cost) : ILookahead<T>
    where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T>
{
    /// <summary>If the coming rows could take a candidate's variance below this share of itself, it gets no bound.</summary>
    private const double LeastShareOfVariance = 0.01;

    private readonly ColumnSums column = column;

    private TNumber incumbentMean;
    private double incumbentVariance;
    private double minResidualSum;
    private double maxResidualSum;
    private double minExcess;
    private double maxExcess;

    [MethodImpl(Hot.Loop)]
    public double Measure(int incumbent, int now, int rows)
    {
        (_, TNumber mean, T spread) = Fit(new OneSegment<T>(incumbent, now));
        T floor = T.Of(cost.Floor), variance = T.Positive(floor + spread), inverseVariance = T.Of(1) / variance;
        T leastSum = T.Of(0), mostSum = T.Of(0), leastExcess = T.Of(0), mostExcess = T.Of(0), mostDeviance = T.Of(0);
        for (int t = now + 1; t <= now + rows; t += T.Count)
        {
            (T weight, TNumber ownMean, T ownSpread) = Fit(new SameStart<T>(now, t));
            T offset = TNumber.Round(ownMean - mean);
            T excess = weight * (ownSpread - spread + offset * offset);
            T logRatio = T.LogRatio(T.Positive(floor + ownSpread), variance, ownSpread - spread);
            mostDeviance = T.Max(mostDeviance, excess * inverseVariance - weight * logRatio);
            leastSum = T.Min(leastSum, weight * offset);
            mostSum = T.Max(mostSum, weight * offset);
            leastExcess = T.Min(leastExcess, excess);
            mostExcess = T.Max(mostExcess, excess);
        }

        incumbentMean = mean;
        incumbentVariance = variance.First;
        minResidualSum = leastSum.Least;
        maxResidualSum = Lanes.Most(mostSum);
        minExcess = leastExcess.Least;
        maxExcess = Lanes.Most(mostExcess);
        return cost.Factor * Lanes.Most(mostDeviance);
    }

    [MethodImpl(Hot.Loop)]
    public T CatchUp(int firstCandidate, int now)
    {
        (T weight, TNumber mean, T spread) = Fit(new SameEnd<T>(firstCandidate, now));
        T inverseWeight = T.Of(1) / T.Positive(weight);
        T variance = T.Positive(T.Of(cost.Floor) + spread), inverseVariance = T.Of(1) / variance;

        // The candidate's mean may lie nearer to the coming rows, and may follow them. That saves some of their squares.
        T twiceDistance = T.Of(2) * TNumber.Round(mean - incumbentMean);
        T atMin = twiceDistance * T.Of(minResidualSum), atMax = twiceDistance * T.Of(maxResidualSum);
        double largestSum = Branchless.Max(-minResidualSum, maxResidualSum);
        T mostSaved = T.Max(atMin, atMax) + T.Of(largestSum * largestSum) * inverseWeight;

        // So may its variance.
        T gap = T.Of(1 / incumbentVariance) - inverseVariance;
        T nearness = T.Max(gap * T.Of(minExcess), gap * T.Of(maxExcess));
        T fall = mostSaved - T.Of(minExcess), rise = T.Of(maxExcess) - T.Min(atMin, atMax);
        T move = T.Max(fall, rise), lowestVariance = variance - fall * inverseWeight;
        T quickness = move * inverseWeight * (move * T.Of(0.5)) / T.Positive(lowestVariance);

        T gain = T.Of(cost.Factor) * (nearness + (mostSaved + quickness) * inverseVariance);
        return T.Select(lowestVariance > T.Of(LeastShareOfVariance) * variance, gain, T.Of(double.PositiveInfinity));
    }

    /// <summary>Each segment's weight, its mean, and its variance without the floor.</summary>
    [MethodImpl(Hot.Inline)]
    private (T Weight, TNumber Mean, T Spread) Fit<TSegments>(TSegments segments) where TSegments : struct, ISegments<T>
    {
        var sums = new SegmentSums<T, TNumber, TSegments>(in column, segments);
        TNumber weight = sums.Weight;
        TNumber inverseWeight = TNumber.Of(1) / TNumber.Positive(weight);
        TNumber first = sums[0] * inverseWeight;
        return cost.FitsMean
            ? (TNumber.Round(weight), first, T.Max(TNumber.Round(sums[1] * inverseWeight - first * first), T.Of(0)))
            : (TNumber.Round(weight), default, T.Max(TNumber.Round(first), T.Of(0)));
    }
}
