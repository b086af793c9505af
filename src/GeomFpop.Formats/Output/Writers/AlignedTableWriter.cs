using System.Globalization;
using System.Text;

namespace GeomFpop.Formats.Output.Writers;

/// <summary>Lines columns up for a terminal: text to the left, and numbers to the right and rounded to six digits.</summary>
internal sealed class AlignedTableWriter : TableWriter
{
    /// <summary>Widths are taken from this many cells at a time, which bounds the memory of a huge table.</summary>
    private const int MaxHeldCells = 200_000;

    private readonly TextWriter output;
    private readonly List<string[]> heldRows = [];
    private readonly int[] widths;
    private readonly bool[] isNumeric;

    public AlignedTableWriter(TextWriter output, IReadOnlyList<string> columns)
    {
        this.output = output;
        widths = new int[columns.Count];
        isNumeric = new bool[columns.Count];
        Write([.. columns]);
    }

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        string[] texts = new string[row.Length];
        for (int i = 0; i < row.Length; i++)
        {
            texts[i] = row[i].Kind == CellKind.Real ? Rounded(row[i].Number) : UserText.Printable(row[i].ToString());
            widths[i] = Math.Max(widths[i], texts[i].Length);
            isNumeric[i] |= row[i].IsNumber;
        }

        heldRows.Add(texts);
        if (heldRows.Count * widths.Length >= MaxHeldCells)
            Complete();
    }

    public override void Complete()
    {
        var line = new StringBuilder();
        foreach (string[] row in heldRows)
        {
            line.Clear();
            for (int i = 0; i < row.Length; i++)
                line.Append(isNumeric[i] ? row[i].PadLeft(widths[i]) : row[i].PadRight(widths[i])).Append("  ");
            output.WriteLine(line.ToString().TrimEnd());
        }

        heldRows.Clear();
        output.Flush();
    }

    /// <summary>Large numbers keep all their whole digits, so that they need no exponent.</summary>
    private static string Rounded(double number) =>
        number.ToString(Math.Abs(number) is >= 1e5 and < 1e15 ? "F0" : "g6", CultureInfo.InvariantCulture);
}
