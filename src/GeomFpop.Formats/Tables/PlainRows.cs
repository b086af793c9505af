using System.Buffers;
using System.Runtime.CompilerServices;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>The fast path of <see cref="RowParser"/>. It stores the rows that <see cref="PlainLines"/> can parse.</summary>
/// <remarks>
/// Once a text has been plain for long, it is cut into pieces that several threads parse. The pieces are stored in order, and
/// those after a line that is not plain are thrown away. So the rows are the same with any number of threads.
/// </remarks>
internal sealed class PlainRows(ReadContext context, RowParser parser, TextRows rows, int width)
{
    /// <summary>A little under a power of two, since the pool rounds a piece's space up to one, and keeps it.</summary>
    private const int PieceBytes = 250_000;

    /// <summary>This much text is read at a time. As much must be plain first, so at most half the work is wasted.</summary>
    private const int BytesOfPieces = 4 << 20;

    /// <summary>Where samples take turns, each row starts a series. This keeps the list of those starts short.</summary>
    private const int RowsAtATime = 1024;

    private readonly TextInput text = rows.Input;
    private readonly PlainLines lines = new(parser, rows, width, runsAhead: false);

    /// <summary>Takes lines up to the end of the text, or up to the first one that is not plain.</summary>
    public void Read()
    {
        long plainBytes = 0;
        bool isPlain = true;
        while (isPlain && text.Block is { IsEmpty: false } block)
        {
            if (plainBytes >= BytesOfPieces && context.Threads > 1 && lines.AreIndependent)
            {
                text.ReadAtLeast(BytesOfPieces);
                isPlain = ReadInPieces(text.BlockAsMemory);
                continue;
            }

            Span<double> space = parser.Store.FreeSpace();
            ParsedLines parsed = lines.Parse(block, space[..Math.Min(space.Length, RowsAtATime * parser.Store.Width)]);
            Store(block, lines, parsed, parsedElsewhere: []);
            plainBytes += parsed.Bytes;
            isPlain = !parsed.EndsAtOtherLine;
        }
    }

    /// <returns>False if a piece stopped before its end.</returns>
    private bool ReadInPieces(ReadOnlyMemory<byte> block)
    {
        List<ReadOnlyMemory<byte>> pieces = [];
        for (; !block.IsEmpty; block = block[pieces[^1].Length..])
        {
            int least = Math.Min(PieceBytes, block.Length - 1);
            int lineEnd = block.Span[least..].IndexOf((byte)'\n');
            pieces.Add(lineEnd < 0 ? block : block[..(least + lineEnd + 1)]);
        }

        bool isPlain = true;
        OrderedWork.Run(pieces.Count, context.Threads, index =>
        {
            // Most cells take two bytes or more. If the space runs out, the piece ends early, as at an odd line.
            double[] space = ArrayPool<double>.Shared.Rent(pieces[index].Length / 2 + parser.Store.Width);
            var ahead = new PlainLines(parser, rows, width, runsAhead: true);
            ParsedLines parsed = isPlain ? ahead.Parse(pieces[index].Span, space) : default;
            return () =>
            {
                if (isPlain)
                    Store(pieces[index].Span, ahead, parsed, space);
                isPlain &= parsed.Bytes == pieces[index].Length;
                ArrayPool<double>.Shared.Return(space);
            };
        });
        return isPlain;
    }

    /// <summary>Gives parsed lines to their series, and takes them from the text.</summary>
    /// <param name="block">The text that they were parsed from.</param>
    /// <param name="from">What parsed them.</param>
    /// <param name="parsed">How many they are.</param>
    /// <param name="parsedElsewhere">Their numbers, or nothing if those lie in the store's free space already.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(ReadOnlySpan<byte> block, PlainLines from, ParsedLines parsed, ReadOnlySpan<double> parsedElsewhere)
    {
        RowStore store = parser.Store;
        for (int i = 0; i < from.Series.Count; i++)
        {
            (int line, Range sample, Range chromosome) = from.Series[i];
            int end = i + 1 < from.Series.Count ? from.Series[i + 1].Line : parsed.Lines;
            RowGroup group = parser.Groups.Find(CellSplitter.Trim(block[sample]), CellSplitter.Trim(block[chromosome]));
            if (parsedElsewhere.IsEmpty)
                store.Commit(group, end - line, text.Line + line + 1);
            else
                store.Add(group, parsedElsewhere[(line * store.Width)..(end * store.Width)], text.Line + line + 1);
        }

        text.Advance(parsed.Bytes, parsed.Lines);
    }
}
