using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>Tells the user how a table was read, and what of it was left out.</summary>
internal sealed class TableNotes(ReadContext context, TableHead head, TablePlan plan, TableSurvey survey)
{
    public void NoteColumns(InputFormat format, RowShape shape, TextRows? text)
    {
        string title = Title(format, text);
        if (plan.Decimal == DecimalMark.Comma)
            title += " with decimal commas";
        context.NoteRoles(title, shape, head.NameOf(plan.Sample), head.NameOf(plan.Chromosome), plan.UnusedNames(head));
        if (survey.SampleIsCounter)
            context.Note("the sample column differs in every row, so it was taken for a counter. If it is not, give --sample.");

        NoteSeveralSamples(shape);
        WarnOfFrequenciesAmongValues(shape);
        WarnOfAlternatingIdentifiers();
        WarnOfFractions();
        WarnOfNonNumericColumns();
    }

    public void NoteRows(RowParser parser)
    {
        WarnOfTotals(parser);
        if (parser.RowsWithoutPosition.Count > 0)
            context.Warn(LeftOut(parser.RowsWithoutPosition, "without a position"));
        if (parser.CommentedRows.Count > 0)
        {
            context.Warn(
                LeftOut(parser.CommentedRows, "that start with #") + " If that is part of a name, put the name in quotes.");
        }

        if (parser.BlankRows.Count > 0)
            context.Note(LeftOut(parser.BlankRows, "that are empty") + " To count one as a missing value, write NA in it.");
    }

    public void NoteFooter(CellExample? first)
    {
        if (first is not null)
            context.Note($"the text from {context.Place(first.Line)} on was passed over: {UserText.Quote(first.Text)}.");
    }

    private string Title(InputFormat format, TextRows? text)
    {
        if (format != InputFormat.Table)
            return format.Title();
        if (text is null)
            return context.Container.Title();
        if (head.Width == 1)
            return "one column";
        return text.Delimiter switch
        {
            Delimiter.Tab => "TSV",
            Delimiter.Comma => "CSV",
            Delimiter.Semicolon => "semicolon-separated",
            Delimiter.Pipe => "pipe-separated",
            _ => "space-separated",
        };
    }

    /// <summary>On a genome, several columns are mostly several samples. Elsewhere, it takes many to suggest that.</summary>
    private void NoteSeveralSamples(RowShape shape)
    {
        const int ManyColumns = 10;
        int columns = shape.Values.Length;
        bool mayBeSamples = plan.Chromosome >= 0
            ? columns > 1 && !Array.Exists(shape.Values, ColumnNames.SuggestsOtherSignal)
            : columns >= ManyColumns;
        if (mayBeSamples && shape.ColumnSets is null && context.Options is { Values: null, Separately: false, Join: false })
        {
            context.Note($"its {columns:N0} columns of values are segmented together, and so get the same changes. "
                + "If each is a sample, give --separately.");
        }
    }

    /// <summary>Raw allele frequencies jump between 0, a half and 1, which only <c>--call</c> allows for.</summary>
    private void WarnOfFrequenciesAmongValues(RowShape shape)
    {
        if (plan.Chromosome >= 0 && shape.Values.Length > 1 && context.Options is { Values: null, Call: false }
            && Array.Find(shape.Values, ColumnNames.SuggestsBaf) is { } name)
        {
            context.Warn($"column {UserText.Quote(name)} is segmented like the other values. If it holds raw allele frequencies, "
                + "give --call, or name the others in --values.");
        }
    }

    /// <summary>Sensors that are polled in turn have no position twice, so only this shows that they are several.</summary>
    private void WarnOfAlternatingIdentifiers()
    {
        if (plan.Sample >= 0 || context.Options.Sample is not null)
            return;
        foreach (int column in plan.Annotations.Where(column => ColumnNames.SuggestsIdentifier(head.Names[column])))
        {
            int distinct = head.Cells(column).Texts.Distinct().Count();
            if (distinct > 1 && 2 * distinct <= head.Cells(column).Count)
            {
                string name = UserText.Quote(head.Names[column]);
                context.Warn($"column {name} holds a few identifiers. If each is a series, give --sample {name}.");
            }
        }
    }

    private void WarnOfTotals(RowParser parser)
    {
        if (parser.TotalLine == 0)
            return;

        // In a column of names, "Total" is as good a name as any.
        bool startsWithName = plan.Sample == 0 || plan.Chromosome == 0;
        string place = context.Place(parser.TotalLine);
        if (parser.EndsWithTotal)
            context.Warn($"{place} holds the table's totals, and was left out.");
        else if (!startsWithName)
            context.Warn($"{place} looks like a row of totals, but was read as data. Remove such rows.");
    }

    /// <summary>On a genome, positions that are all like 194.979 may be kilobases, or bases grouped in thousands.</summary>
    private void WarnOfFractions()
    {
        bool isOnGenome = plan.Chromosome >= 0 && plan.Position >= 0 && ColumnNames.UnitOf(head.Names[plan.Position]) is null;
        bool pointWasAssumed = context.Options.Decimal is null && plan.Decimal != DecimalMark.Comma;
        if (isOnGenome && pointWasAssumed && survey.Columns[plan.Position] is { DecimalPoints: 0, AmbiguousPoint: { } example })
        {
            context.Warn($"positions such as {UserText.Quote(example.Text)} were read as fractions. "
                + "If the point separates thousands, remove it; if not, --decimal point says so.");
        }
    }

    private void WarnOfNonNumericColumns()
    {
        List<string> empty = [];
        foreach (int column in plan.NonNumeric)
        {
            ColumnSurvey cells = survey.Columns[column];
            if (cells.IsEmpty && head.Keys[column].Length > 0)
                empty.Add(head.Names[column]);
            bool overQuarterAreNumbers = 4 * (cells.Numbers + cells.DecoratedNumbers) > cells.Numbers + cells.Texts;
            if (overQuarterAreNumbers && cells.FirstText is { } example)
            {
                context.Warn($"column {UserText.Quote(head.Names[column])} was left out, since most of its cells are not "
                    + $"plain numbers ({context.Place(example.Line)}: {UserText.Quote(example.Text)}).");
            }
        }

        if (empty.Count > 0)
            context.Warn($"columns with no value at all were left out: {UserText.List(empty)}.");
    }

    private string LeftOut(OmittedRows rows, string which) =>
        $"rows {which} were left out ({rows.Count:N0}, from {context.Place(rows.FirstLine)}).";
}
