namespace GeomFpop.Formats.Output.Writers;

/// <summary>Gives a table one column for each parameter that any of its results has.</summary>
/// <remarks>Every result is added first. Then <see cref="Headers"/> fixes the columns, and rows can be written.</remarks>
internal sealed class ParameterColumns
{
    /// <summary>The parameters in order of first appearance, each with its column of the table.</summary>
    private readonly OrderedDictionary<Key, int> columnOfKey = [];

    /// <summary>For each column of the table, its index among the parameters of the selected result, or -1.</summary>
    private int[] indexes = [];

    public void Add(SeriesResult result)
    {
        foreach (ParameterName parameter in result.Parameters)
        {
            // Two columns share one correlation, which is written under the earlier of them. A column's own is always 1.
            if (parameter.Name != "correlations" || result.Columns.Skip(parameter.Column + 1).Contains(parameter.Member))
                columnOfKey.TryAdd(Key.Of(result, parameter), -1);
        }
    }

    /// <param name="namesValueColumns">Whether each value column has its own, as in <c>sd_y1</c> and not just <c>sd</c>.</param>
    public List<string> Headers(bool namesValueColumns)
    {
        OrderedDictionary<Key, string> headers = [];
        HashSet<string> taken = [];
        for (int i = 0; i < columnOfKey.Count; i++)
        {
            Key key = columnOfKey.GetAt(i).Key;
            key = namesValueColumns ? key : key with { Column = null };
            if (!headers.ContainsKey(key))
                headers.Add(key, Unused(key.Header, taken));
            columnOfKey.SetAt(i, headers.IndexOf(key));
        }

        indexes = new int[headers.Count];
        return [.. headers.Values];
    }

    /// <summary>Prepares for the rows of one result.</summary>
    public void Select(SeriesResult result)
    {
        Array.Fill(indexes, -1);
        for (int i = 0; i < result.Parameters.Count; i++)
        {
            if (columnOfKey.TryGetValue(Key.Of(result, result.Parameters[i]), out int column))
                indexes[column] = i;
        }
    }

    public Cell Value(SeriesResult selected, SegmentResult segment, int column) =>
        indexes[column] < 0 ? double.NaN : SlopeUnit.Convert(selected, segment, indexes[column]);

    /// <summary>Users' names may hold underscores, so two parameters can spell one header. The later gets a number.</summary>
    private static string Unused(string header, HashSet<string> taken)
    {
        string unused = header;
        for (int number = 2; !taken.Add(unused); number++)
            unused = $"{header}_{number}";
        return unused;
    }

    /// <summary>Identifies a parameter across results, whose value columns may come in any order.</summary>
    private sealed record Key(string? Column, string Name, string? Member)
    {
        /// <summary>A list has a plural name, and one of its members the singular: <c>coefficient_y_lag_1</c>.</summary>
        public string Header => (Member is null ? Name : Name.TrimEnd('s'))
            + (Column is null ? "" : $"_{Column}")
            + (Member is null ? "" : $"_{Member.Replace(' ', '_')}");

        public static Key Of(SeriesResult result, ParameterName parameter) =>
            new(result.Columns[parameter.Column], parameter.Name, parameter.Member);
    }
}
