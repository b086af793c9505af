namespace GeomFpop.Formats.Samples;

/// <summary>
/// The line of each row of a series, kept as runs of evenly spaced lines. One run is enough for a sorted file, a reversed
/// one, or one whose samples take turns.
/// </summary>
internal sealed class LineMap
{
    private Run[] runs = new Run[1];
    private int runCount;
    private int rowCount;

    public long this[int row]
    {
        get
        {
            // This searches for the last run that starts at or before the row.
            int low = 0;
            int high = runCount;
            while (high - low > 1)
            {
                int middle = (low + high) >>> 1;
                if (runs[middle].Row <= row)
                    low = middle;
                else
                    high = middle;
            }

            return runs[low].LineOf(row);
        }
    }

    public static LineMap Read(BinaryReader reader)
    {
        Run[] runs = reader.ReadList(() =>
            new Run(reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt()));
        return new() { runs = runs, runCount = runs.Length };
    }

    /// <summary>
    /// Records that <paramref name="length"/> rows lie on lines that are <paramref name="step"/> apart. Rows must be added in
    /// order. The line of a row that is passed over means nothing.
    /// </summary>
    public void Add(int row, long line, int length = 1, int step = 1)
    {
        bool leavesNoGap = row == rowCount;
        rowCount = row + length;
        if (runCount > 0)
        {
            ref Run last = ref runs[runCount - 1];
            if (last.LineOf(row) == line && (length == 1 || last.Step == step))
                return;

            // A run of one row can still take any step.
            if (length == 1 && leavesNoGap && row == last.Row + 1 && Math.Abs(line - last.Line) < int.MaxValue)
            {
                last = last with { Step = (int)(line - last.Line) };
                return;
            }
        }

        if (runCount == runs.Length)
            Array.Resize(ref runs, 2 * runCount);
        runs[runCount++] = new(line, row, step);
    }

    public void Write(BinaryWriter writer) => writer.WriteList(new ArraySegment<Run>(runs, 0, runCount), run =>
    {
        writer.Write7BitEncodedInt64(run.Line);
        writer.Write7BitEncodedInt(run.Row);
        writer.Write7BitEncodedInt(run.Step);
    });

    /// <summary>Rows from <paramref name="Row"/> on, up to the next run's, whose lines are evenly spaced.</summary>
    private readonly record struct Run(long Line, int Row, int Step)
    {
        public long LineOf(int row) => Line + ((long)(row - Row) * Step);
    }
}
