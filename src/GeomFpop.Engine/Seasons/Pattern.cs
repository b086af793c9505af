using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Seasons;

/// <summary>What a season adds to a column at each phase.</summary>
/// <param name="Values">One number for each phase. They average 0, and a phase that has no value gets 0.</param>
/// <param name="Smoothing">The number of neighbouring phases that each is the mean of.</param>
/// <param name="Error">The mean distance of the values from it.</param>
internal sealed record Pattern(double[] Values, int Smoothing, double Error)
{
    /// <summary>Whether a phase is a time on the local clocks, and not in UTC.</summary>
    public bool FollowsClocks { get; init; }

    /// <summary>The smoothing is the one at which the pattern of every second period best predicts that of the others.</summary>
    /// <param name="deviations">For each phase, how far its values lie from the level, in order of time.</param>
    public static Pattern Of(List<double>[] deviations)
    {
        double[] even = Array.ConvertAll(deviations, all => MeanOfMiddleHalf(all.Where((_, i) => i % 2 == 0)));
        double[] odd = Array.ConvertAll(deviations, all => MeanOfMiddleHalf(all.Where((_, i) => i % 2 == 1)));
        int best = 1;
        double leastError = double.PositiveInfinity;
        for (int width = 1; width <= Math.Max(1, deviations.Length / 8); width = 2 * width + 1)
        {
            double error = MeanDistance(Smoothed(even, width), odd) + MeanDistance(Smoothed(odd, width), even);
            if (error < leastError)
                (best, leastError) = (width, error);
        }

        double[] pattern = Smoothed(Array.ConvertAll(deviations, MeanOfMiddleHalf), best);
        double mean = ColumnSummary.Of(pattern).Mean;
        double distance = deviations.SelectMany((all, phase) => all.Select(value => Math.Abs(value - pattern[phase])))
            .DefaultIfEmpty().Average();
        return new(Array.ConvertAll(pattern, value => Branchless.OrZero(value - mean)), best, distance);
    }

    private static double MeanDistance(double[] predicted, double[] seen) =>
        ColumnSummary.Of([.. predicted.Zip(seen, (one, other) => Math.Abs(one - other))]).Mean;

    /// <summary>The moving mean round a cycle, of the phases that have a value.</summary>
    private static double[] Smoothed(double[] pattern, int width)
    {
        if (width == 1)
            return pattern;
        double[] smoothed = new double[pattern.Length];
        double sum = 0, count = 0;
        for (int end = 0; end < pattern.Length + width - 1; end++)
        {
            double entering = pattern[end % pattern.Length], leaving = end < width ? double.NaN : pattern[end - width];
            sum += Branchless.OrZero(entering) - Branchless.OrZero(leaving);
            count += Branchless.WherePresent(entering, 1) - Branchless.WherePresent(leaving, 1);
            if (end >= width - 1)
                smoothed[(end - width / 2) % pattern.Length] = count > 0 ? sum / count : double.NaN;
        }

        return smoothed;
    }

    private static double MeanOfMiddleHalf(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        int dropped = (sorted.Length + 1) / 4;
        return sorted.Length == 0 ? double.NaN : ColumnSummary.Of(sorted.AsSpan(dropped..^dropped)).Mean;
    }
}
