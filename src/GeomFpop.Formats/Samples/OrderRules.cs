using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Samples;

/// <summary>Decides the order of each series' rows, by the rules under "Order" in docs/formats.md.</summary>
internal sealed class OrderRules(ReadContext context, RowShape shape, SeriesNotes notes)
{
    /// <summary>Months of 28 to 31 days count as evenly spaced.</summary>
    private const double MaxRatioOfEvenGaps = 1.15;

    private bool HasDates => shape.Coordinates is Coordinates.Date or Coordinates.DateTime || shape.Clock is not null;

    /// <summary>Orders the columns in place. Returns the rows' lines, and whether the positions still go back.</summary>
    public (LineMap Lines, bool GoesBack) Apply(double[][] columns, LineMap lines)
    {
        double[] positions = columns[RowShape.PositionSlot];
        Steps steps = RowOrder.CountSteps(positions);
        if (steps.Falls > 0)
        {
            if (context.Options.Order == Order.File)
                return (lines, GoesBack: true);
            bool isReversed = steps.Rises == 0;
            bool mustSort = context.Options.Order == Order.Position || context.Options.AsVersion1 || shape.IsOnGenome;
            if (!mustSort && !isReversed && !IsPlainlyMeaningless(positions, steps))
                return (KeepAndWarn(columns, lines, steps), GoesBack: true);
            notes.ReportSorting(isReversed);
            lines = RowOrder.Sort(columns, lines);
            steps = RowOrder.CountSteps(positions);
        }

        notes.CheckRepeats(steps.Repeats, positions.Length);
        return (lines, GoesBack: false);
    }

    private static bool IsEvenlySpaced(double[] sorted)
    {
        double least = double.PositiveInfinity;
        double most = 0;
        for (int i = 1; i < sorted.Length; i++)
        {
            least = Math.Min(least, sorted[i] - sorted[i - 1]);
            most = Math.Max(most, sorted[i] - sorted[i - 1]);
        }

        return most <= MaxRatioOfEvenGaps * least;
    }

    private bool IsPlainlyMeaningless(double[] positions, Steps steps)
    {
        // A count that falls only once has started again or wrapped round, however well its rows would fit when sorted.
        if (steps.Falls == 1 && !HasDates)
            return false;

        // Sorting that leaves no gap and no repeat has found the true order.
        double[] sorted = [.. positions];
        Array.Sort(sorted);
        if (IsEvenlySpaced(sorted))
            return true;

        // Shuffled rows fall about as often as they rise. So does a measurement, but that has fractions or repeats.
        bool isScattered = steps.Falls > 1 && 3 * Math.Min(steps.Falls, steps.Rises) >= positions.Length - 1;
        bool rarelyRepeats = 20 * RowOrder.CountSteps(sorted).Repeats <= positions.Length;
        bool mayBeMeasured = !HasDates && shape.Coordinates != Coordinates.Time && !Array.TrueForAll(sorted, double.IsInteger);
        return isScattered && rarelyRepeats && !mayBeMeasured;
    }

    /// <summary>A log that has the newest row first is still turned round.</summary>
    private LineMap KeepAndWarn(double[][] columns, LineMap lines, Steps steps)
    {
        bool isNewestFirst = steps.Falls > 3 * steps.Rises;
        if (isNewestFirst)
            lines = RowOrder.Reverse(columns, lines);
        double[] positions = columns[RowShape.PositionSlot];
        int row = 1;
        while (positions[row] >= positions[row - 1])
            row++;
        notes.ReportGoingBack(lines[row], positions[row - 1], positions[row], isNewestFirst);
        return lines;
    }
}
