using System.Text;
using System.Text.Unicode;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Text;

/// <summary>Brings text to UTF-8, which is what the parsers read.</summary>
internal static class TextEncodings
{
    /// <summary>The encoding of that name, or null.</summary>
    public static Encoding? Named(string name)
    {
        name = name.ToLowerInvariant() switch
        {
            "utf8" or "utf-8-sig" => "utf-8",
            "utf16" => "utf-16",
            "latin-1" => "latin1",
            ['c', 'p', '1', '2', '5', var last] => $"windows-125{last}",
            _ => name,
        };
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>UTF-16 and UTF-32 as the first bytes show them, with a byte-order mark or without; otherwise null.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> start) => start switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, not 0, 0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>What the file says of itself comes before the option, so that a folder may mix encodings.</summary>
    public static Stream ToUtf8(PeekedStream stream, string? named)
    {
        Encoding? encoding = Wide(stream.Start)
            ?? (named is null || stream.Start is [0xef, 0xbb, 0xbf, ..] ? null : Named(named));
        return encoding is null or UTF8Encoding ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    /// <summary>Decodes a name. What is not UTF-8 is taken to be Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8.GetString(text) : DecodeLegacy(text);

    private static string DecodeLegacy(ReadOnlySpan<byte> text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text);
}
