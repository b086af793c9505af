using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Capped;

/// <summary>Finds a narrow range that holds a segment's best level, from a histogram, so that few rows need sorting.</summary>
/// <remarks>
/// Lengths are in bins, and costs in bins squared. For any level in a bin, the rows of the nearer bins are inliers, and those of
/// the further bins are outliers. Only the two bins a cap away are in doubt, so the bounds on the cost are close.
/// </remarks>
internal static class LevelBracket
{
    private const int BinsPerCap = 8;

    /// <summary>The bins lie around a typical value. The first and the last take all values beyond them.</summary>
    private const int BinCount = 8 * BinsPerCap;

    /// <summary>Fewer rows than this are sorted faster than the bins are compared.</summary>
    private const int FewestRows = 48;

    private const int SampleSize = 9;

    /// <summary>Rounding in the bounds stays far below this share of the cost that the rows have as outliers.</summary>
    private const double Margin = 1e-6;

    [MethodImpl(Hot.Loop)]
    public static LevelRange Of(in CappedRows rows)
    {
        if (rows.Count < FewestRows)
            return rows.Levels();

        Span<double> sample = stackalloc double[SampleSize];
        for (int i = 0; i < SampleSize; i++)
            sample[i] = rows.Values[i * (rows.Count / SampleSize)];
        double centre = Selection.Median(sample);
        double width = rows.Loss.Reach / BinsPerCap;
        if (!double.IsNormal(width))
            return rows.Levels();

        Span<Bin> bins = stackalloc Bin[BinCount];
        bins.Clear();
        Fill(bins, rows, centre, 1 / width);
        (int first, int last) = PossibleBins(bins);
        bool isOpenBelow = first <= BinsPerCap;
        bool isOpenAbove = last >= BinCount - 1 - BinsPerCap;
        LevelRange all = isOpenBelow || isOpenAbove ? rows.Levels() : default;
        return LevelRange.Closed(
            isOpenBelow ? Math.Min(all.From, centre) : centre + (first - BinCount / 2) * width,
            isOpenAbove ? Math.Max(all.To, centre) : centre + (last + 1 - BinCount / 2) * width);
    }

    [MethodImpl(Hot.Loop)]
    private static void Fill(Span<Bin> bins, in CappedRows rows, double centre, double binsPerUnit)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            double place = (rows.Values[row] - centre) * binsPerUnit + BinCount / 2;
            place = Branchless.Min(Branchless.Max(place, 0), BinCount - 1);
            double weight = rows.Weight(row);
            ref Bin bin = ref bins[double.ConvertToIntegerNative<int>(place)];
            bin.Weight += weight;
            bin.Sum += weight * place;
            bin.Squares += weight * place * place;
        }
    }

    /// <summary>The first and the last bin whose lower bound does not exceed the least upper bound.</summary>
    [MethodImpl(Hot.Loop)]
    private static (int First, int Last) PossibleBins(ReadOnlySpan<Bin> bins)
    {
        const double outlierCost = BinsPerCap * BinsPerCap;
        const double leastDoubtfulCost = (BinsPerCap - 1) * (BinsPerCap - 1);
        Span<Bin> before = stackalloc Bin[BinCount + 1];
        before[0] = default;
        for (int i = 0; i < BinCount; i++)
        {
            before[i + 1].Weight = before[i].Weight + bins[i].Weight;
            before[i + 1].Sum = before[i].Sum + bins[i].Sum;
            before[i + 1].Squares = before[i].Squares + bins[i].Squares;
        }

        double totalWeight = before[BinCount].Weight;
        Span<double> lowerBounds = stackalloc double[BinCount];
        double upperBound = double.PositiveInfinity;
        for (int i = 0; i < BinCount; i++)
        {
            int start = Math.Max(0, i - BinsPerCap + 1);
            int end = Math.Min(BinCount, i + BinsPerCap);
            double weight = before[end].Weight - before[start].Weight;
            double doubtful = (start > 0 ? bins[start - 1].Weight : 0) + (end < BinCount ? bins[end].Weight : 0);
            double cost = (totalWeight - weight) * outlierCost;

            // The values in an end bin are not known, so near one the inliers count as costing nothing.
            if (start > 0 && end < BinCount && weight > 0)
            {
                double sum = before[end].Sum - before[start].Sum;
                double level = Math.Clamp(sum / weight, i, i + 1);
                cost += before[end].Squares - before[start].Squares - level * (2 * sum - level * weight);
                upperBound = Math.Min(upperBound, cost);
            }

            lowerBounds[i] = cost - doubtful * (outlierCost - leastDoubtfulCost);
        }

        double limit = upperBound + Margin * totalWeight * outlierCost;
        int first = 0, last = BinCount - 1;
        while (lowerBounds[first] > limit)
            first++;
        while (lowerBounds[last] > limit)
            last--;
        return (first, last);
    }

    private struct Bin
    {
        public double Weight;
        public double Sum;
        public double Squares;
    }
}
