using System.Text;

namespace GeomFpop.Formats.Text;

/// <summary>The spellings of a missing value that <c>--missing</c> adds. A number matches however it is written.</summary>
internal sealed class MissingOption
{
    /// <summary>
    /// A reader stores this for a cell that one of the words makes missing. <see cref="Samples.MissingCells"/> counts such cells,
    /// and turns them into NaN.
    /// </summary>
    public const double Mark = double.NegativeInfinity;

    private readonly List<byte[]> words = [];

    public MissingOption(string? list)
    {
        foreach (string item in (list ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            byte[] text = Encoding.UTF8.GetBytes(item);
            if (FormattedNumber.TryParse(text, DecimalMark.Point, out double number))
                Numbers.Add(number);
            else
                words.Add(text);
        }
    }

    public static MissingOption None { get; } = new(list: null);

    public List<double> Numbers { get; } = [];

    /// <summary>Whether a trimmed cell is one of the words. Infinity matches under either sign and in any spelling.</summary>
    public bool HasWord(ReadOnlySpan<byte> cell)
    {
        foreach (byte[] word in words)
        {
            bool bothAreInfinite = FormattedNumber.IsInfinite(word) && FormattedNumber.IsInfinite(cell);
            if (bothAreInfinite || cell.SequenceEqual(word) || Ascii.EqualsIgnoreCase(cell, word))
                return true;
        }

        return false;
    }
}
