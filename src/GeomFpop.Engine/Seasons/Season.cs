using System.Runtime.CompilerServices;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Seasons;

/// <summary>Estimates a pattern that repeats with a known period, and takes it out of a series.</summary>
/// <remarks>
/// A moving average over one period holds the level and none of the pattern. What is left is gathered by phase, and each phase
/// takes the mean of its middle half. A change or a spike disturbs only one period, so it does not enter the pattern.
/// </remarks>
internal sealed class Season
{
    public const int FewestPeriods = 3;

    /// <summary>More periods than this would make the pattern no better, so a longer series is sampled.</summary>
    private const int MostPeriods = 256;

    private readonly Series series;
    private readonly Timeline timeline;
    private readonly double steps;

    /// <exception cref="SeriesException">The period does not suit the series.</exception>
    public Season(Series series, Distance period)
    {
        this.series = series;
        (timeline, steps) = Timeline.Measure(series, period);
        if (steps < 2 - 1e-6)
            throw new SeriesException($"A period of {period.InWords()} holds fewer than two rows. Give a longer one.");
        if (Periods < FewestPeriods - 0.1)
        {
            throw new SeriesException($"The series is shorter than {FewestPeriods} periods of {period.InWords()}, so a pattern "
                + "cannot be told from a change. Give a shorter period, or none.");
        }

        // Where the period is no whole number of steps, the rows fall at many phases, and narrower bins follow them better.
        bool isWhole = Math.Abs(steps - Math.Round(steps)) < 1e-6;
        double phases = isWhole ? steps : Math.Clamp(series.Length / 16.0, steps, 8 * steps);
        Phases = (int)Math.Round(Math.Min(phases, series.Length / 2.0));
    }

    /// <summary>How many numbers the pattern of a column has.</summary>
    public int Phases { get; }

    /// <summary>How often the pattern repeats.</summary>
    public double Periods => timeline.Length / steps;

    /// <summary>The series without each column's pattern. A pattern averages 0, so the levels stay.</summary>
    /// <param name="parameters">About how many numbers the patterns fitted.</param>
    public Series Remove(out double parameters)
    {
        (double[] Values, int Smoothing)[] patterns = [.. Enumerable.Range(0, series.ColumnCount).Select(Pattern)];
        parameters = patterns.Sum(pattern => (double)Phases / pattern.Smoothing);
        return series.WithColumns(patterns.Select((pattern, column) => Subtract(pattern.Values, column)));
    }

    /// <summary>A column's pattern, phase by phase, and the number of neighbouring phases that each is the mean of.</summary>
    /// <remarks>The smoothing is the one at which the pattern of every second period best predicts that of the others.</remarks>
    public (double[] Values, int Smoothing) Pattern(int column)
    {
        List<double>[] deviations = DeviationsByPhase(series.Column(column).Span, series.Weights.Span);
        double[] even = Array.ConvertAll(deviations, all => MeanOfMiddleHalf(all.Where((_, i) => i % 2 == 0)));
        double[] odd = Array.ConvertAll(deviations, all => MeanOfMiddleHalf(all.Where((_, i) => i % 2 == 1)));
        int best = 1;
        double leastError = double.PositiveInfinity;
        for (int width = 1; width <= Phases / 8; width = 2 * width + 1)
        {
            double error = Error(Smoothed(even, width), odd) + Error(Smoothed(odd, width), even);
            if (error < leastError)
                (best, leastError) = (width, error);
        }

        double[] pattern = Smoothed(Array.ConvertAll(deviations, MeanOfMiddleHalf), best);
        double mean = pattern.Where(double.IsFinite).DefaultIfEmpty().Average();
        return (Array.ConvertAll(pattern, value => double.IsFinite(value) ? value - mean : 0), best);

        static double Error(double[] predicted, double[] seen) =>
            predicted.Zip(seen, (one, other) => Math.Abs(one - other)).Where(double.IsFinite).DefaultIfEmpty().Average();
    }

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

    [MethodImpl(Hot.Loop)]
    private ReadOnlyMemory<double> Subtract(double[] pattern, int column)
    {
        ReadOnlySpan<double> values = series.Column(column).Span;
        double[] rest = HugePages.Allocate<double>(values.Length);
        for (int row = 0; row < rest.Length; row++)
            rest[row] = values[row] - pattern[Place(row).Phase];
        return rest;
    }

    [MethodImpl(Hot.Inline)]
    private (long Period, int Phase) Place(int row)
    {
        (long period, long phase) = Math.DivRem((long)(timeline.At(row) * (Phases / steps) + 0.5), Phases);
        return (period, (int)phase);
    }

    [MethodImpl(Hot.Loop)]
    private List<double>[] DeviationsByPhase(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        List<double>[] deviations = [.. Enumerable.Range(0, Phases).Select(_ => new List<double>())];
        long stride = (long)(Periods / MostPeriods) + 1;
        double origin = double.NaN, sum = 0;
        int windowStart = 0, windowEnd = 0, count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            (long period, int phase) = Place(row);
            if (period % stride != 0 || !UsableCells.Includes(values[row], weights, row))
                continue;
            if (double.IsNaN(origin))
                origin = values[row];

            // Near an end the window cannot be centred, so a trend would leak in. Only a short series needs those rows.
            double centred = timeline.At(row) - steps / 2 - 0.25;
            double from = Math.Clamp(centred, -0.5, timeline.Length - 0.5 - steps);
            if (from != centred && Periods > FewestPeriods + 1)
                continue;
            for (; windowEnd < values.Length && timeline.At(windowEnd) < from + steps; windowEnd++)
                Count(values, weights, windowEnd, sign: 1);
            for (; timeline.At(windowStart) < from; windowStart++)
                Count(values, weights, windowStart, sign: -1);
            deviations[phase].Add(values[row] - origin - sum / count);
        }

        return deviations;

        void Count(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int row, int sign)
        {
            if (!UsableCells.Includes(values[row], weights, row))
                return;
            sum += sign * (values[row] - origin);
            count += sign;
        }
    }
}
