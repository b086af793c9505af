namespace GeomFpop.Formats.Samples;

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
