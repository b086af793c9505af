using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>What a table's columns are called, and where its rows start.</summary>
/// <param name="Names">One for each column, and no two the same. A column without a name is called after its number.</param>
/// <param name="Keys">The names as roles are looked up: see <see cref="ColumnNames.Key"/>. Empty where there is no name.</param>
/// <param name="LinesAbove">The number of lines above the first row of data.</param>
internal sealed record TableHead(string[] Names, string[] Keys, long LinesAbove)
{
    private readonly Dictionary<int, FirstCells> cells = [];

    public bool HasNames { get; init; } = true;

    /// <summary>The first rows of data, from which formats and roles are recognised.</summary>
    public List<PreviewRow> FirstRows
    {
        get;
        init
        {
            field = value;
            cells = [];
        }
    } = [];

    /// <summary>How many of the last columns are derived from others, and so are not in the file.</summary>
    public int AddedColumns { get; init; }

    /// <summary>The columns that have no role unless an option names them, as other columns were made of them.</summary>
    public HashSet<int> Hidden { get; init; } = [];

    /// <summary>The columns whose type says that they label the rows. They are values only if an option names them.</summary>
    public HashSet<int> Labels { get; } = [];

    /// <summary>The codes for a missing value that the lines above the table state.</summary>
    public List<MissingCode> StatedCodes { get; init; } = [];

    public int Width => Names.Length;

    /// <summary>Finds the head of a table, reading on from its current row.</summary>
    public static TableHead Read(ReadContext context, TableRows rows)
    {
        if (rows.Names is { } names)
            return Of(names, linesAbove: 0) with { FirstRows = new TablePreview(rows).Rows };
        var preview = new TablePreview(rows);
        TableHead head = new HeaderFinder(context, rows, preview).Find();
        foreach (PreviewRow remark in preview.Comments.Concat(preview.Rows).Where(row => row.Line <= head.LinesAbove))
            head.StatedCodes.AddRange(MissingCodes.StatedIn(remark.ToString(), context.Place(remark.Line)));
        return head;
    }

    /// <summary>The head of a table whose columns have no names.</summary>
    public static TableHead Numbered(int width, long linesAbove)
    {
        string[] names = new string[width];
        Array.Fill(names, "");
        return Of(names, linesAbove) with { HasNames = false };
    }

    /// <summary>The head for names as they were typed. A second "y" becomes "y (2)".</summary>
    public static TableHead Of(IReadOnlyList<string> typed, long linesAbove)
    {
        string[] names = new string[typed.Count];
        string[] keys = new string[typed.Count];
        Dictionary<string, int> uses = [];
        for (int i = 0; i < names.Length; i++)
        {
            keys[i] = ColumnNames.Key(typed[i]);
            string name = typed[i].Length == 0 ? $"column {i + 1}" : typed[i];
            names[i] = name;
            while (!uses.TryAdd(names[i], 1))
            {
                uses[name]++;
                names[i] = $"{name} ({uses[name]})";
            }
        }

        return new(names, keys, linesAbove);
    }

    public string? NameOf(int column) => column < 0 ? null : Names[column];

    /// <summary>What a column holds in the <see cref="FirstRows"/>.</summary>
    public FirstCells Cells(int column)
    {
        if (!cells.ContainsKey(column))
            cells[column] = new(this, column);
        return cells[column];
    }

    /// <summary>Whether a column is R's row names or pandas' unnamed index.</summary>
    public bool HoldsRowNames(int column) =>
        (column == 0 && HasNames && Width > 1 && Keys[0].Length == 0) || ColumnNames.IsIndex(Names[column]);

    public bool Has(string key) => Find(key) >= 0;

    /// <summary>The first column with one of these keys, which are in order of preference; or -1.</summary>
    public int Find(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            int column = Array.IndexOf(Keys, key);
            while (Hidden.Contains(column))
                column = Array.IndexOf(Keys, key, column + 1);
            if (column >= 0)
                return column;
        }

        return -1;
    }
}
