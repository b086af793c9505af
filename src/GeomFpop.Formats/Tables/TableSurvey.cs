using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>A look at a table's first rows, or at all of them, to learn what each column holds.</summary>
internal sealed class TableSurvey
{
    private const int MinRows = 32;

    /// <summary>A column with this many names and no repeat is taken for a counter without reading further.</summary>
    private const int MaxSampleNames = 200_000;

    /// <param name="rows">The table.</param>
    /// <param name="head">Its columns.</param>
    /// <param name="sample">A column that may hold samples' names or may count the rows; or -1.</param>
    /// <param name="whole">Whether to look at every row.</param>
    public TableSurvey(TableRows rows, TableHead head, int sample, bool whole)
        : this(head.Width)
    {
        // The survey goes on for as long as the sample column may be a counter, which is until one of its names repeats.
        HashSet<string> sampleNames = [];
        bool mayBeCounter = sample >= 0;
        long rowsSeen = 0;
        rows.Rewind(head.LinesAbove);
        while (whole || rowsSeen < MinRows || NeedsMoreNames())
        {
            if (!rows.Next())
            {
                IsWhole = true;
                break;
            }

            if (rows.IsBlank || rows.IsComment)
                continue;
            rowsSeen++;
            AddRow(rows);
            if (NeedsMoreNames() && sample < rows.Count)
                mayBeCounter = sampleNames.Add(UserText.Comparable(TextEncodings.Decode(rows[sample])));
        }

        SampleIsCounter = mayBeCounter && sampleNames.Count > 1;

        bool NeedsMoreNames() => mayBeCounter && sampleNames.Count < MaxSampleNames;
    }

    private TableSurvey(int width)
    {
        Columns = new ColumnSurvey[width];
        for (int column = 0; column < width; column++)
            Columns[column] = new();
    }

    public ColumnSurvey[] Columns { get; }

    /// <summary>Whether every row was seen.</summary>
    public bool IsWhole { get; private init; }

    /// <summary>Whether the sample column differs in every row, so that it is a counter.</summary>
    public bool SampleIsCounter { get; }

    /// <summary>The survey of a table whose type says that it holds only numbers.</summary>
    public static TableSurvey OfNumbers(int width)
    {
        var survey = new TableSurvey(width) { IsWhole = true };
        Array.ForEach(survey.Columns, column => column.AddNumber(0));
        return survey;
    }

    private void AddRow(TableRows rows)
    {
        for (int column = 0; column < Math.Min(rows.Count, Columns.Length); column++)
        {
            if (rows.TryNumber(column, out double number))
                Columns[column].AddNumber(number);
            else if (!rows.Missing.HasWord(rows[column]))
                Columns[column].Add(rows[column], rows.Line);
        }
    }
}
