using System.Runtime.CompilerServices;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Seasons;

/// <summary>Proposes the period of a series' season.</summary>
/// <remarks>
/// The strongest frequency gives a period. A multiple of it is taken if whole periods differ in a cycle of their own, as the days
/// of a week do. The result is then rounded to a period of the calendar, or to whole rows, where that fits as well.
/// </remarks>
internal sealed class PeriodFinder
{
    private const int FewestRows = 16;
    private const int MostCells = 1 << 24;
    private const int LargestMultiple = 12;

    /// <summary>A pattern with a longer period than this, in steps, is not a season if it jumps.</summary>
    private const double LongestAbruptPeriod = 30;

    private static readonly double[] CalendarPeriods = [Distance.Year, Distance.Week, Distance.Day, Distance.Hour];

    /// <summary>
    /// The rows in a day, a week or a year at the usual rates of sampling. They are preferred to their neighbours.
    /// </summary>
    private static readonly double[] UsualRows =
        [24, 48, 96, 144, 168, 288, 336, 365, 672, 720, 1440, 2016, 8760, 10_080, 86_400];

    private readonly Series series;
    private readonly Timeline timeline;

    /// <summary>One step of the timeline.</summary>
    private readonly Distance step;

    private PeriodFinder(Series series)
    {
        this.series = series;
        Timeline? placed = Timeline.OfPositions(series);
        double unevenness = placed?.Unevenness() ?? 0;
        double? milliseconds = series.Inputs.MillisecondsPerPosition;

        // Months, and a logger's jitter, make gaps that are nearly even. Counting rows follows those best.
        bool countsRows = placed is null || unevenness < 0.5 && (milliseconds is null || unevenness > 0);
        timeline = countsRows ? Timeline.OfRows(series) : placed!;
        step = countsRows ? new(1, DistanceUnit.Rows)
            : milliseconds is null ? new(timeline.Step, DistanceUnit.Positions)
            : new(timeline.Step * milliseconds.Value, DistanceUnit.Time);
    }

    /// <summary>The period of the column in which one stands out most, or null if none does.</summary>
    public static ProposedPeriod? Find(Series series)
    {
        if (series.Length < FewestRows)
            return null;
        var finder = new PeriodFinder(series);
        return Enumerable.Range(0, series.ColumnCount).Select(finder.Find).MaxBy(found => found?.Prominence ?? 0);
    }

    /// <summary>The number of periods after which their means repeat, or 1.</summary>
    private static int BestMultiple(double[] cells, double cycles)
    {
        double[] rises = new double[(int)Math.Min(cycles, 10_000) - 1];
        for (int i = 0; i < rises.Length; i++)
            rises[i] = MeanOfPeriod(i + 1) - MeanOfPeriod(i);

        // On a smooth series the rises drift, and their own differences show a cycle better.
        double[] bends = [.. rises.Zip(rises.Skip(1), (earlier, later) => later - earlier)];
        if (bends.Length > 0 && SquaresWithinPhases(bends, 1) < 2 * SquaresWithinPhases(rises, 1))
            rises = bends;
        double total = SquaresWithinPhases(rises, 1), bestGain = 10;
        int best = 1;
        for (int multiple = 2; multiple <= LargestMultiple && multiple * Season.FewestPeriods <= rises.Length; multiple++)
        {
            double gain = (rises.Length - multiple) * Logarithm.Of(total, SquaresWithinPhases(rises, multiple) + 1e-9 * total)
                - 2 * (multiple - 1) * Logarithm.Of(rises.Length, 1);
            if (total > 1e-12 && gain > bestGain)
                (best, bestGain) = (multiple, gain);
        }

        return best;

        double MeanOfPeriod(int period) => ColumnSummary.Of(cells.AsSpan(StartOf(period)..StartOf(period + 1))).Mean;

        int StartOf(int period) => (int)Math.Round(period * (cells.Length / cycles));
    }

    private static double SquaresWithinPhases(double[] values, int phases)
    {
        double[] sums = new double[phases];
        double squares = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sums[i % phases] += values[i];
            squares += values[i] * values[i];
        }

        for (int phase = 0; phase < phases; phase++)
            squares -= sums[phase] * sums[phase] / ((values.Length - phase + phases - 1) / phases);
        return Math.Max(squares, 0);
    }

    /// <summary>Whether a pattern crosses most of its range within an eighth of its period, and seldom moves otherwise.</summary>
    private static bool Jumps(double[] pattern)
    {
        const int Parts = 24;
        double[] means = new double[Parts];
        for (int i = 0; i < Parts; i++)
            means[i] = ColumnSummary.Of(pattern.AsSpan(StartOf(i)..StartOf(i + 1))).Mean;
        double[] sorted = [.. means.Order()];
        double range = sorted[^3] - sorted[2];
        return Moves(3).Max() > 0.8 * range && Moves(1).Sum() < 6 * range;

        IEnumerable<double> Moves(int parts) => means.Select((mean, i) => Math.Abs(means[(i + parts) % Parts] - mean));

        int StartOf(int part) => (int)((long)part * pattern.Length / Parts);
    }

    private ProposedPeriod? Find(int column)
    {
        double[] cells = OnGrid(column);
        if (Periodogram.Strongest(cells) is not Peak peak)
            return null;
        double error = 0.03 + 2 / Math.Sqrt(peak.Prominence);
        Distance strongest = Rounded(peak.Cycles, error);
        double cycles = timeline.Length * step.Size / strongest.Size;
        if (cycles < Season.FewestPeriods - 0.5)
            return null;
        int multiple = BestMultiple(cells, cycles);
        cycles /= multiple;
        error /= multiple;
        Distance? ofCalendar = CalendarPeriod(cycles, 0.3 + error);
        Distance period = ofCalendar ?? Rounded(cycles, error);
        double steps = period.Size / step.Size;
        if (steps < 2 || timeline.Length / steps < Season.FewestPeriods)
            return null;

        // Evenly spaced steps repeat too, but people take them for changes unless they follow the calendar.
        if (ofCalendar is null && (IsSteps(period) || multiple > 1 && IsSteps(strongest)))
            return null;
        return new(period, cycles, peak.Prominence);

        bool IsSteps(Distance tried) =>
            tried.Size / step.Size > LongestAbruptPeriod && Jumps(new Season(series, tried).Estimate(column).Values);
    }

    private Distance? CalendarPeriod(double cycles, double error)
    {
        double duration = timeline.Length * step.Size;
        double period = Array.Find(CalendarPeriods, known => Math.Abs(duration / known - cycles) <= error);
        return step.Unit == DistanceUnit.Time && period > 0 ? new(period, DistanceUnit.Time) : null;
    }

    private Distance Rounded(double cycles, double error)
    {
        double steps = timeline.Length / cycles;
        double whole =
            UsualRows.Append(Math.Round(steps)).FirstOrDefault(rows => Math.Abs(timeline.Length / rows - cycles) <= error);
        return step with { Size = whole > 0 ? whole * step.Size : Digits.Round(steps * step.Size, 9) };
    }

    /// <summary>The column at even steps, on a range of 1. A cell without a row repeats the one before it.</summary>
    [MethodImpl(Hot.Loop)]
    private double[] OnGrid(int column)
    {
        ReadOnlySpan<double> values = series.Column(column).Span, weights = series.Weights.Span;
        ColumnSummary summary = ColumnSummary.Of(values);
        double perUnit = summary.Highest > summary.Lowest ? 1 / (summary.Highest - summary.Lowest) : 0;
        double wanted = Math.Min(timeline.Length, Math.Min(4.0 * values.Length, MostCells));
        double[] cells = HugePages.Allocate<double>((int)Math.Max(FewestRows, Math.Round(wanted)));
        double cellsPerStep = cells.Length / timeline.Length, level = 0;
        for (int cell = 0, row = 0; cell < cells.Length; cell++)
        {
            double sum = 0;
            int count = 0;
            for (; row < values.Length && timeline.At(row) * cellsPerStep < cell + 0.5; row++)
            {
                if (!UsableCells.Includes(values[row], weights, row))
                    continue;
                sum += values[row] - summary.Mean;
                count++;
            }

            cells[cell] = level = count > 0 ? sum * perUnit / count : level;
        }

        return cells;
    }
}

/// <summary>A period that stands out.</summary>
/// <param name="Period">Its length.</param>
/// <param name="Cycles">How often it repeats over the whole series.</param>
/// <param name="Prominence">Its power over that of the noise around it.</param>
internal sealed record ProposedPeriod(Distance Period, double Cycles, double Prominence)
{
    /// <summary>Whether no chance run of changes or waves could look like this.</summary>
    public bool IsBeyondDoubt => Cycles >= 12 && Prominence > 100;
}
