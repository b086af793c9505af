namespace GeomFpop.Formats;

/// <summary>Where the cells of one column came from, so that a fault found later can name its place.</summary>
/// <param name="Input">The input's name.</param>
/// <param name="Column">The column's name in that input.</param>
/// <param name="Unit">What the input counts in: "line" or "row".</param>
/// <param name="Lines">The line of each row.</param>
internal sealed record CellOrigins(string Input, string Column, string Unit, LineMap Lines)
{
    public string Locate(int row) => Place(Input, Unit, Lines[row], Column);

    public static string Place(string input, string unit, long line, string column) =>
        $"{UserText.Printable(input)}, {unit} {line}, column {UserText.Quote(column)}";
}

/// <summary>The line of each row of a series, kept as runs of consecutive lines: a sorted file needs just one.</summary>
internal sealed class LineMap
{
    public List<int> RunRows { get; } = [];

    public List<long> RunLines { get; } = [];

    public long this[int row]
    {
        get
        {
            int run = RunRows.BinarySearch(row);
            run = run < 0 ? ~run - 1 : run;
            return RunLines[run] + (row - RunRows[run]);
        }
    }

    /// <summary>Says that a row is on a line, and the rows after it on the lines after that. Rows must come in order.</summary>
    public void Add(int row, long line)
    {
        if (RunRows.Count > 0 && line - RunLines[^1] == row - RunRows[^1])
            return;
        RunRows.Add(row);
        RunLines.Add(line);
    }
}
