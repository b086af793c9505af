using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Pruned;

/// <summary>The live candidates, oldest first, each in a slot with its prefix sums, so that lanes can run across them.</summary>
/// <remarks>Slot <see cref="Count"/> holds the row that they are compared with, which may become the next candidate.</remarks>
internal sealed class LiveTable
{
    private readonly List<(double[] Source, double[] Slots)> copies = [];
    private readonly List<double[]> kept = [];

    public LiveTable(Sums source, double[] entry, int capacity)
    {
        Capacity = capacity;
        Rows = AddColumn();
        Gaps = AddColumn();
        Entry = Copy(entry);
        Sums = source.Map(Copy);
        Dead = new bool[capacity + Lanes.Padding];
    }

    public int Capacity { get; }

    public int Count { get; set; }

    /// <summary>The prefix sums, by slot.</summary>
    public Sums Sums { get; }

    public double[] Rows { get; }

    public double[] Entry { get; }

    /// <summary>How far each candidate's best value lies below the newcomer's entry. This is the paper's Delta.</summary>
    public double[] Gaps { get; }

    /// <summary>The slots that <see cref="Sweep"/> is to remove.</summary>
    public bool[] Dead { get; }

    /// <summary>One more number for each slot, which moves with its candidate.</summary>
    public double[] AddColumn()
    {
        kept.Add(new double[Capacity + Lanes.Padding]);
        return kept[^1];
    }

    /// <summary>Puts a row into slot <see cref="Count"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void Show(int row)
    {
        Rows[Count] = row;
        foreach ((double[] source, double[] slots) in copies)
            slots[Count] = source[row];
    }

    /// <summary>Marks the lanes that are clear in a mask, from a slot on.</summary>
    [MethodImpl(Hot.Inline)]
    public void Keep<T>(int first, T alive) where T : struct, ILanes<T>
    {
        for (uint dead = (~alive).Bits; dead != 0; dead &= dead - 1)
        {
            int slot = first + System.Numerics.BitOperations.TrailingZeroCount(dead);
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
            foreach (double[] column in kept)
                column.AsSpan(from, run).CopyTo(column.AsSpan(to));
            (from, to) = (from + run, to + run);
        }

        Count = to < 0 ? end : to;
    }

    /// <summary>Takes over the candidates of a smaller table with the same columns.</summary>
    public void CopyFrom(LiveTable other)
    {
        Count = other.Count;
        for (int i = 0; i < kept.Count; i++)
            other.kept[i].CopyTo(kept[i], 0);
    }

    private double[] Copy(double[] source)
    {
        copies.Add((source, AddColumn()));
        return copies[^1].Slots;
    }
}
