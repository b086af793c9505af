namespace GeomFpop.Formats.Output.Writers;

/// <summary>Writes CSV and TSV, quoted as in RFC 4180. A missing cell is empty.</summary>
internal sealed class DelimitedTableWriter : TableWriter
{
    private readonly TextWriter output;
    private readonly char delimiter;

    public DelimitedTableWriter(TextWriter output, IReadOnlyList<string> columns, char delimiter)
    {
        this.output = output;
        this.delimiter = delimiter;
        Write([.. columns]);
    }

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            if (i > 0)
                output.Write(delimiter);
            output.Write(row[i].Text is { } text ? Quoted(UserText.EscapeFormula(text)) : row[i].ToString());
        }

        output.WriteLine();
    }

    public override void Complete() => output.Flush();

    // A spreadsheet may split a CSV file at semicolons or tabs, which would start a cell in the middle of a name.
    private string Quoted(string text) =>
        text.AsSpan().ContainsAny(delimiter == ',' ? "\"\r\n\t,;" : "\"\r\n\t")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
}
