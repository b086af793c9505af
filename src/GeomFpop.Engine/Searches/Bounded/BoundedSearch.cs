using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>Branch and bound over a tree of candidates, one block of rows at a time.</summary>
/// <remarks>
/// A node's floor is the least value of its candidates at its anchor, the row where it ends. A split never raises a cost, so
/// the floor plus C(anchor, t) bounds all of them at any later t. An infinite floor marks a node that is dropped for good.
/// </remarks>
internal sealed class BoundedSearch<T, TCost> where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    private const int Leaf = Block<T, TCost>.Size, Fan = 4;

    private readonly Sums sums;
    private readonly Table table;
    private readonly TCost cost;
    private readonly double[] entry;
    private readonly double[][] floors;
    private readonly Block<T, TCost> block;
    private readonly CatchUp<T>? catchUp;
    private double dropAbove, lead;
    private int measuredAt = -1, work;

    public BoundedSearch(Sums sums, Table table)
    {
        (this.sums, this.table, cost, entry) = (sums, table, TCost.Over(sums), table.Entry);
        block = new(sums, table);
        catchUp = sums.IsWide ? null : new(sums.Columns, Leaf);
        int leaves = sums.Count / Leaf + 1;
        floors = new double[BitOperations.Log2((uint)leaves) / 2 + 1][];
        for (int level = 0; level < floors.Length; level++)
            Array.Fill(floors[level] = new double[(leaves >> (2 * level)) + 1], double.PositiveInfinity);
    }

    [MethodImpl(Hot.Loop)]
    public int Run(Pulse pulse)
    {
        int start = table.Origin / Leaf * Leaf, lastCandidate = sums.Count - table.MinLength;
        for (int pivot = start; ; pivot += Leaf)
        {
            block.Open(pivot, pivot == start);
            if (pivot > start)
            {
                dropAbove = entry[pivot] + sums.Tolerance(entry[pivot]);
                for (int level = 0, closed = pivot / Leaf; closed > 0; level++, closed /= Fan)
                    Visit(level, closed - closed % Fan, closed);
            }

            block.Close();
            if (pivot + Leaf > lastCandidate)
                return CountCandidates(pivot) + lastCandidate - pivot + 1;
            for (int level = 0, closed = pivot / Leaf + 1; level == 0 || closed % Fan == 0; level++)
            {
                closed /= level == 0 ? 1 : Fan;
                floors[level][closed - 1] = Floor(level, closed - 1, pivot + Leaf).Least;
            }

            pulse.Reach(pivot, Leaf * (1 + work));
            work = 0;
        }
    }

    /// <summary>Visits sibling nodes, newest first. Returns whether any of them is still alive.</summary>
    [MethodImpl(Hot.Loop)]
    private bool Visit(int level, int first, int end)
    {
        (double[] row, int pivot, double penalty) = (floors[level], block.Pivot, table.Penalty);
        bool anyAlive = false;
        for (int node = end - 1; node >= first; node--)
        {
            double floor = row[node];
            if (floor == double.PositiveInfinity)
                continue;
            int anchor = (node + 1) * Leaf << (2 * level);
            double bound = anchor == pivot ? floor : floor + cost.Of<Lanes64, ToOne<Lanes64>>(new(anchor, pivot)).First;
            bool alive = bound <= dropAbove;
            if (alive && bound + penalty < block.Ceiling && block.MayWin(floor + penalty, anchor))
                alive = level > 0 ? Visit(level - 1, node * Fan, (node + 1) * Fan) : VisitLeaf(anchor - Leaf);
            if (!alive)
                row[node] = double.PositiveInfinity;
            anyAlive |= alive;
        }

        return anyAlive;
    }

    [MethodImpl(Hot.Loop)]
    private bool VisitLeaf(int first)
    {
        (int pivot, int now) = (block.Pivot, block.Now);
        T ceiling = T.Of(block.Ceiling), penalty = T.Of(table.Penalty), beaten = T.Of(dropAbove);
        uint alive = 0, contenders = 0;
        for (int s = first; s < first + Leaf; s += T.Count)
        {
            T value = Values(s, pivot), living = ~(value > beaten), near = living & (value + penalty < ceiling);
            alive |= living.Bits;
            if (near.Bits != 0 && catchUp is not null)
            {
                if (measuredAt != now)
                    Measure(catchUp);
                near &= ~((now == pivot ? value : Values(s, now)) - catchUp.Of(s, now) > T.Of(lead));
            }

            contenders |= near.Bits << (s - first);
        }

        work += 1 + BitOperations.PopCount(contenders);
        for (; contenders != 0; contenders &= contenders - 1)
        {
            int candidate = first + BitOperations.TrailingZeroCount(contenders);
            if (candidate != block.Incumbent)
                block.Offer(candidate);
        }

        return alive != 0;
    }

    [MethodImpl(Hot.Loop)]
    private void Measure(CatchUp<T> bound)
    {
        bound.Measure(block.Incumbent, measuredAt = block.Now);
        lead = entry[block.Incumbent] + cost.Of<Lanes64, ToOne<Lanes64>>(new(block.Incumbent, block.Now)).First;
    }

    /// <summary>The values at the anchor of a node's live candidates, reduced to one vector of minima.</summary>
    [MethodImpl(Hot.Loop)]
    private T Floor(int level, int node, int anchor)
    {
        T least = T.Of(double.PositiveInfinity);
        if (level == 0)
        {
            for (int s = node * Leaf; s < (node + 1) * Leaf; s += T.Count)
                least = T.Min(least, Values(s, anchor));
            return least;
        }

        for (int child = node * Fan; child < (node + 1) * Fan; child++)
        {
            if (floors[level - 1][child] != double.PositiveInfinity)
                least = T.Min(least, Floor(level - 1, child, anchor));
        }

        return least;
    }

    private int CountCandidates(int pivot)
    {
        int leaves = 0;
        for (int level = 0, closed = pivot / Leaf; closed > 0; level++, closed /= Fan)
            leaves += CountLeaves(level, closed - closed % Fan, closed);
        return leaves * Leaf;
    }

    private int CountLeaves(int level, int first, int end)
    {
        int leaves = 0;
        for (int node = first; node < end; node++)
        {
            if (floors[level][node] != double.PositiveInfinity)
                leaves += level == 0 ? 1 : CountLeaves(level - 1, node * Fan, (node + 1) * Fan);
        }

        return leaves;
    }

    /// <summary>The values at a row, less the penalty, of successive candidates.</summary>
    [MethodImpl(Hot.Inline)]
    private T Values(int first, int row) => T.Load(in entry.At(first)) + cost.Of<T, ToOne<T>>(new(first, row));
}
