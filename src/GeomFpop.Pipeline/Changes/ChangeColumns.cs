using GeomFpop.Formats.Output;

namespace GeomFpop.Pipeline.Changes;

/// <summary>The columns of a table that has a row for each change.</summary>
/// <remarks>Every result is added first, since a column that no change needs is left out.</remarks>
/// <param name="start">Makes the cell of a change's position.</param>
/// <param name="endOfInterval">Makes the cell of one end of its interval, given the change's position and that end.</param>
internal sealed class ChangeColumns(PositionCell start, Func<SeriesResult, double, double, Cell> endOfInterval)
{
    private readonly Column[] columns =
    [
        new("sample", (r, _) => r.Sample) { IsOptionalInTerminal = true },
        new("chromosome", (r, _) => r.Chromosome) { IsOptional = true },
        new("setting", (r, _) => r.Setting) { IsOptional = true },
        new("method", (r, _) => r.Setting is null ? null : r.Method) { IsOptional = true },
        new("penalty", (r, _) => r.Setting is null ? null : r.Penalty) { IsOptional = true },
        new("start", (r, c) => start(r, c.Segment.Start)),
        new("earliest", (r, c) => c.Segment.Interval is { } i ? endOfInterval(r, c.Segment.Start, i.Start) : default)
        {
            IsOptional = true,
        },
        new("latest", (r, c) => c.Segment.Interval is { } i ? endOfInterval(r, c.Segment.Start, i.End) : default)
        {
            IsOptional = true,
        },
        new("column", (_, c) => c.Column) { IsOptionalInTerminal = true },
        new("what", (_, c) => c.What),
        new("before", (_, c) => c.Before),
        new("after", (_, c) => c.After),
        new("size", (_, c) => c.Size),
        new("percent", (_, c) => c.Percent),
        new("changepoint", (_, c) => c.Segment.From) { IsOptionalInTerminal = true },
        new("unit", (_, c) => c.Unit) { IsOptional = true },
        new("also", (_, c) => c.Also) { IsOptional = true },
    ];

    /// <summary>The optional columns that some change has a cell in, or that people need to tell the changes apart.</summary>
    private readonly HashSet<string> needed = [];
    private string? firstSample;

    /// <summary>Whether the table must fit a terminal.</summary>
    public bool IsForTerminal { get; init; }

    public void Add(SeriesResult result, IEnumerable<ListedChange> changes)
    {
        firstSample ??= result.Sample;
        if (result.Sample != firstSample)
            needed.Add("sample");
        if (result.Columns.Count > 1)
            needed.Add("column");
        if (result.Confidence is not null)
            needed.UnionWith(["earliest", "latest"]);
        foreach (ListedChange change in changes)
        {
            foreach (Column column in columns)
            {
                if (column.IsOptional && column.Value(result, change).Kind != CellKind.Missing)
                    needed.Add(column.Name);
            }
        }
    }

    /// <param name="results">Those that were added.</param>
    /// <param name="changesOf">Gives the changes of a result that were added with it.</param>
    /// <param name="open">Makes the table, given the names of its columns.</param>
    public void Write(
        IEnumerable<SeriesResult> results, Func<SeriesResult, IEnumerable<ListedChange>> changesOf,
        Func<IReadOnlyList<string>, TableWriter> open)
    {
        Column[] shown = Array.FindAll(columns, column =>
            needed.Contains(column.Name) || !(column.IsOptional || (column.IsOptionalInTerminal && IsForTerminal)));
        using TableWriter table = open(Array.ConvertAll(shown, column => column.Name));
        foreach (SeriesResult result in results)
        {
            foreach (ListedChange change in changesOf(result))
                table.Write(Array.ConvertAll(shown, column => column.Value(result, change)));
        }

        table.Complete();
    }

    private sealed record Column(string Name, Func<SeriesResult, ListedChange, Cell> Value)
    {
        /// <summary>Whether it is left out when no change has a cell in it.</summary>
        public bool IsOptional { get; init; }

        /// <summary>Whether a terminal's table leaves it out unless it is needed.</summary>
        public bool IsOptionalInTerminal { get; init; }
    }
}
