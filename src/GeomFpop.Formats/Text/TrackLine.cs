namespace GeomFpop.Formats.Text;

/// <summary>The <c>track</c> and <c>browser</c> lines of genome browsers' formats.</summary>
internal static class TrackLine
{
    /// <summary>A table may have a column called "track" or "browser", so the first word alone is not enough.</summary>
    public static bool Is(ReadOnlySpan<byte> line) => IsTrack(line) || IsBrowser(line);

    /// <summary>The name that a track line gives, or null.</summary>
    public static string? Name(ReadOnlySpan<byte> line) =>
        IsTrack(line) && Setting(line, "name"u8) is { IsEmpty: false } name ? TextEncodings.Decode(name) : null;

    /// <summary>The value in <c>key=value</c> or <c>key="a value"</c>; empty if the key is absent.</summary>
    public static ReadOnlySpan<byte> Setting(ReadOnlySpan<byte> line, ReadOnlySpan<byte> key)
    {
        while (line.IndexOf((byte)'=') is >= 0 and int equals)
        {
            int keyStart = line[..equals].LastIndexOfAny(" \t"u8) + 1;
            ReadOnlySpan<byte> found = line[keyStart..equals];
            line = line[(equals + 1)..];
            bool quoted = line is [(byte)'"' or (byte)'\'', ..];
            int start = quoted ? 1 : 0;
            int length = quoted ? line[1..].IndexOf(line[0]) : line.IndexOfAny(" \t"u8);
            ReadOnlySpan<byte> value = length < 0 ? line[start..] : line.Slice(start, length);
            if (found.SequenceEqual(key))
                return value;
            line = line[(start + value.Length)..];
        }

        return default;
    }

    private static bool IsTrack(ReadOnlySpan<byte> line) =>
        (line.StartsWith("track "u8) || line.StartsWith("track\t"u8)) && line.Contains((byte)'=');

    private static bool IsBrowser(ReadOnlySpan<byte> line)
    {
        if (!line.StartsWith("browser "u8))
            return false;
        ReadOnlySpan<byte> command = line["browser "u8.Length..];
        return command.StartsWith("position "u8) || command.StartsWith("hide "u8) || command.StartsWith("pack "u8)
            || command.StartsWith("dense "u8) || command.StartsWith("full "u8) || command.StartsWith("squish "u8)
            || command.StartsWith("pix "u8);
    }
}
