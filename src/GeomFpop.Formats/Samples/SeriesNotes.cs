namespace GeomFpop.Formats.Samples;

/// <summary>Points out, once for an input, what in its series suggests that it was not read as the user meant.</summary>
internal sealed class SeriesNotes(Reading reading, RowShape shape)
{
    private bool saidSorted, saidShuffled, saidRepeats, saidWide, saidRising, saidWidths, saidTouching;

    /// <param name="reversed">Whether the rows only fell, as they do when the newest comes first.</param>
    public void OfSorting(bool reversed)
    {
        string sorted = $"the rows were not in order, and were sorted by {UserText.Quote(shape.Position!)}.";
        string? doubt = reversed ? null
            : shape.Coordinates == Coordinates.Time ? "If its times run past midnight, or are no positions, give --position none."
            : shape.IsTrack ? "If the file holds several tracks, give each track line a name of its own."
            : null;
        if (doubt is null)
            Say(ref saidSorted, NoteKind.Note, sorted);
        else
            Say(ref saidShuffled, NoteKind.Warning, $"{sorted} {doubt}");
    }

    public void OfRepeats(long repeats, int rows)
    {
        if (saidRepeats || 2 * repeats < Math.Max(rows, 4))
            return;
        string hint = shape.Labels.Count > 0 ? $" ({UserText.List(shape.Labels, 3)}?)" : "";
        Say(ref saidRepeats, NoteKind.Warning, "half or more of a series' rows repeat a position. If they are several series, "
            + $"name the column that tells them apart with --sample{hint}.");
    }

    public void OfValues(double[][] columns)
    {
        if (!shape.HasNames && shape.Values.Length > Math.Max(columns[0].Length, 3) && !reading.Options.Separately)
            Say(ref saidWide, NoteKind.Warning, "it has more columns than rows. If a series runs across, transpose it.");

        // A position or a counter under an unknown header would be segmented as a value, and would swamp the real ones.
        for (int k = 0; k < shape.Values.Length && shape.Values.Length > 1 && reading.Options.Values is null && !saidRising; k++)
        {
            if (!OnlyRises(columns[shape.FirstValueSlot + k]))
                continue;
            string name = shape.HasNames ? UserText.Quote(shape.Values[k]) : shape.Values[k].Split(' ')[^1];
            Say(ref saidRising, NoteKind.Warning, $"column {name} only rises, but is read as a value. " + (shape.Position is null
                ? $"If it is the position, give --position {name}."
                : "If it is no measurement, name the others with --values."));
        }
    }

    public void OfWidths(double mean, double meanSquare)
    {
        // The widths' standard deviation is more than half their mean.
        if (shape.IsTrack && reading.Options.Weights is null && meanSquare > 1.25 * mean * mean)
        {
            Say(ref saidWidths, NoteKind.Warning, "the rows differ a lot in width, but each counts the same. "
                + "If equal neighbours were merged, as coverage tools do, give --weights width.");
        }
    }

    public void OfTouchingRows()
    {
        if (!shape.IsTrack)
        {
            Say(ref saidTouching, NoteKind.Note, "rows start where others end, as in BED, but are taken to count from 1. "
                + "If they count from 0, call the column of starts chromStart.");
        }
    }

    private static bool OnlyRises(double[] column) =>
        column.Length >= 12 && column[0] < column[column.Length / 4] && column[0] < column[column.Length / 2]
        && column[column.Length / 2] < column[^1] && RowOrder.IsSorted(column) && column.Take(12).Distinct().Count() > 8;

    private void Say(ref bool said, NoteKind kind, string text)
    {
        if (!said)
            reading.Note(kind, text);
        said = true;
    }
}
