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
    private const int Rounds = 12;
    private const double OutlierSds = 5, SignificantSds = 2;

    /// <exception cref="SeriesException">The counts vary no more than Poisson counts do.</exception>
    public static double Estimate(Series[] series, int column)
    {
        double[] buffer = UsableCells.Buffer(series);
        List<Range> runs = [];
        int count = 0;
        foreach (Series one in series)
            runs.Add(count..(count += UsableCells.Copy(one, column, 0, buffer.AsSpan(count))));

        (double rho, double precision) = Average(buffer, runs, 1);
        for (int round = 1; round < Rounds && rho > 0; round++)
        {
            double before = rho;
            (rho, precision) = Average(buffer, runs, before);
            if (Math.Abs(rho - before) < 1e-3 * rho)
                break;
        }

        if (!(rho * Math.Sqrt(Average(buffer, runs, 0, trim: false).Precision) > SignificantSds && precision > 0))
        {
            throw new SeriesException(
                "The counts vary no more than Poisson counts do, so no dispersion can be estimated. "
                + "Use the Poisson model, or give the dispersion.",
                column: column);
        }

        return (1 / Math.Min(rho, 0.999) - 1) / 2;
    }

    /// <summary>
    /// The mean of the pairs' estimates and the inverse of its variance, where the true value is about the guess.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static (double Rho, double Precision) Average(double[] counts, List<Range> runs, double guess, bool trim = true)
    {
        double sum = 0, precision = 0;
        foreach (Range run in runs)
        {
            ReadOnlySpan<double> values = counts.AsSpan(run);
            for (int i = 1; i < values.Length; i++)
            {
                double total = values[i - 1] + values[i], gap = values[i] - values[i - 1], inflation = 1 + (total - 1) * guess;
                if (total < 2 || (trim && gap * gap > OutlierSds * OutlierSds * total * inflation))
                    continue;
                double weight = 1 / (2 * inflation * inflation);
                sum += weight * (gap * gap - total);
                precision += weight * total * (total - 1);
            }
        }

        return (precision > 0 ? sum / precision : 0, precision);
    }
}
