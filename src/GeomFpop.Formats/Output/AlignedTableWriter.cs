using System.Globalization;
using System.Text;

namespace GeomFpop.Formats.Output;

/// <summary>Columns lined up for a terminal: text to the left, numbers to the right and rounded to six digits.</summary>
internal sealed class AlignedTableWriter : TableWriter
{
    /// <summary>Widths are taken from this many cells at a time, which bounds the memory of a huge table.</summary>
    private const int HeldCells = 200_000;

    private readonly TextWriter output;
    private readonly List<string[]> held = [];
    private readonly int[] widths;
    private readonly bool[] numeric;

    public AlignedTableWriter(TextWriter output, IReadOnlyList<string> columns)
    {
        this.output = output;
        widths = new int[columns.Count];
        numeric = new bool[columns.Count];
        Write([.. columns]);
    }

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        string[] texts = new string[row.Length];
        for (int i = 0; i < row.Length; i++)
        {
            texts[i] = row[i].Kind == CellKind.Real ? Rounded(row[i].Number) : UserText.Printable(row[i].ToString());
            widths[i] = Math.Max(widths[i], texts[i].Length);
            numeric[i] |= row[i].IsNumber;
        }

        held.Add(texts);
        if (held.Count * widths.Length >= HeldCells)
            Complete();
    }

    public override void Complete()
    {
        var line = new StringBuilder();
        foreach (string[] row in held)
        {
            line.Clear();
            for (int i = 0; i < row.Length; i++)
                line.Append(numeric[i] ? row[i].PadLeft(widths[i]) : row[i].PadRight(widths[i])).Append("  ");
            output.WriteLine(line.ToString().TrimEnd());
        }

        held.Clear();
        output.Flush();
    }

    private static string Rounded(double number) =>
        number.ToString(Math.Abs(number) is >= 1e5 and < 1e15 ? "F0" : "g6", CultureInfo.InvariantCulture);
}
