namespace GeomFpop.Formats.Samples;

/// <summary>
/// The line of each row of a series, kept as runs of evenly spaced lines. One run is enough for a sorted file, a reversed
/// one, or one whose samples take turns.
/// </summary>
internal sealed class LineMap
{
    private Run[] runs = new Run[1];
    private int count, rows;

    public long this[int row]
    {
        get
        {
            int low = 0;
            for (int high = count; high - low > 1;)
            {
                int middle = (low + high) >>> 1;
                (low, high) = runs[middle].Row <= row ? (middle, high) : (low, middle);
            }

            return runs[low].LineOf(row);
        }
    }

    public static LineMap Read(BinaryReader reader)
    {
        Run[] runs = reader.ReadList(() =>
            new Run(reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt()));
        return new() { runs = runs, count = runs.Length };
    }

    /// <summary>
    /// Says that some rows lie on evenly spaced lines. Rows must come in order; those left out have no true line.
    /// </summary>
    public void Add(int row, long line, int length = 1, int step = 1)
    {
        int known = rows;
        rows = row + length;
        if (count > 0)
        {
            ref Run last = ref runs[count - 1];
            if (last.LineOf(row) == line && (length == 1 || last.Step == step))
                return;
            if (length == 1 && row == known && row == last.Row + 1 && Math.Abs(line - last.Line) < int.MaxValue)
            {
                last = last with { Step = (int)(line - last.Line) };
                return;
            }
        }

        if (count == runs.Length)
            Array.Resize(ref runs, 2 * count);
        runs[count++] = new(line, row, step);
    }

    public void Write(BinaryWriter writer) => writer.WriteList(new ArraySegment<Run>(runs, 0, count), run =>
    {
        writer.Write7BitEncodedInt64(run.Line);
        writer.Write7BitEncodedInt(run.Row);
        writer.Write7BitEncodedInt(run.Step);
    });

    private readonly record struct Run(long Line, int Row, int Step)
    {
        public long LineOf(int row) => Line + ((long)(row - Row) * Step);
    }
}
