using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>One column's share of the bounds of <see cref="ResidualLookahead{T, TCost}"/>.</summary>
/// <remarks>
/// <para>
/// A residual is a coming row's distance from the incumbent's mean, times its weight. All three bounds follow from the extremes
/// of the residuals' running sum, so none takes a logarithm for each row.
/// </para>
/// <para>
/// Let the incumbent's segment have mean c and weight U. The coming rows up to any point have a weight w, and their residuals
/// have a sum r. In a Gaussian column, a split now saves at most r² / w, because the two parts cost at most their deviances about
/// c.
/// </para>
/// <para>
/// A candidate of weight W and mean c + d gains (2 d r W + r² - d² w W) / (W + w) - r² / (U + w). That is at most
/// 2 max(d r, 0) + r² max(1 / W - 1 / U, 0). A change within the block saves at most the range of r times the largest mean
/// residual, plus r² / U.
/// </para>
/// <para>
/// For counts with the variance function V, D(y, c) / (y - c)² is convex and falls as y rises. So it is at most 1 / V(c) where y
/// is above c, and at most its chord to y = 0 where y is below c. A candidate gains at most (2 max(d r, 0) + r² / W) / V, with V
/// at the lowest mean involved.
/// </para>
/// </remarks>
internal struct Residuals<T, TCost>(ColumnSums column) where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    /// <summary>Bounds are widened by this share, which covers the rounding of the means.</summary>
    public const double Margin = 1e-3;

    private const int BlockRows = CandidateTree.LeafSize;

    private readonly ColumnSums column = column;

    private double incumbentMean;
    private double inverseIncumbentWeight;
    private double minResidualSum;
    private double maxResidualSum;

    /// <summary>The larger of the squares of the two extremes.</summary>
    private double largestSquare;

    /// <summary>With <see cref="curvatureSlope"/>, this gives <see cref="Curvature"/>.</summary>
    private double curvatureAtMean = 1;

    private double curvatureSlope;

    /// <summary>Runs of this many rows or more are bounded together. Skewed counts need longer ones to be as tight.</summary>
    private static int LongRun { [MethodImpl(Hot.Inline)] get => TCost.IsGaussian ? 2 : ResidualRuns.LongRunOfCounts; }

    private readonly bool HasUnitWeights { [MethodImpl(Hot.Inline)] get => TCost.IsPlain || column.Weight is null; }

    /// <summary>
    /// Finds the extremes of the running sum, and bounds the deviance of the rows from now up to any coming one.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double Measure(int incumbent, int now, int rows)
    {
        var segment = new SameEnd<Lanes64>(incumbent, now);
        inverseIncumbentWeight = 1 / Branchless.Max(Weight<Lanes64, SameEnd<Lanes64>>(segment).First, Lanes.Tiny);
        incumbentMean = Sum<Lanes64, SameEnd<Lanes64>>(segment).First * inverseIncumbentWeight;
        if (!TCost.IsGaussian && !column.Family.IsGaussian)
            (curvatureAtMean, curvatureSlope) = Unsafe.As<CountModel>(column.Model).Curvature(incumbentMean);

        T mean = T.Of(incumbentMean);
        T least = T.Of(0), most = T.Of(0), deviance = T.Of(0);
        for (int t = now + 1; t <= now + BlockRows; t += T.Count)
        {
            var coming = new SameStart<T>(now, t);
            T weight = Weight<T, SameStart<T>>(coming);
            T residualSum = Sum<T, SameStart<T>>(coming) - weight * mean;
            least = T.Min(least, residualSum);
            most = T.Max(most, residualSum);
            deviance = T.Max(deviance, DevianceBound(residualSum, weight));
        }

        minResidualSum = least.Least;
        maxResidualSum = Lanes.Most(most);
        double gain = Lanes.Most(deviance);
        if (rows > BlockRows)
            gain = Branchless.Max(gain, MeasureLaterBlocks(now, rows));
        largestSquare = Branchless.Max(minResidualSum * minResidualSum, maxResidualSum * maxResidualSum);
        return gain;
    }

    /// <summary>Bounds what a change within the measured block can save.</summary>
    /// <remarks>
    /// A run of rows saves at most its sum of residuals times its mean residual. Short runs are tried one by one. For a long
    /// run, the range of the running sum bounds the first factor. A long run is made of runs of 1 to 2 times
    /// <see cref="LongRun"/> rows, so the extreme means of those bound the second factor.
    /// </remarks>
    [MethodImpl(Hot.Loop)]
    public readonly double InnerGain(int now)
    {
        (T shortRunGain, T leastOffset, T mostOffset) = HasUnitWeights ? ScanUnweightedRuns(now) : ScanWeightedRuns(now);
        T slope = T.Max(mostOffset * Curvature(mostOffset), (T.Of(0) - leastOffset) * Curvature(leastOffset));
        T longRunGain = slope * T.Of(maxResidualSum - minResidualSum);

        // The incumbent's mean moves as it takes in the rows before the change, and the new segment is compared with that.
        double lowestMean = incumbentMean + minResidualSum * inverseIncumbentWeight;
        double variance = TCost.IsGaussian ? 1 : LeastVariance<Lanes64>(lowestMean).First;
        return Lanes.Most(T.Max(shortRunGain, longRunGain)) + largestSquare * inverseIncumbentWeight / variance;
    }

    /// <summary>Bounds what older candidates can gain on the incumbent.</summary>
    /// <remarks>
    /// A candidate gains in two ways. Its mean may lie nearer to the coming rows than the incumbent's does. And if its segment
    /// is lighter, its mean follows those rows more quickly.
    /// </remarks>
    [MethodImpl(Hot.Inline)]
    public readonly T CatchUp(SameEnd<T> candidates, T inverseLength)
    {
        T inverseWeight = HasUnitWeights ? inverseLength : T.Of(1) / T.Positive(Weight<T, SameEnd<T>>(candidates));
        T mean = Sum<T, SameEnd<T>>(candidates) * inverseWeight;
        T distance = mean - T.Of(incumbentMean);
        T nearness = T.Max(distance * T.Of(minResidualSum), distance * T.Of(maxResidualSum));
        if (TCost.IsGaussian || column.Family.IsGaussian)
        {
            T quickness = T.Max(inverseWeight - T.Of(inverseIncumbentWeight * (1 - Margin)), T.Of(Margin) * inverseWeight);
            return nearness + nearness + T.Of(largestSquare) * quickness;
        }

        T lowestMean = T.Min(T.Of(incumbentMean), mean + T.Of(minResidualSum) * inverseWeight);
        return (nearness + nearness + T.Of(largestSquare) * inverseWeight) / LeastVariance(lowestMean);
    }

    /// <summary>
    /// Goes on past the first block. One bound serves each block: the extremes so far, at the weight of its start.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double MeasureLaterBlocks(int now, int rows)
    {
        T least = T.Of(minResidualSum), most = T.Of(maxResidualSum), deviance = T.Of(0);
        T mean = T.Of(incumbentMean);
        T length = Lanes.From<T>(BlockRows + 1);
        bool hasUnitWeights = HasUnitWeights;
        for (int start = now + BlockRows; start < now + rows; start += BlockRows)
        {
            for (int t = start + 1; t <= start + BlockRows; t += T.Count)
            {
                var coming = new SameStart<T>(now, t);
                T residualSum = Sum<T, SameStart<T>>(coming) - (hasUnitWeights ? length : Weight<T, SameStart<T>>(coming)) * mean;
                least = T.Min(least, residualSum);
                most = T.Max(most, residualSum);
                length += T.Of(T.Count);
            }

            T weight = T.Of(Weight<Lanes64, SameEnd<Lanes64>>(new(now, start)).First);
            deviance = T.Max(deviance, T.Max(DevianceBound(least, weight), DevianceBound(most, weight)));
        }

        minResidualSum = least.Least;
        maxResidualSum = Lanes.Most(most);
        return Lanes.Most(deviance);
    }

    /// <summary>
    /// Bounds the deviance about the incumbent's mean of rows with this sum of residuals, and this weight or more.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    private readonly T DevianceBound(T residualSum, T weight)
    {
        T offset = residualSum / (TCost.IsPlain ? weight : T.Positive(weight));
        return TCost.IsGaussian ? residualSum * offset : residualSum * offset * Curvature(offset);
    }

    /// <summary>Rows of weight w whose mean is d off the incumbent's have a deviance of at most w d² times this.</summary>
    [MethodImpl(Hot.Inline)]
    private readonly T Curvature(T offset) =>
        TCost.IsGaussian ? T.Of(1) : T.Of(curvatureAtMean) + T.Of(curvatureSlope) * T.Min(offset, T.Of(0));

    /// <summary>
    /// Reads the runs that start in the block. Returns the most that a short one saves, and the extreme distances of the others'
    /// means from the incumbent's.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private readonly (T ShortRunGain, T LeastOffset, T MostOffset) ScanUnweightedRuns(int now)
    {
        T gain = T.Of(0), leastOffset = T.Of(0), mostOffset = T.Of(0);
        for (int length = 1; length < 2 * LongRun; length++)
        {
            T leastSum = T.Of(double.MaxValue), mostSum = T.Of(double.MinValue);
            for (int s = now; s < now + BlockRows; s += T.Count)
            {
                T sum = Sum<T, SameLength<T>>(new(s, s + length));
                leastSum = T.Min(leastSum, sum);
                mostSum = T.Max(mostSum, sum);
            }

            T below = leastSum * T.Of(1.0 / length) - T.Of(incumbentMean);
            T above = mostSum * T.Of(1.0 / length) - T.Of(incumbentMean);
            if (length < LongRun)
            {
                gain = T.Max(gain, T.Of(length) * T.Max(below * below * Curvature(below), above * above * Curvature(above)));
            }
            else
            {
                leastOffset = T.Min(leastOffset, below);
                mostOffset = T.Max(mostOffset, above);
            }
        }

        return (gain, leastOffset, mostOffset);
    }

    /// <inheritdoc cref="ScanUnweightedRuns"/>
    [MethodImpl(Hot.Loop)]
    private readonly (T ShortRunGain, T LeastOffset, T MostOffset) ScanWeightedRuns(int now)
    {
        T gain = T.Of(0), leastOffset = T.Of(0), mostOffset = T.Of(0);
        for (int length = 1; length < 2 * LongRun; length++)
        {
            for (int s = now; s < now + BlockRows; s += T.Count)
            {
                var runs = new SameLength<T>(s, s + length);
                T weight = Weight<T, SameLength<T>>(runs);
                T residualSum = Sum<T, SameLength<T>>(runs) - weight * T.Of(incumbentMean);
                T offset = residualSum / T.Positive(weight);
                if (length < LongRun)
                {
                    gain = T.Max(gain, residualSum * offset * Curvature(offset));
                }
                else
                {
                    leastOffset = T.Min(leastOffset, offset);
                    mostOffset = T.Max(mostOffset, offset);
                }
            }
        }

        return (gain, leastOffset, mostOffset);
    }

    /// <summary>The variance of counts rises with their mean, so it is least at the lowest mean.</summary>
    [MethodImpl(Hot.Inline)]
    private readonly TLanes LeastVariance<TLanes>(TLanes lowestMean) where TLanes : struct, ILanes<TLanes> =>
        TLanes.Positive(column.Family.Variance(TLanes.Max(lowestMean, TLanes.Of(0))));

    [MethodImpl(Hot.Inline)]
    private readonly TLanes Sum<TLanes, TSegments>(TSegments segments)
        where TLanes : struct, ILanes<TLanes> where TSegments : struct, ISegments<TLanes> =>
        TCost.IsWide ? column.SumOf<TLanes, TSegments>(segments) : segments.AtEnd(column.Sum) - segments.AtStart(column.Sum);

    [MethodImpl(Hot.Inline)]
    private readonly TLanes Weight<TLanes, TSegments>(TSegments segments)
        where TLanes : struct, ILanes<TLanes> where TSegments : struct, ISegments<TLanes>
    {
        if (TCost.IsPlain || column.Weight is not { } weights)
            return segments.Length;
        return TCost.IsWide ? column.WeightOf<TLanes, TSegments>(segments) : segments.AtEnd(weights) - segments.AtStart(weights);
    }
}

/// <summary>
/// The lengths of the runs that <see cref="Residuals{T, TCost}"/> reads. The padding of arrays depends on them.
/// </summary>
internal static class ResidualRuns
{
    public const int LongRunOfCounts = 6;

    /// <summary>No run that starts in a block is longer than this.</summary>
    public const int Longest = 2 * LongRunOfCounts - 1;
}
