using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>Tells the user how a table was read, and what of it was left out.</summary>
internal sealed class TableNotes(Reading reading, TableHead head, TablePlan plan, TableSurvey survey)
{
    public void Write(InputFormat format, RowShape shape, RowParser parser, TextRows? text)
    {
        string title = format != InputFormat.Table ? format.Title()
            : text is null ? reading.Container.Title() : Title(text.Delimiter);
        reading.NoteRoles(plan.Decimal == DecimalMark.Comma ? $"{title} with decimal commas" : title, shape,
            head.NameOf(plan.Sample), head.NameOf(plan.Chromosome), plan.Unused(head));
        if (survey.SampleCounts)
        {
            reading.Note(NoteKind.Note,
                "the sample column differs in every row, so it was taken for a counter. If it is not, give --sample.");
        }

        if (parser.EndsWithTotal)
            reading.Note(NoteKind.Warning, $"{reading.Unit} {parser.TotalLine} holds the table's totals, and was left out.");
        if (parser is { EndsWithTotal: false, TotalLine: > 0 } && plan is { Sample: not 0, Chromosome: not 0 })
        {
            reading.Note(NoteKind.Warning,
                $"{reading.Unit} {parser.TotalLine} looks like a row of totals, but was read as data. Remove such rows.");
        }

        WarnOfFractions();
        WarnOfPassedColumns();
        Say(parser.Unplaced, NoteKind.Warning, "without a position", "");
        Say(parser.Commented, NoteKind.Warning, "that start with #", " If that is part of a name, put the name in quotes.");
        Say(parser.Gaps, NoteKind.Note, "that are empty", " To count one as a missing value, write NA in it.");
    }

    private string Title(Delimiter delimiter) => head.Width == 1 ? "one column" : delimiter switch
    {
        Delimiter.Tab => "TSV",
        Delimiter.Comma => "CSV",
        Delimiter.Semicolon => "semicolon-separated",
        Delimiter.Pipe => "pipe-separated",
        _ => "space-separated",
    };

    /// <summary>On a genome, positions that are all like 194.979 may be kilobases, or bases grouped in thousands.</summary>
    private void WarnOfFractions()
    {
        if (plan is { Chromosome: >= 0, Position: >= 0, Decimal: not DecimalMark.Comma } && reading.Options.Decimal is null
            && survey.Columns[plan.Position] is { Points: 0, DoubtfulPoint: { } example })
        {
            reading.Note(NoteKind.Warning, $"positions such as {UserText.Quote(example.Text)} were read as fractions. "
                + "If the point separates thousands, remove it; if not, --decimal point says so.");
        }
    }

    private void WarnOfPassedColumns()
    {
        List<string> empty = [];
        foreach (int column in plan.Passed)
        {
            ColumnSurvey cells = survey.Columns[column];
            if (cells.IsEmpty && head.Keys[column].Length > 0)
                empty.Add(head.Names[column]);
            if (cells.FirstText is { } example && 4 * (cells.Numbers + cells.Decorated) > cells.Numbers + cells.Texts)
            {
                reading.Note(NoteKind.Warning,
                    $"column {UserText.Quote(head.Names[column])} was left out, since most of its cells are not "
                    + $"plain numbers ({reading.Unit} {example.Line}: {UserText.Quote(example.Text)}).");
            }
        }

        if (empty.Count > 0)
            reading.Note(NoteKind.Warning, $"columns with no value at all were left out: {UserText.List(empty)}.");
    }

    private void Say(Omission rows, NoteKind kind, string which, string cure)
    {
        if (rows.Count > 0)
            reading.Note(kind, $"rows {which} were left out ({rows.Count:N0}, from {reading.Unit} {rows.FirstLine}).{cure}");
    }
}
