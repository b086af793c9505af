using System.Globalization;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Changes;

/// <summary>Draws a series and its changes for a terminal, in Braille characters of two by four dots.</summary>
internal sealed class TextPlot(SeriesResult result, SampleSeries rows, int width)
{
    private const int MostColumns = 4;
    private const int LabelWidth = 10;
    private const char NoDots = '\u2800';

    /// <summary>The bit of each dot in a Braille character, by row and then column.</summary>
    private static readonly int[,] DotBits = { { 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 } };

    private int Cells => width - LabelWidth - 2;

    public IEnumerable<string> Lines()
    {
        bool[] hasChange = new bool[Cells];
        foreach (SegmentResult segment in result.Segments.Skip(1))
            hasChange[DotColumn(segment.From) / 2] = true;
        int columns = Math.Min(result.Columns.Count, MostColumns);
        for (int column = 0; column < columns; column++)
        {
            yield return $"{ChangeList.NameOf(result)}: {UserText.Printable(result.Columns[column])}";
            foreach (string line in Panel(rows.Values[column].ToArray(), height: columns == 1 ? 8 : 4, hasChange))
                yield return line;
        }

        yield return $"{"",LabelWidth} └{string.Concat(hasChange.Select(change => change ? '┴' : '─'))}";
        string first = result.Shown(PositionOf(0)).ToString(), last = result.Shown(PositionOf(rows.Length - 1)).ToString();
        yield return $"{"",LabelWidth}  {first} {last.PadLeft(Math.Max(0, Cells - first.Length - 1))}";
        if (columns < result.Columns.Count)
            yield return $"{result.Columns.Count - columns:N0} more columns are not drawn.";
    }

    /// <summary>The two ends of the axis get as many digits as it takes to tell them apart.</summary>
    private static string Label(double value, double range)
    {
        double digits = 2 + Math.Ceiling(Math.Log10(Math.Abs(value) / range));
        bool isWhole = Math.Abs(value) is >= 100 and < 1e9 && range >= 10;
        return value.ToString(isWhole ? "F0" : $"g{(digits > 3 ? Math.Min(digits, 8) : 3)}", CultureInfo.InvariantCulture);
    }

    private IEnumerable<string> Panel(double[] values, int height, bool[] hasChange)
    {
        double[] present = Array.FindAll(values, double.IsFinite);
        if (present.Length == 0)
            yield break;
        (double low, double high) = PlotRange.Of(present);
        int[,] dots = new int[height, Cells];
        for (int row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]))
                continue;
            double depth = high > low ? Math.Clamp((high - values[row]) / (high - low), 0, 1) : 0.5;
            int x = DotColumn(row), y = (int)Math.Round(depth * (4 * height - 1));
            dots[y / 4, x / 2] |= DotBits[y % 4, x % 2];
        }

        for (int line = 0; line < height; line++)
        {
            string label = line == 0 ? Label(high, high - low) : line == height - 1 ? Label(low, high - low) : "";
            IEnumerable<char> cells = hasChange.Select((change, x) =>
                dots[line, x] != 0 ? (char)(NoDots + dots[line, x]) : change ? '│' : ' ');
            yield return $"{label,LabelWidth} {(label.Length > 0 ? '┤' : '│')}{string.Concat(cells)}".TrimEnd();
        }
    }

    private double PositionOf(int row) => rows.Positions?[row] ?? row + 1;

    private int DotColumn(int row)
    {
        double length = PositionOf(rows.Length - 1) - PositionOf(0);
        return length > 0 ? (int)Math.Round(Math.Clamp((PositionOf(row) - PositionOf(0)) / length, 0, 1) * (2 * Cells - 1)) : 0;
    }
}
