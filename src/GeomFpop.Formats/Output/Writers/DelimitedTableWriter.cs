using System.Text;

namespace GeomFpop.Formats.Output.Writers;

/// <summary>Writes CSV and TSV, quoted as in RFC 4180. A missing cell is empty.</summary>
internal sealed class DelimitedTableWriter : TableWriter
{
    private readonly TextWriter output;
    private readonly char delimiter;
    private readonly StringBuilder line = new();

    /// <summary>Each column's latest cell and its text. Most cells repeat the one above, and formatting is slow.</summary>
    private readonly Cell[] cells;
    private readonly string?[] texts;

    public DelimitedTableWriter(TextWriter output, IReadOnlyList<string> columns, char delimiter)
    {
        this.output = output;
        this.delimiter = delimiter;
        cells = new Cell[columns.Count];
        texts = new string?[columns.Count];
        Write([.. columns]);
    }

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        line.Clear();
        for (int i = 0; i < row.Length; i++)
        {
            if (!AreSame(row[i], cells[i]))
            {
                cells[i] = row[i];
                texts[i] = row[i].Text is { } text ? Quoted(UserText.EscapeFormula(text)) : row[i].ToString();
            }

            line.Append(texts[i]).Append(i + 1 < row.Length ? delimiter : '\n');
        }

        output.Write(line);
    }

    public override void Complete() => output.Flush();

    /// <summary>Numbers are compared as bits, since zero equals negative zero but is written differently.</summary>
    private static bool AreSame(in Cell a, in Cell b) => a.Kind == b.Kind && a.Text == b.Text
        && BitConverter.DoubleToInt64Bits(a.Number) == BitConverter.DoubleToInt64Bits(b.Number);

    // A spreadsheet may split a CSV file at semicolons or tabs, which would start a cell in the middle of a name.
    private string Quoted(string text) =>
        text.AsSpan().ContainsAny(delimiter == ',' ? "\"\r\n\t,;" : "\"\r\n\t")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
}
