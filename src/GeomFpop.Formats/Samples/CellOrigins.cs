namespace GeomFpop.Formats.Samples;

/// <summary>Where the cells of one column came from, so that an error found later can name its place.</summary>
/// <param name="Input">The input's name.</param>
/// <param name="Column">The column's name in that input.</param>
/// <param name="LineWord">What messages call a line of the input: "line" or "row".</param>
/// <param name="Lines">The line of each row.</param>
internal sealed record CellOrigins(string Input, string Column, string LineWord, LineMap Lines)
{
    /// <summary>Names a row's cell for a message: "a.tsv, line 7, column 'depth'".</summary>
    public string Locate(int row) => Place(Input, LineWord, Lines[row], Column);

    public static string Place(string input, string lineWord, long line, string column) =>
        $"{UserText.Printable(input)}, {lineWord} {line}, column {UserText.Quote(column)}";
}
