using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>
/// Estimates phi of a negative binomial column from neighbouring counts, so that level shifts do not inflate it.
/// </summary>
/// <remarks>
/// Given their total N, two counts of one mean are beta-binomial, whatever that mean. So ((a - b)² - N) / (N (N - 1)) is an
/// unbiased estimate of rho = 1 / (2 phi + 1). The estimates are averaged by their precision, without the few pairs that lie
/// so far out that they must straddle a change.
/// </remarks>
internal static class Dispersion
{
    private const int MaxRounds = 12;

    /// <summary>The rounds stop when rho changes by less than this share of itself.</summary>
    private const double Convergence = 1e-3;

    /// <summary>A pair that differs by more standard deviations than this is taken to straddle a change.</summary>
    private const double OutlierSds = 5;

    /// <summary>Rho must lie this many standard errors above 0, which is its value for Poisson counts.</summary>
    private const double SignificantSds = 2;

    /// <summary>Rho is capped below 1, so that phi stays above 0.</summary>
    private const double MaxRho = 0.999;

    /// <exception cref="SeriesException">The counts vary no more than Poisson counts do.</exception>
    public static double Estimate(Series[] series, int column)
    {
        double[] counts = UsableCells.Buffer(series);
        List<Range> seriesRanges = [];
        int start = 0;
        foreach (Series one in series)
        {
            int end = start + UsableCells.Copy(one, column, lowest: 0, counts.AsSpan(start));
            seriesRanges.Add(start..end);
            start = end;
        }

        // The weights and the outliers depend on rho, so each round starts from the last estimate.
        (double rho, double precision) = AveragePairs(counts, seriesRanges, guess: 1, skipOutliers: true);
        for (int round = 1; round < MaxRounds && rho > 0; round++)
        {
            double guess = rho;
            (rho, precision) = AveragePairs(counts, seriesRanges, guess, skipOutliers: true);
            if (Math.Abs(rho - guess) < Convergence * rho)
                break;
        }

        double poissonPrecision = AveragePairs(counts, seriesRanges, guess: 0, skipOutliers: false).Precision;
        bool isOverdispersed = rho * Math.Sqrt(poissonPrecision) > SignificantSds && precision > 0;
        if (!isOverdispersed)
        {
            throw new SeriesException(
                "The counts vary no more than Poisson counts do, so no dispersion can be estimated. "
                + "Use the Poisson model, or give the dispersion.",
                column: column);
        }

        return (1 / Math.Min(rho, MaxRho) - 1) / 2;
    }

    /// <summary>Returns the mean of the pairs' estimates, and the inverse of its variance if rho is near the guess.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double Rho, double Precision) AveragePairs(
        double[] counts, List<Range> seriesRanges, double guess, bool skipOutliers)
    {
        double sum = 0, precision = 0;
        foreach (Range range in seriesRanges)
        {
            ReadOnlySpan<double> values = counts.AsSpan(range);
            for (int i = 1; i < values.Length; i++)
            {
                double total = values[i - 1] + values[i];
                double difference = values[i] - values[i - 1];

                // The variance of the difference is the total times this factor, which is 1 for Poisson counts.
                double inflation = 1 + (total - 1) * guess;
                if (total < 2 || (skipOutliers && difference * difference > OutlierSds * OutlierSds * total * inflation))
                    continue;
                double weight = 1 / (2 * inflation * inflation);
                sum += weight * (difference * difference - total);
                precision += weight * total * (total - 1);
            }
        }

        return (precision > 0 ? sum / precision : 0, precision);
    }
}
