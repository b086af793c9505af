using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Pruned;

/// <summary>The live candidates, oldest first, each in a slot with its prefix sums, so that lanes can run across them.</summary>
/// <remarks>
/// Slot <see cref="Count"/> holds the current row, which the candidates are compared with. While that row is about to become a
/// candidate, it is called the newcomer. A column of this table is an array with a number for each slot.
/// </remarks>
internal sealed class LiveTable
{
    private const int FirstCapacity = 64;

    private const int RowColumn = 0;
    private const int ValueColumn = 1;
    private const int EntryColumn = 2;

    /// <summary>The arrays, indexed by row, whose values each candidate takes with it, and the column that holds each.</summary>
    private readonly List<(double[] Source, int Column)> copies = [];

    private double[][] columns = [];

    public LiveTable(Sums source, double[] entry)
    {
        AddColumns(EntryColumn + 1);
        copies.Add((entry, EntryColumn));
        Sums = source.Map(AddCopyOf);
        Rounding = source.Tolerance(0);
    }

    public int Count { get; private set; }

    /// <summary>The prefix sums, by slot. The arrays are replaced when the table grows.</summary>
    public Sums Sums { get; private set; }

    /// <summary>The row of each slot. Rows are doubles, so that lanes can subtract them to get lengths.</summary>
    public double[] Rows => columns[RowColumn];

    /// <summary>Each candidate's entry plus the cost of its segment, as last evaluated. It has no penalty.</summary>
    public double[] Values => columns[ValueColumn];

    /// <summary>The optimal total up to the row of each slot, which the paper calls Q.</summary>
    public double[] Entry => columns[EntryColumn];

    /// <summary>The slots that <see cref="RemoveDeadAndAdmit"/> is to remove.</summary>
    public bool[] Dead { get; private set; } = new bool[FirstCapacity + Lanes.Padding];

    /// <summary>How much rounding could have changed a comparison of costs.</summary>
    public double Rounding { get; }

    /// <summary>How much rounding could have changed a comparison with the newcomer.</summary>
    public double Tolerance { get; set; }

    /// <summary>Adds columns, whose numbers move with their candidates. Returns the index of the first.</summary>
    public int AddColumns(int count)
    {
        columns = [.. columns, .. Enumerable.Range(0, count).Select(_ => new double[Dead.Length])];
        return columns.Length - count;
    }

    [MethodImpl(Hot.Inline)]
    public double[] Column(int index) => columns[index];

    /// <summary>Makes room for one more candidate, and says whether that replaced the arrays.</summary>
    [MethodImpl(Hot.Inline)]
    public bool GrowIfFull()
    {
        // The newcomer and the current row each need a slot.
        if (Count + 2 + Lanes.Padding <= Dead.Length)
            return false;
        Grow();
        return true;
    }

    private void Grow()
    {
        Dead = new bool[Math.Min(2L * Dead.Length, Array.MaxLength)];
        double[][] old = [.. columns];
        for (int i = 0; i < columns.Length; i++)
            Array.Resize(ref columns[i], Dead.Length);
        Sums = Sums.Map(array => columns[Array.IndexOf(old, array)]);
    }

    /// <summary>Puts a row into slot <see cref="Count"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void SetCurrentRow(int row)
    {
        Rows[Count] = row;
        foreach ((double[] source, int column) in copies)
            columns[column][Count] = source[row];
    }

    /// <summary>Marks as dead the candidates whose lanes are clear in a mask. Lanes past the last are ignored.</summary>
    [MethodImpl(Hot.Inline)]
    public void KeepOnly<T>(int firstSlot, T alive) where T : struct, ILanes<T>
    {
        for (uint dead = (~alive).Bits; dead != 0; dead &= dead - 1)
        {
            int slot = firstSlot + BitOperations.TrailingZeroCount(dead);
            Dead[slot] = slot < Count;
        }
    }

    /// <summary>Removes the dead candidates, and admits the newcomer.</summary>
    [MethodImpl(Hot.Loop)]
    public void RemoveDeadAndAdmit()
    {
        int end = Count + 1;
        int to = Dead.AsSpan(0, end).IndexOf(true);
        if (to < 0)
        {
            Count = end;
            return;
        }

        // Each turn skips a run of dead slots, and moves the run of live ones after it down.
        int from = to;
        while (from < end)
        {
            for (; Dead[from]; from++)
                Dead[from] = false;
            int nextDead = Dead.AsSpan(from, end - from).IndexOf(true);
            int liveRun = nextDead >= 0 ? nextDead : end - from;
            foreach (double[] column in columns)
                column.AsSpan(from, liveRun).CopyTo(column.AsSpan(to));
            from += liveRun;
            to += liveRun;
        }

        Count = to;
    }

    private double[] AddCopyOf(double[] source)
    {
        int column = AddColumns(1);
        copies.Add((source, column));
        return columns[column];
    }
}
