using System.Buffers;
using System.Text.Unicode;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Text;

/// <summary>An input's lines as UTF-8 bytes, whatever its compression, encoding and line ends.</summary>
internal sealed class TextInput(ReadContext context, PeekedStream opened) : IDisposable
{
    /// <summary>This many bytes can be read past the end of <see cref="Block"/>, so that a scan may load whole vectors.</summary>
    public const int Padding = 64;

    /// <summary>The buffer is small enough to stay in the second-level cache between the read and the parse.</summary>
    private const int FirstBufferBytes = 128 << 10;

    private Stream stream = TextEncodings.ToUtf8(opened, context.Options.Encoding);
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(FirstBufferBytes);

    // The buffer holds the lines that were taken, from textStart (after any byte-order mark) to position. Whole lines follow
    // up to linesEnd, and then the start of a line up to filled.
    private int textStart;
    private int position;
    private int linesEnd;
    private int filled;

    /// <summary>Whether the buffer still holds the start of the input, so that rewinding need not open it again.</summary>
    private bool holdsFirstLine = true;
    private bool streamEnded;
    private bool lacksLastLineEnd;
    private bool warnedOfEncoding;
    private int leastBufferBytes;

    /// <summary>How many lines have been taken: the number of the latest one.</summary>
    public long Line { get; private set; }

    /// <summary>Whether the latest line was the input's last, and had no line end.</summary>
    public bool EndedMidLine => lacksLastLineEnd && position == linesEnd;

    /// <summary>The next whole lines, each with its line end. It is empty at the end of the input.</summary>
    public ReadOnlySpan<byte> Block => position < linesEnd || Fill() ? buffer.AsSpan(position, linesEnd - position) : default;

    /// <summary>The same lines, for other threads. Ask for <see cref="Block"/> first.</summary>
    public ReadOnlyMemory<byte> BlockAsMemory => buffer.AsMemory(position, linesEnd - position);

    /// <summary>Makes the blocks after this one about so long.</summary>
    public void ReadAtLeast(int bytes) => leastBufferBytes = bytes;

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

    /// <summary>Goes back to just after a line. Line 0 stands for the start.</summary>
    public void Rewind(long line)
    {
        if (!holdsFirstLine)
        {
            stream.Dispose();
            stream = TextEncodings.ToUtf8(PeekedStream.Open(context.Source), context.Options.Encoding);
            textStart = 0;
            linesEnd = 0;
            filled = 0;
            holdsFirstLine = true;
            streamEnded = false;
            lacksLastLineEnd = false;
        }

        position = textStart;
        Line = 0;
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
            context.Note("the text is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.");
        }

        return TextEncodings.Decode(name);
    }

    public void Dispose()
    {
        stream.Dispose();
        if (buffer.Length > 0)
            ArrayPool<byte>.Shared.Return(buffer);
        buffer = [];
        position = 0;
        linesEnd = 0;
        streamEnded = true;
    }

    /// <summary>Reads until the buffer holds a whole line. Returns false at the end of the input.</summary>
    private bool Fill()
    {
        while (!streamEnded && position == linesEnd)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            MakeRoom();

            // One byte stays free, for the line end that the last line may lack. The longest line needs two for its own.
            int wanted = Math.Min(buffer.Length - Padding - 1, Limits.LineBytes + 2) - filled;
            int read = stream.ReadAtLeast(buffer.AsSpan(filled, wanted), wanted, throwOnEndOfStream: false);
            if (holdsFirstLine && filled == 0 && buffer.AsSpan(0, read).StartsWith(Characters.ByteOrderMark))
            {
                textStart = Characters.ByteOrderMark.Length;
                position = textStart;
            }

            filled += read;
            streamEnded = read < wanted;
            if (streamEnded)
                EndLastLine();

            // A carriage return at the very end may be the first half of a line end, so it waits for what follows.
            Span<byte> text = buffer.AsSpan(position, filled - position);
            if (!streamEnded && text[^1] == '\r')
                text = text[..^1];
            linesEnd = position + text.LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        }

        return position < linesEnd;
    }

    /// <summary>Moves the unfinished line to the start of the buffer, which is doubled if that line fills half of it.</summary>
    private void MakeRoom()
    {
        int kept = filled - position;
        if (kept > Limits.LineBytes + 1)
        {
            throw context.ErrorAt(Line + 1, $"the line is longer than {Limits.LineBytes >> 20} MiB, the limit. "
                + "A series runs down a column, with one row on each line.");
        }

        int bytes = Math.Max(leastBufferBytes, kept > buffer.Length / 2 ? 2 * buffer.Length : buffer.Length);
        byte[] next = bytes > buffer.Length ? ArrayPool<byte>.Shared.Rent(bytes) : buffer;
        buffer.AsSpan(position, kept).CopyTo(next);
        if (next != buffer)
            ArrayPool<byte>.Shared.Return(buffer);
        holdsFirstLine &= position == textStart;
        buffer = next;
        textStart = 0;
        position = 0;
        linesEnd = 0;
        filled = kept;
    }

    private void EndLastLine()
    {
        if (filled > position && buffer[filled - 1] == Characters.ControlZ)
            filled--;
        lacksLastLineEnd = filled > position && buffer[filled - 1] is not ((byte)'\n' or (byte)'\r');
        if (lacksLastLineEnd)
            buffer[filled++] = (byte)'\n';
    }
}
