using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>A look at a table's first rows, or at all of them, to learn what each column holds.</summary>
internal sealed class TableSurvey
{
    private const int FirstRows = 32;

    /// <summary>So many sample names in a row, with none repeated, are a counter.</summary>
    private const int MostNames = 200_000;

    /// <param name="rows">The table.</param>
    /// <param name="head">Its columns.</param>
    /// <param name="sample">A column that may hold samples' names or may count the rows; or -1.</param>
    /// <param name="whole">Whether to look at every row.</param>
    public TableSurvey(TableRows rows, TableHead head, int sample, bool whole)
        : this(head.Width)
    {
        HashSet<string>? names = sample < 0 ? null : [];
        rows.Rewind(head.Above);
        for (long seen = 0; whole || seen < FirstRows || names is { Count: < MostNames };)
        {
            if (!rows.Next())
            {
                IsWhole = true;
                break;
            }

            if (rows.IsBlank || rows.IsComment)
                continue;
            seen++;
            for (int column = 0; column < Math.Min(rows.Count, Columns.Length); column++)
            {
                if (rows.TryNumber(column, out _))
                    Columns[column].AddNumber();
                else
                    Columns[column].Add(rows[column], rows.Line);
            }

            if (names is { Count: < MostNames } && sample < rows.Count && !names.Add(TextEncodings.Decode(rows[sample])))
                names = null;
        }

        SampleCounts = names is { Count: > 1 };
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
    public bool SampleCounts { get; }

    /// <summary>For a table whose type says that it holds only numbers.</summary>
    public static TableSurvey OfNumbers(int width)
    {
        var survey = new TableSurvey(width) { IsWhole = true };
        Array.ForEach(survey.Columns, column => column.AddNumber());
        return survey;
    }
}
