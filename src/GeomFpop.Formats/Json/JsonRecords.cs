using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Json;

/// <summary>
/// Cuts JSON lines, or a JSON array, into its records, so that a file of any size is parsed one record at a time.
/// </summary>
/// <remarks>It only matches brackets and quotes. The parser checks all that lies between them.</remarks>
internal sealed class JsonRecords(ReadContext context, Stream stream) : IDisposable
{
    public const string Shapes = "Give an array of records, or one on each line, such as {\"time\": 1, \"value\": 2.5}.";

    private readonly byte[] block = new byte[64 << 10];
    private byte[] record = new byte[1024];
    private int length;
    private int position;
    private int filled;
    private long line = 1;
    private bool isInArray;

    /// <summary>Where the current record starts, from 1.</summary>
    public long Line { get; private set; }

    public ReadOnlySpan<byte> Current => record.AsSpan(0, length);

    /// <summary>Moves to the next record. Returns false at the end.</summary>
    public bool Next()
    {
        while (ReadByte() is >= 0 and int next)
        {
            if (next == '{')
            {
                ReadRecord();
                return true;
            }

            bool opensOrClosesArray = next == (isInArray ? ']' : '[');
            if (opensOrClosesArray)
                isInArray = !isInArray;
            else if (next is not (' ' or '\t' or '\r' or '\n' or ',') && !Characters.ByteOrderMark.Contains((byte)next))
                throw context.ErrorAt(line, $"the JSON has something other than a record here. {Shapes}");
        }

        return isInArray ? throw CutOff() : false;
    }

    public void Dispose() => stream.Dispose();

    private void ReadRecord()
    {
        Line = line;
        length = 0;
        Append('{');
        bool isInString = false;
        for (int depth = 1; depth > 0;)
        {
            int next = ReadByte();
            Append(next);
            if (next == '"')
                isInString = !isInString;
            else if (isInString && next == '\\')
                Append(ReadByte());
            else if (!isInString && next is '{' or '}')
                depth += next == '{' ? 1 : -1;
            else if (!isInString && next is 'N' or 'y')
                QuoteNonFinite();
        }
    }

    /// <summary>Python writes NaN and Infinity, which JSON does not have. In quotes, they read as they would in a CSV.</summary>
    private void QuoteNonFinite()
    {
        ReadOnlySpan<byte> word = Current.EndsWith("-Infinity"u8) ? "-Infinity"u8 : "Infinity"u8;
        word = Current.EndsWith("NaN"u8) ? "NaN"u8 : word;
        if (!Current.EndsWith(word))
            return;
        length -= word.Length;
        Append('"');
        foreach (byte letter in word)
            Append(letter);
        Append('"');
    }

    private void Append(int next)
    {
        if (next < 0)
            throw CutOff();
        if (length == record.Length)
        {
            if (length >= Limits.LineBytes)
                throw context.ErrorAt(Line, $"the record is longer than {Limits.LineBytes >> 20} MiB, the limit. {Shapes}");
            Array.Resize(ref record, 2 * length);
        }

        record[length++] = (byte)next;
    }

    private int ReadByte()
    {
        if (position == filled)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            position = 0;
            filled = stream.Read(block);
            if (filled == 0)
                return -1;
        }

        line += block[position] == '\n' ? 1 : 0;
        return block[position++];
    }

    private InputException CutOff() =>
        context.ErrorAt(line, "the JSON ends before its brackets close, so it seems cut off. Copy it again.");
}
