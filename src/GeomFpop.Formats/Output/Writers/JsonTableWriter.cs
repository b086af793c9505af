namespace GeomFpop.Formats.Output.Writers;

/// <summary>Writes a JSON object on a line for each row, with a field for each column.</summary>
internal sealed class JsonTableWriter(TextWriter output, IReadOnlyList<string> columns) : TableWriter
{
    public override void Write(params ReadOnlySpan<Cell> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            output.Write(i == 0 ? '{' : ',');
            WriteValue(output, columns[i]);
            output.Write(':');
            WriteValue(output, row[i]);
        }

        output.WriteLine('}');
    }

    public override void Complete() => output.Flush();

    /// <summary>Writes a cell as a JSON value. JSON has no infinity, so that is null, like a missing cell.</summary>
    public static void WriteValue(TextWriter output, Cell cell)
    {
        if (cell.Kind == CellKind.Missing || !double.IsFinite(cell.Number))
        {
            output.Write("null");
        }
        else if (cell.IsNumber || cell.Kind == CellKind.Flag)
        {
            output.Write(cell.ToString());
        }
        else
        {
            // System.Text.Json takes longer to load than a small run takes. The escapes that Printable writes are valid JSON.
            string text = cell.ToString().Replace(@"\", @"\\", StringComparison.Ordinal)
                .Replace("\"", "\\\"", StringComparison.Ordinal);
            output.Write('"');
            output.Write(UserText.Printable(text));
            output.Write('"');
        }
    }
}
