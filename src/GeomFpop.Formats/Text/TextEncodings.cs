using System.Text;
using System.Text.Unicode;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Text;

/// <summary>Brings text to UTF-8, which is what the parsers read.</summary>
internal static class TextEncodings
{
    private static ReadOnlySpan<byte> BigEndianUtf32Mark => [0, 0, 0xfe, 0xff];

    /// <summary>The encoding of that name, or null. The names that Python users know are accepted too.</summary>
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

    /// <summary>What the file says of itself comes before the option, so that a folder may mix encodings.</summary>
    public static Stream ToUtf8(PeekedStream stream, string? encodingName)
    {
        Encoding? encoding = FromFirstBytes(stream.Start);
        if (encoding is null && encodingName is not null)
            encoding = Named(encodingName);
        return encoding is null or UTF8Encoding ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    /// <summary>Decodes a name. What is not UTF-8 is taken to be Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        Utf8.IsValid(text) ? Encoding.UTF8.GetString(text) : DecodeWindows1252(text);

    /// <summary>The encoding that a byte-order mark shows, or that the zero bytes of ASCII text in UTF-16 show.</summary>
    private static Encoding? FromFirstBytes(ReadOnlySpan<byte> start)
    {
        // UTF-32 is tested first, since its mark starts with that of UTF-16.
        if (start.StartsWith(Encoding.UTF32.Preamble))
            return Encoding.UTF32;
        if (start.StartsWith(BigEndianUtf32Mark))
            return new UTF32Encoding(bigEndian: true, byteOrderMark: false);
        if (start.StartsWith(Encoding.Unicode.Preamble) || HasZeroAfterEachCharacter(start))
            return Encoding.Unicode;
        if (start.StartsWith(Encoding.BigEndianUnicode.Preamble) || HasZeroBeforeEachCharacter(start))
            return Encoding.BigEndianUnicode;
        return start.StartsWith(Characters.ByteOrderMark) ? Encoding.UTF8 : null;
    }

    private static bool HasZeroAfterEachCharacter(ReadOnlySpan<byte> start) => start is [not 0, 0, not 0, 0, not 0, 0, ..];

    private static bool HasZeroBeforeEachCharacter(ReadOnlySpan<byte> start) => start is [0, not 0, 0, not 0, 0, not 0, ..];

    private static string DecodeWindows1252(ReadOnlySpan<byte> text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text);
}
