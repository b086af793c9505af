using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;

namespace GeomFpop.Formats.Samples;

/// <summary>Points out, once for an input, what in its series suggests that it was not read as the user meant.</summary>
internal sealed class SeriesNotes(ReadContext context, RowShape shape)
{
    private Topics reported;

    [Flags]
    private enum Topics
    {
        Sorting = 1,
        DoubtfulSorting = 2,
        Repeats = 4,
        WideTable = 8,
        RisingValues = 16,
        UnevenWidths = 32,
        TouchingRows = 64,
        GoingBack = 128,
    }

    private string SampleHint => shape.TextColumns.Count > 0 ? $" ({UserText.List(shape.TextColumns, 3)}?)" : "";

    /// <summary>Says that a series had to be sorted.</summary>
    /// <param name="reversed">Whether the positions only fell, as they do when the newest row comes first.</param>
    public void ReportSorting(bool reversed)
    {
        string sorted = $"the rows were not in order, and were sorted by {UserText.Quote(shape.Position!)}.";
        bool mayMixTracks = shape.IsTrack && !reversed;
        if (!mayMixTracks && TryMarkReported(Topics.Sorting))
            context.Note(sorted);
        if (mayMixTracks && TryMarkReported(Topics.DoubtfulSorting))
            context.Warn($"{sorted} If the file holds several tracks, give each track line a name of its own.");
    }

    /// <summary>Says where a series' positions first go back, and that it was not sorted.</summary>
    public void ReportGoingBack(long line, double from, double to, bool wasReversed)
    {
        if (!TryMarkReported(Topics.GoingBack))
            return;
        string kept = wasReversed ? "The rows were reversed, and not sorted." : "The file's order was kept.";
        string several = shape.TextColumns.Count > 0 ? $" If they are several series, give --sample{SampleHint}." : "";
        context.Warn($"{UserText.Quote(shape.Position!)} goes back at {context.Place(line)}, from "
            + $"{Cell.Position(from, shape.Coordinates)} to {Cell.Position(to, shape.Coordinates)}. {kept} "
            + $"--order position sorts the rows, and --order file keeps them without a warning.{several}");
    }

    public void CheckRepeats(long repeats, int rows)
    {
        bool manyRepeat = repeats >= 2 && 2 * repeats >= rows;
        if (manyRepeat && TryMarkReported(Topics.Repeats))
        {
            context.Warn("half or more of a series' rows repeat a position. If they are several series, "
                + $"name the column that tells them apart with --sample{SampleHint}.");
        }
    }

    public void CheckValues(Memory<double>[] columns)
    {
        bool mayRunAcross = !shape.HasNames && shape.Values.Length > Math.Max(columns[0].Length, 3);
        if (mayRunAcross && context.Options is { Separately: false, Transpose: false }
            && TryMarkReported(Topics.WideTable))
        {
            context.Warn("it has more columns than rows. If each row is a series, give --transpose.");
        }

        // A position or a counter under an unknown header would be segmented as a value, and would swamp the real ones.
        if (shape.Values.Length == 1 || context.Options.Values is not null || reported.HasFlag(Topics.RisingValues))
            return;
        int rising = Array.FindIndex(columns, column => OnlyRises(column.Span));
        if (rising >= 0 && TryMarkReported(Topics.RisingValues))
            WarnOfRising(shape.Values[rising]);
        int counting = Array.FindIndex(columns, column => CountsInCycles(column.Span));
        if (counting >= 0 && TryMarkReported(Topics.RisingValues))
        {
            context.Warn($"column {UserText.Quote(shape.Values[counting])} counts up and starts again, as "
                + "a part of a date does, but is read as a value. If it is no measurement, name the others with --values.");
        }
    }

    public void CheckWidths(double mean, double meanSquare)
    {
        // This holds if the widths' standard deviation is more than half their mean.
        bool uneven = meanSquare > 1.25 * mean * mean;
        if (uneven && shape.IsTrack && context.Options.Weights is null && TryMarkReported(Topics.UnevenWidths))
        {
            context.Warn("the rows differ a lot in width, but each counts the same. "
                + "If equal neighbours were merged, as coverage tools do, give --weights width.");
        }
    }

    public void ReportTouchingRows()
    {
        if (!shape.IsTrack && TryMarkReported(Topics.TouchingRows))
        {
            context.Note("rows start where others end, as in BED, but are taken to count from 1. "
                + "If they count from 0, call the column of starts chromStart.");
        }
    }

    /// <summary>Whether a column never falls, and rises from its first rows to its last as a position does.</summary>
    private static bool OnlyRises(ReadOnlySpan<double> column)
    {
        const int FirstRows = 12;
        const int MinDistinct = 9;
        if (column.Length < FirstRows)
            return false;
        double middle = column[column.Length / 2];
        bool risesThroughout = column[0] < column[column.Length / 4] && column[0] < middle && middle < column[^1];
        return risesThroughout && RowOrder.IsSorted(column) && column[..FirstRows].ToArray().Distinct().Count() >= MinDistinct;
    }

    /// <summary>Whether most of a column's first steps are exactly 1, as those of an hour, a day or a month are.</summary>
    private static bool CountsInCycles(ReadOnlySpan<double> column)
    {
        const int Steps = 24;
        int ones = 0;
        for (int row = 1; row <= Steps && row < column.Length; row++)
            ones += column[row] - column[row - 1] == 1 ? 1 : 0;
        return 4 * ones >= 3 * Steps;
    }

    private void WarnOfRising(string column)
    {
        // A column without a name is called "column 3", and an option names it by the number alone.
        string name = shape.HasNames ? UserText.Quote(column) : column.Split(' ')[^1];
        string advice = shape.Position is null
            ? $"If it is the position, give --position {name}."
            : "If it is no measurement, name the others with --values.";
        context.Warn($"column {name} only rises, but is read as a value. {advice}");
    }

    /// <summary>Marks a topic as reported, and returns false if it was already.</summary>
    private bool TryMarkReported(Topics topic)
    {
        bool first = !reported.HasFlag(topic);
        reported |= topic;
        return first;
    }
}
