using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Tables;

/// <summary>What a table's columns are called, and where its rows start.</summary>
/// <param name="Names">One for each column, and no two the same. A column without a name is called after its number.</param>
/// <param name="Keys">The names as roles are looked up: see <see cref="ColumnNames.Key"/>. Empty where there is no name.</param>
/// <param name="LinesAbove">The number of lines above the first row of data.</param>
internal sealed record TableHead(string[] Names, string[] Keys, long LinesAbove)
{
    public bool HasNames { get; init; } = true;

    /// <summary>The first rows of data, from which a format without a header can be recognised.</summary>
    public List<PreviewRow> FirstRows { get; init; } = [];

    public int Width => Names.Length;

    /// <summary>Finds the head of a table, reading on from its current row.</summary>
    public static TableHead Read(ReadContext context, TableRows rows) =>
        rows.Names is { } names ? Of(names, linesAbove: 0) : new HeaderFinder(context, rows, new TablePreview(rows)).Find();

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

    public bool Has(string key) => Find(key) >= 0;

    /// <summary>The first column with one of these keys, which are in order of preference; or -1.</summary>
    public int Find(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            int column = Array.IndexOf(Keys, key);
            if (column >= 0)
                return column;
        }

        return -1;
    }
}
