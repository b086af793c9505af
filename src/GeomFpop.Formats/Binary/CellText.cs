using System.Globalization;
using System.Text;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Binary;

/// <summary>Spells typed cells as a clean text file would. Each result is valid until the next is asked for.</summary>
internal sealed class CellText
{
    private byte[] buffer = new byte[64];

    public ReadOnlySpan<byte> Of(double number) => Of(number, format: null);

    public ReadOnlySpan<byte> Of(DateTime moment) => Of(moment, "O");

    public ReadOnlySpan<byte> Of(TimeSpan time)
    {
        string sign = time.Ticks < 0 ? "-" : "";
        long hours = Math.Abs((long)time.TotalHours);
        return Of(string.Create(CultureInfo.InvariantCulture, $"{sign}{hours:00}:{time:mm\\:ss\\.ffffff}"));
    }

    public ReadOnlySpan<byte> Of(ReadOnlySpan<char> text)
    {
        // A char takes at most three bytes.
        if (buffer.Length < 3L * text.Length)
            buffer = new byte[Encoding.UTF8.GetMaxByteCount(text.Length)];
        return CellSplitter.Trim(buffer.AsSpan(0, Encoding.UTF8.GetBytes(text, buffer)));
    }

    public ReadOnlySpan<byte> Of<T>(T value, string? format)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(buffer, out int length, format, CultureInfo.InvariantCulture);
        return buffer.AsSpan(0, length);
    }
}
