using System.Buffers;
using System.Text.Unicode;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Text;

/// <summary>An input's lines as UTF-8 bytes, whatever its packing, encoding and line ends.</summary>
internal sealed class TextInput(Reading reading, PeekedStream opened) : IDisposable
{
    /// <summary>This many bytes can be read past the end of <see cref="Block"/>, so that a scan may load whole vectors.</summary>
    public const int Padding = 64;

    /// <summary>Small enough to stay in the second-level cache between the read and the parse.</summary>
    private const int FirstBuffer = 128 << 10;

    private Stream stream = TextEncodings.ToUtf8(opened, reading.Options.Encoding);
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(FirstBuffer);

    // The buffer holds lines that were taken, whole lines from position to linesEnd, then the start of a line up to filled.
    private int position, linesEnd, filled, textStart;
    private bool ended, holdsStart = true, unterminated, warnedOfEncoding;

    /// <summary>How many lines have been taken: the number of the latest one.</summary>
    public long Line { get; private set; }

    /// <summary>Whether the latest line was the input's last, and had no line end.</summary>
    public bool EndedMidLine => unterminated && position == linesEnd;

    /// <summary>The next whole lines, each with its line end; empty at the end of the input.</summary>
    public ReadOnlySpan<byte> Block => position < linesEnd || Fill() ? buffer.AsSpan(position, linesEnd - position) : default;

    /// <summary>Takes lines from the start of <see cref="Block"/>.</summary>
    public void Advance(int bytes, int lines)
    {
        position += bytes;
        Line += lines;
    }

    /// <summary>Takes a line, without its end. It stays valid until the next one is taken.</summary>
    public bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> block = Block;
        int length = block.IndexOfAny((byte)'\n', (byte)'\r');
        line = block[..Math.Max(length, 0)];
        if (length >= 0)
            Advance(length + (block[length..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1), 1);
        return length >= 0;
    }

    /// <summary>Goes back to just after a line; to the start, for line 0.</summary>
    public void Rewind(long line)
    {
        if (!holdsStart)
        {
            stream.Dispose();
            stream = TextEncodings.ToUtf8(PeekedStream.Open(reading.Source), reading.Options.Encoding);
            (linesEnd, filled, textStart, ended, holdsStart, unterminated) = (0, 0, 0, false, true, false);
        }

        (position, Line) = (textStart, 0);
        while (Line < line && TryReadLine(out _))
        {
        }
    }

    /// <summary>Decodes a name that will be shown, and says so if its encoding had to be guessed.</summary>
    public string Decode(ReadOnlySpan<byte> name)
    {
        if (!warnedOfEncoding && !Utf8.IsValid(name))
        {
            warnedOfEncoding = true;
            reading.Note(
                NoteKind.Note, "the text is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.");
        }

        return TextEncodings.Decode(name);
    }

    public InputException LineTooLong(long line) => reading.ErrorAt(line,
        $"the line is longer than {Limits.LineBytes >> 20} MiB, the limit. A series runs down a column, "
            + "with one row on each line.");

    public void Dispose()
    {
        stream.Dispose();
        if (buffer.Length > 0)
            ArrayPool<byte>.Shared.Return(buffer);
        (buffer, position, linesEnd, ended) = ([], 0, 0, true);
    }

    private bool Fill()
    {
        while (!ended && position == linesEnd)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            MakeRoom();
            int wanted = Math.Min(buffer.Length - Padding - 1, Limits.LineBytes + 2) - filled;
            int read = stream.ReadAtLeast(buffer.AsSpan(filled, wanted), wanted, throwOnEndOfStream: false);
            if (holdsStart && filled == 0 && buffer.AsSpan(0, read) is [0xef, 0xbb, 0xbf, ..])
                position = textStart = 3;
            filled += read;
            ended = read < wanted;
            if (ended)
                EndLastLine();

            // A carriage return at the very end may be the first half of a line end, so it waits for what follows.
            Span<byte> text = buffer.AsSpan(position, filled - position);
            linesEnd = position + 1 + (!ended && text[^1] == '\r' ? text[..^1] : text).LastIndexOfAny((byte)'\n', (byte)'\r');
        }

        return position < linesEnd;
    }

    private void MakeRoom()
    {
        int kept = filled - position;
        if (kept > Limits.LineBytes + 1)
            throw LineTooLong(Line + 1);
        byte[] next = kept > buffer.Length / 2 ? ArrayPool<byte>.Shared.Rent(2 * buffer.Length) : buffer;
        buffer.AsSpan(position, kept).CopyTo(next);
        if (next != buffer)
            ArrayPool<byte>.Shared.Return(buffer);
        holdsStart &= position == textStart;
        (buffer, position, linesEnd, textStart, filled) = (next, 0, 0, 0, kept);
    }

    private void EndLastLine()
    {
        // DOS programs end a file with Ctrl-Z.
        if (filled > position && buffer[filled - 1] == 0x1a)
            filled--;
        unterminated = filled > position && buffer[filled - 1] is not ((byte)'\n' or (byte)'\r');
        if (unterminated)
            buffer[filled++] = (byte)'\n';
    }
}
