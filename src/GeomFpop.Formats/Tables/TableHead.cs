namespace GeomFpop.Formats.Tables;

/// <summary>What a table's columns are called, and where its rows start.</summary>
/// <param name="Names">One for each column, and no two the same. A column without a name is called after its number.</param>
/// <param name="Keys">The names as roles are looked up: see <see cref="ColumnNames.Key"/>. Empty where there is no name.</param>
/// <param name="Above">The lines above the first row.</param>
internal sealed record TableHead(string[] Names, string[] Keys, long Above)
{
    public bool HasNames { get; init; } = true;

    /// <summary>The first rows.</summary>
    public List<Preview.Row> Rows { get; init; } = [];

    public int Width => Names.Length;

    /// <summary>Finds the head of a table that stands at its start.</summary>
    public static TableHead Of(Reading reading, TableRows rows) =>
        rows.Names is { } names ? Of(names, above: 0) : new HeaderFinder(reading, rows, new Preview(rows)).Find();

    public static TableHead Of(IReadOnlyList<string> typed, long above)
    {
        string[] names = new string[typed.Count], keys = new string[typed.Count];
        Dictionary<string, int> uses = [];
        for (int i = 0; i < names.Length; i++)
        {
            keys[i] = ColumnNames.Key(typed[i]);
            string name = names[i] = typed[i].Length == 0 ? $"column {i + 1}" : typed[i];
            while (!uses.TryAdd(names[i], 1))
                names[i] = $"{name} ({++uses[name]})";
        }

        return new(names, keys, above);
    }

    public string? NameOf(int column) => column < 0 ? null : Names[column];

    /// <summary>The first column with one of these keys, which are in order of preference; or -1.</summary>
    public int Find(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            if (Array.IndexOf(Keys, key) is >= 0 and int column)
                return column;
        }

        return -1;
    }
}
