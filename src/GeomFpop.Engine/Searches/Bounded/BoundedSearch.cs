using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>Branch and bound over a tree of candidates, one block of rows at a time.</summary>
/// <remarks>
/// Each walk of the tree looks some rows ahead, and puts to sleep the nodes that cannot beat the incumbent that soon. The walk
/// for a block also offers it the candidates that are left. Longer walks come first, so that most blocks meet few nodes.
/// </remarks>
internal sealed class BoundedSearch<T, TCost>(Sums sums, Table table)
    where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    private const int Leaf = CandidateTree.Leaf, Fan = CandidateTree.Fan, Dropped = CandidateTree.Dropped;
    private const int ShortestHorizon = 256, HorizonRatio = 8;

    private readonly TCost cost = TCost.Over(sums);
    private readonly double[] entry = table.Entry;
    private readonly double penalty = table.Penalty, tolerance = sums.Tolerance(0);
    private readonly CandidateTree tree = new(sums.Count);
    private readonly Block<T, TCost> block = new(sums, table);
    private readonly Lookahead<T, TCost> ahead = new(sums);
    private Shortcut byResiduals, bySweeps;
    private int pivot, now, incumbent, horizon, work;

    /// <summary>The incumbent's value now. Like all values here, it leaves out the last segment's penalty.</summary>
    private double lead;

    /// <summary>
    /// A candidate whose value at the pivot is no lower than this cannot beat the incumbent within the horizon.
    /// </summary>
    private double ceiling;

    /// <summary>PELT's test: a candidate whose value at the pivot is above this can never win again.</summary>
    private double beaten;

    [MethodImpl(Hot.Loop)]
    public int Run(Pulse pulse)
    {
        int lastCandidate = sums.Count - table.MinLength;
        pivot = table.Origin / Leaf * Leaf;
        block.Open(pivot, incumbent: -1);
        block.OfferOwn();
        block.Close();
        while (pivot + Leaf <= lastCandidate)
        {
            CloseNodes(pivot += Leaf);
            SolveBlock();
            pulse.Reach(pivot, Leaf * (1 + work));
            work = 0;
        }

        return tree.CountLeaves(pivot) * Leaf + lastCandidate - pivot + 1;
    }

    [MethodImpl(Hot.Inline)]
    private void SolveBlock()
    {
        now = pivot + table.MinLength - 1;
        incumbent = table.Last[now];
        lead = entry[incumbent] + Cost(incumbent, now);
        beaten = entry[pivot] + tolerance + Sums.RelativeTolerance * Math.Abs(entry[pivot]);
        if (pivot % ShortestHorizon == 0)
        {
            // A horizon pays only while the incumbent's mean is well settled beside it.
            long longest = ShortestHorizon / HorizonRatio;
            while (pivot % (longest * HorizonRatio) == 0 && longest * HorizonRatio * 2 <= now - incumbent)
                longest *= HorizonRatio;
            for (int rows = (int)longest; rows >= ShortestHorizon; rows /= HorizonRatio)
                Walk(Math.Min(rows, (sums.Count - now + Leaf - 1) / Leaf * Leaf), offer: false);
        }

        block.Open(pivot, incumbent);
        Walk(Leaf, offer: true);
        if (!OwnAreRuledOut())
            block.OfferOwn();
        block.Close();
    }

    /// <summary>Tries two bounds on the block's own candidates, the cheaper one first.</summary>
    [MethodImpl(Hot.Inline)]
    private bool OwnAreRuledOut() =>
        (table.IsOneStep && byResiduals.IsWorthTrying()
            && byResiduals.Note(ahead.InnerGain(now) + block.Improvement() <= penalty))
        || (bySweeps.IsWorthTrying() && bySweeps.Note(!block.OwnMayWin()));

    [MethodImpl(Hot.Loop)]
    private void Walk(int rows, bool offer)
    {
        ceiling = lead + ahead.Measure(incumbent, now, horizon = rows) - Cost(pivot, now);
        for (int level = 0, closed = pivot / Leaf; closed > 0; level++, closed /= Fan)
        {
            if (closed % Fan > 0)
                Visit(level, closed - closed % Fan, closed, offer);
        }
    }

    /// <summary>Visits sibling nodes, newest first. Returns the first pivot at which one of them wakes.</summary>
    [MethodImpl(Hot.Loop)]
    private int Visit(int level, int first, int end, bool offer)
    {
        Node[] nodes = tree.Levels[level];
        int shift = CandidateTree.Shift(level), earliest = Dropped;
        for (int index = end - 1; index >= first; index--)
        {
            ref Node node = ref nodes.At(index);
            if (node.Wake <= pivot && (index == incumbent >> shift || MustOpen(ref node, level, index, offer)))
                node.Wake = level > 0 ? Visit(level - 1, index * Fan, (index + 1) * Fan, offer) : VisitLeaf(index * Leaf, offer);
            earliest = Math.Min(earliest, node.Wake);
        }

        return earliest;
    }

    /// <summary>Tests a node by its floor. One that need not be opened is put to sleep, or dropped.</summary>
    [MethodImpl(Hot.Inline)]
    private bool MustOpen(ref Node node, int level, int index, bool offer)
    {
        int anchor = (index + 1) << CandidateTree.Shift(level);
        double since = Cost(anchor, pivot);
        if (!node.IsTight && node.Floor + since < ceiling && ceiling < beaten)
            (node.Floor, node.IsTight) = (Floor(level, index, anchor).Least, true);
        double bound = node.Floor + since;
        node.Wake = bound > beaten ? Dropped : pivot + horizon;
        return bound < ceiling && bound <= beaten && (!offer || block.MayWin(node.Floor + penalty, anchor));
    }

    [MethodImpl(Hot.Loop)]
    private int VisitLeaf(int first, bool offer)
    {
        bool holdsIncumbent = (uint)(incumbent - first) < Leaf;
        if (holdsIncumbent && !offer)
            return pivot;
        uint alive = 0, contenders = 0;
        work++;
        for (int s = first; s < first + Leaf; s += T.Count)
        {
            T value = Values(s, pivot), living = ~(value > T.Of(beaten)), near = living & (value < T.Of(ceiling));
            alive |= living.Bits;
            if (near.Bits == 0)
                continue;
            near &= (now == pivot ? value : Values(s, now)) - ahead.CatchUp(s, now) < T.Of(lead);
            contenders |= near.Bits << (s - first);
            if (contenders != 0 && !offer)
                return pivot;
        }

        for (; contenders != 0; contenders &= contenders - 1, work++)
        {
            int candidate = first + BitOperations.TrailingZeroCount(contenders);
            if (candidate != incumbent)
                block.Offer(candidate);
        }

        return alive == 0 && !holdsIncumbent ? Dropped : pivot + horizon;
    }

    /// <summary>
    /// Gives a floor to the nodes that end at a row. A parent's comes from its children's, and is tightened on demand.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void CloseNodes(int anchor)
    {
        int closed = anchor / Leaf;
        tree.Levels[0][closed - 1] = new Node { Floor = Floor(0, closed - 1, anchor).Least, IsTight = true };
        for (int level = 1; closed % Fan == 0; level++, closed /= Fan)
        {
            var parent = new Node { Floor = double.PositiveInfinity, Wake = Dropped };
            for (int index = closed - Fan; index < closed; index++)
            {
                Node child = tree.Levels[level - 1][index];
                if (child.Wake == Dropped)
                    continue;
                parent.Floor =
                    Branchless.Min(parent.Floor, child.Floor + Cost((index + 1) << CandidateTree.Shift(level - 1), anchor));
                parent.Wake = Math.Min(parent.Wake, child.Wake);
            }

            tree.Levels[level][closed / Fan - 1] = parent;
        }
    }

    /// <summary>The values at the anchor of a node's live candidates, reduced to one vector of minima.</summary>
    [MethodImpl(Hot.Loop)]
    private T Floor(int level, int index, int anchor)
    {
        T least = T.Of(double.PositiveInfinity);
        if (level == 0)
        {
            for (int s = index * Leaf; s < (index + 1) * Leaf; s += T.Count)
                least = T.Min(least, Values(s, anchor));
            return least;
        }

        for (int child = index * Fan; child < (index + 1) * Fan; child++)
        {
            if (tree.Levels[level - 1][child].Wake != Dropped)
                least = T.Min(least, Floor(level - 1, child, anchor));
        }

        return least;
    }

    [MethodImpl(Hot.Inline)]
    private double Cost(int start, int end) => start == end ? 0 : cost.Of<Lanes64, ToOne<Lanes64>>(new(start, end)).First;

    /// <summary>The values of successive candidates at a row.</summary>
    [MethodImpl(Hot.Inline)]
    private T Values(int first, int row) => T.Load(in entry.At(first)) + cost.Of<T, ToOne<T>>(new(first, row));
}
