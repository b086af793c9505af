using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Pruned;

/// <summary>The live candidates, oldest first, each in a slot with its prefix sums, so that lanes can run across them.</summary>
/// <remarks>Slot <see cref="Count"/> holds the row that they are compared with, which may become the next candidate.</remarks>
internal sealed class LiveTable
{
    private const int FirstCapacity = 64;

    private readonly List<(double[] Source, int Column)> copies = [];
    private double[][] columns = [];

    public LiveTable(Sums source, double[] entry)
    {
        AddColumns(2);
        Copy(entry);
        (Sums, Rounding) = (source.Map(Copy), source.Tolerance(0));
    }

    public int Count { get; private set; }

    /// <summary>The prefix sums, by slot. The arrays are replaced when the table grows.</summary>
    public Sums Sums { get; private set; }

    public double[] Rows => columns[0];

    /// <summary>Each candidate's value at the row that was last on show, without the penalty.</summary>
    public double[] Values => columns[1];

    public double[] Entry => columns[2];

    /// <summary>The slots that <see cref="Sweep"/> is to remove.</summary>
    public bool[] Dead { get; private set; } = new bool[FirstCapacity + Lanes.Padding];

    /// <summary>How much rounding could have changed a comparison of costs.</summary>
    public double Rounding { get; }

    /// <summary>How much rounding could have changed a comparison with the newcomer.</summary>
    public double Tolerance { get; set; }

    /// <summary>Adds numbers to each slot, which move with its candidate. Returns the index of the first.</summary>
    public int AddColumns(int count)
    {
        columns = [.. columns, .. Enumerable.Range(0, count).Select(_ => new double[Dead.Length])];
        return columns.Length - count;
    }

    [MethodImpl(Hot.Inline)]
    public double[] Column(int index) => columns[index];

    /// <summary>Makes room for one more candidate, and says whether that replaced the arrays.</summary>
    [MethodImpl(Hot.Inline)]
    public bool MakeRoom() => Count + 2 + Lanes.Padding > Dead.Length && Grow();

    private bool Grow()
    {
        Dead = new bool[Math.Min(2L * Dead.Length, Array.MaxLength)];
        double[][] old = [.. columns];
        for (int i = 0; i < columns.Length; i++)
            Array.Resize(ref columns[i], Dead.Length);
        Sums = Sums.Map(array => columns[Array.IndexOf(old, array)]);
        return true;
    }

    /// <summary>Puts a row into slot <see cref="Count"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void Show(int row)
    {
        Rows[Count] = row;
        foreach ((double[] source, int column) in copies)
            columns[column][Count] = source[row];
    }

    /// <summary>Marks the lanes that are clear in a mask, from a slot on.</summary>
    [MethodImpl(Hot.Inline)]
    public void Keep<T>(int first, T alive) where T : struct, ILanes<T>
    {
        for (uint dead = (~alive).Bits; dead != 0; dead &= dead - 1)
        {
            int slot = first + BitOperations.TrailingZeroCount(dead);
            Dead[slot] = slot < Count;
        }
    }

    /// <summary>Removes the dead candidates, and admits the newcomer.</summary>
    [MethodImpl(Hot.Loop)]
    public void Sweep()
    {
        int end = Count + 1, to = Dead.AsSpan(0, end).IndexOf(true);
        for (int from = to; from >= 0 && from < end;)
        {
            for (; Dead[from]; from++)
                Dead[from] = false;
            int run = Dead.AsSpan(from, end - from).IndexOf(true) is >= 0 and int length ? length : end - from;
            foreach (double[] column in columns)
                column.AsSpan(from, run).CopyTo(column.AsSpan(to));
            (from, to) = (from + run, to + run);
        }

        Count = to < 0 ? end : to;
    }

    private double[] Copy(double[] source)
    {
        copies.Add((source, AddColumns(1)));
        return columns[^1];
    }
}
