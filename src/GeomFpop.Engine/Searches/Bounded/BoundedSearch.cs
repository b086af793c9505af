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
internal sealed class BoundedSearch<T, TCost>(Sums sums, Table table, Underestimate<TCost> low)
    where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    private const int Leaf = CandidateTree.Leaf, Fan = CandidateTree.Fan, Dropped = CandidateTree.Dropped;
    private const int ShortestHorizon = 256, HorizonRatio = 8;

    private readonly TCost cost = TCost.Over(sums);
    private readonly double[] entry = table.Entry, values = new double[Leaf + Lanes.MaxCount];
    private readonly double penalty = table.Penalty, tolerance = sums.Tolerance(0);
    private readonly CandidateTree tree = new(sums.Count);
    private readonly Block<T, TCost> block = new(sums, table, low);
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
        lead = entry[incumbent] + cost.Of<Lanes64, ToOne<Lanes64>>(new(incumbent, now)).First;
        low.Focus(incumbent, now);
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
            (node.Floor, node.IsTight) = (Floor(level, index, anchor), true);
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
        work++;
        double least = Evaluate(first, pivot);
        uint contenders = least < ceiling && least <= beaten ? Contenders(first, all: offer) : 0;
        if (contenders != 0 && !offer)
            return pivot;
        for (; contenders != 0; contenders &= contenders - 1, work++)
        {
            int candidate = first + BitOperations.TrailingZeroCount(contenders);
            if (candidate != incumbent)
                block.Offer(candidate);
        }

        return least > beaten && !holdsIncumbent ? Dropped : pivot + horizon;
    }

    /// <summary>A bit for each candidate of the leaf just evaluated that may catch up with the incumbent, or for some.</summary>
    [MethodImpl(Hot.Loop)]
    private uint Contenders(int first, bool all)
    {
        uint near = 0, contenders = 0;
        for (int s = 0; s < Leaf; s += T.Count)
            near |= (~(T.Load(in values.At(s)) > T.Of(beaten)) & (T.Load(in values.At(s)) < T.Of(ceiling))).Bits << s;
        if (now != pivot)
            Evaluate(first, now);
        for (int s = 0; s < Leaf && (all || (contenders & near) == 0); s += T.Count)
        {
            if (((near >> s) & ((1u << T.Count) - 1)) != 0)
                contenders |= (T.Load(in values.At(s)) - ahead.CatchUp(first + s, now) < T.Of(lead)).Bits << s;
        }

        return contenders & near;
    }

    /// <summary>
    /// Gives a floor to the nodes that end at a row. A parent's comes from its children's, and is tightened on demand.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void CloseNodes(int anchor)
    {
        int closed = anchor / Leaf;
        tree.Levels[0][closed - 1] = new Node { Floor = Evaluate(anchor - Leaf, anchor), IsTight = true };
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

    /// <summary>The least value at the anchor among a node's live candidates.</summary>
    [MethodImpl(Hot.Loop)]
    private double Floor(int level, int index, int anchor)
    {
        double least = double.PositiveInfinity;
        for (int child = index * Fan; child < (index + 1) * Fan; child++)
        {
            if (tree.Levels[level - 1][child].Wake != Dropped)
                least = Branchless.Min(least, level > 1 ? Floor(level - 1, child, anchor) : Evaluate(child * Leaf, anchor));
        }

        return least;
    }

    /// <summary>Notes the values of a leaf's candidates at a row, and returns the least.</summary>
    [MethodImpl(Hot.Loop)]
    private double Evaluate(int first, int row)
    {
        (Underestimate<TCost> costs, double[] entry, double[] values) = (low, this.entry, this.values);
        T least = T.Of(double.PositiveInfinity);
        for (int s = 0; s < Leaf; s += T.Count)
        {
            T value = T.Load(in entry.At(first + s)) + costs.Of<T, ToOne<T>>(new(first + s, row));
            value.Store(ref values.At(s));
            least = T.Min(least, value);
        }

        return least.Least;
    }

    [MethodImpl(Hot.Inline)]
    private double Cost(int start, int end) => start == end ? 0 : low.Of<Lanes64, ToOne<Lanes64>>(new(start, end)).First;
}
