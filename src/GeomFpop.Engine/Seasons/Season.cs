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

    private const int PeriodsThatOutweighAStep = 12;

    private readonly Series series;
    private readonly Timeline timeline;
    private readonly double steps;
    private readonly ReadOnlyMemory<double> clockOffsets;

    /// <exception cref="SeriesException">The period does not suit the series.</exception>
    public Season(Series series, Distance period)
    {
        this.series = series;
        (timeline, steps) = Timeline.Measure(series, period);
        clockOffsets = period.Unit == DistanceUnit.Time ? series.Inputs.ClockOffsets : default;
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
        Pattern[] patterns = [.. Enumerable.Range(0, series.ColumnCount).Select(Estimate)];
        parameters = patterns.Sum(pattern => (double)Phases / pattern.Smoothing);
        return series.WithColumns(patterns.Select(Subtract));
    }

    /// <summary>A column's pattern. Where the clocks change, it follows them if the periods then agree better.</summary>
    public Pattern Estimate(int column)
    {
        ReadOnlySpan<double> values = series.Column(column).Span;
        Pattern pattern = Fold(values, followsClocks: false);
        if (!clockOffsets.IsEmpty)
            pattern = Better(pattern, Fold(values, followsClocks: true));

        // Among few periods, a step leaks into the pattern, unless it is taken out first.
        if (Periods < PeriodsThatOutweighAStep && ColumnSummary.Of(values).Reach(0) < Series.LargestValue / 8)
            pattern = Better(pattern, Fold(WithoutLines(column, pattern), pattern.FollowsClocks));
        return pattern;

        static Pattern Better(Pattern one, Pattern other) => other.Error < one.Error ? other : one;
    }

    /// <summary>A column less the lines, and the clear steps between them, that it has once a first pattern is out.</summary>
    private double[] WithoutLines(int column, Pattern pattern)
    {
        var options = new SegmenterOptions
        {
            Models = [Model.Trend],
            MinLength = Math.Max(3, (int)(series.Length / Periods / 2)),
            Penalty = new(3, PenaltyUnit.Bic),
        };
        Series rest = Spikes.Clip(series.Only(column).WithColumns([Subtract(pattern, column)]));
        double[] values = series.Column(column).ToArray();
        foreach (Segment segment in Segmenter.Segment(rest, options).Segments)
        {
            (double intercept, double slope) = (segment.Parameters[0].Value, segment.Parameters[1].Value);
            for (int row = segment.Rows.Start.Value; row < segment.Rows.End.Value; row++)
                values[row] -= intercept + slope * (row + 1);
        }

        return values;
    }

    [MethodImpl(Hot.Loop)]
    private ReadOnlyMemory<double> Subtract(Pattern pattern, int column)
    {
        ReadOnlySpan<double> values = series.Column(column).Span;
        double[] rest = HugePages.Allocate<double>(values.Length);
        for (int row = 0; row < rest.Length; row++)
            rest[row] = values[row] - pattern.Values[Place(row, pattern.FollowsClocks).Phase];
        return rest;
    }

    /// <summary>Periods are counted from one before the series, since the clocks may go back just after it starts.</summary>
    [MethodImpl(Hot.Inline)]
    private (long Period, int Phase) Place(int row, bool followsClocks)
    {
        double at = timeline.At(row) + (followsClocks ? (clockOffsets.Span[row] - clockOffsets.Span[0]) / timeline.Step : 0);
        (long period, long phase) = Math.DivRem((long)Math.Max(0, at * (Phases / steps) + 0.5 + Phases), Phases);
        return (period, (int)phase);
    }

    [MethodImpl(Hot.Loop)]
    private Pattern Fold(ReadOnlySpan<double> values, bool followsClocks)
    {
        ReadOnlySpan<double> weights = series.Weights.Span;
        List<double>[] deviations = [.. Enumerable.Range(0, Phases).Select(_ => new List<double>())];
        long stride = (long)(Periods / MostPeriods) + 1;
        double origin = double.NaN, sum = 0;
        int windowStart = 0, windowEnd = 0, count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            (long period, int phase) = Place(row, followsClocks);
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

        return Pattern.Of(deviations) with { FollowsClocks = followsClocks };

        void Count(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int row, int sign)
        {
            if (!UsableCells.Includes(values[row], weights, row))
                return;
            sum += sign * (values[row] - origin);
            count += sign;
        }
    }
}
