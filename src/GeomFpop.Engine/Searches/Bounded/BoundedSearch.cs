using System.Numerics;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>Branch and bound over a tree of candidates, one block of rows at a time.</summary>
/// <remarks>
/// A candidate is a place for the last change. Its value at a row is its entry plus the cost from it to that row, without the
/// penalty. Each walk of the tree looks a horizon of rows ahead, and puts to sleep the nodes that cannot beat the incumbent that
/// soon. The walk for a block also lets the remaining candidates make offers. Longer walks come first, so that most blocks meet
/// few nodes. docs/methods.md has the whole method.
/// </remarks>
internal sealed class BoundedSearch<T, TCost, TLookahead>(
    Sums sums, OptimumTable table, CostLowerBound<TCost> lowerBound, TLookahead lookahead)
    where T : struct, ILanes<T> where TCost : struct, ICost<TCost> where TLookahead : struct, ILookahead<T>
{
    private const int LeafSize = CandidateTree.LeafSize;
    private const int Children = CandidateTree.Children;
    private const int Dropped = CandidateTree.Dropped;
    private const int ShortestHorizon = 256;
    private const int HorizonRatio = 8;

    private readonly TCost cost = TCost.Over(sums);
    private readonly TLookahead lookahead = lookahead;
    private readonly CandidateTree tree = new(sums.Count);
    private readonly RowBlock<T, TCost> block = new(sums, table, lowerBound);
    private readonly double[] entry = table.Entry;
    private readonly double penalty = table.Penalty;
    private readonly double tolerance = sums.Tolerance(0);

    /// <summary>The values of the leaf that was evaluated last.</summary>
    private readonly double[] leafValues = new double[LeafSize + Lanes.MaxCount];

    private OptionalTest innerGainTest;
    private OptionalTest sweepTest;

    /// <summary>The block's first own candidate. The tree holds those before it.</summary>
    private int pivot;

    /// <summary>The last row that is solved. It is the pivot plus the minimum length, less 1.</summary>
    private int now;

    /// <summary>The best candidate at <see cref="now"/>.</summary>
    private int incumbent;

    private double incumbentValue;

    /// <summary>How many rows the present walk looks ahead.</summary>
    private int horizon;

    /// <summary>A candidate whose value at the pivot is this or more cannot beat the incumbent within the horizon.</summary>
    private double sleepsFrom;

    /// <summary>PELT's test: a candidate whose value at the pivot is above this can never win again.</summary>
    private double droppedAbove;

    /// <summary>The leaves evaluated and the offers made in this block, for the checks of cancellation.</summary>
    private int work;

    /// <summary>Fills the table, and returns how many candidates were left at the end.</summary>
    [MethodImpl(Hot.Loop)]
    public int Run(SearchProgress progress)
    {
        int lastCandidate = sums.Count - table.MinLength;
        pivot = table.Origin / LeafSize * LeafSize;
        block.Open(pivot, incumbent: -1);
        block.OfferOwn();
        block.Close();
        while (pivot + LeafSize <= lastCandidate)
        {
            pivot += LeafSize;
            CompleteNodes(pivot);
            SolveBlock();
            progress.Reach(pivot, LeafSize * (1 + work));
            work = 0;
        }

        return tree.CountLeaves(pivot) * LeafSize + lastCandidate - pivot + 1;
    }

    [MethodImpl(Hot.Inline)]
    private void SolveBlock()
    {
        now = pivot + table.MinLength - 1;
        incumbent = table.Last[now];
        incumbentValue = entry[incumbent] + cost.Of<Lanes64, SameEnd<Lanes64>>(new(incumbent, now)).First;
        lowerBound.Focus(incumbent, now);
        droppedAbove = entry[pivot] + tolerance + Sums.RelativeTolerance * Math.Abs(entry[pivot]);
        if (pivot % ShortestHorizon == 0)
            WalkHorizons();

        block.Open(pivot, incumbent);
        Walk(LeafSize, makesOffers: true);
        if (!OwnCandidatesAreRuledOut())
            block.OfferOwn();
        block.Close();
    }

    /// <summary>Walks each horizon that starts at this pivot, the longest first.</summary>
    [MethodImpl(Hot.Inline)]
    private void WalkHorizons()
    {
        // A horizon pays only if the incumbent's segment is at least twice as long, so that its fit moves little.
        long longest = ShortestHorizon / HorizonRatio;
        while (pivot % (longest * HorizonRatio) == 0 && longest * HorizonRatio * 2 <= now - incumbent)
            longest *= HorizonRatio;

        int rowsLeft = (sums.Count - now + LeafSize - 1) / LeafSize * LeafSize;
        for (int rows = (int)longest; rows >= ShortestHorizon; rows /= HorizonRatio)
            Walk(Math.Min(rows, rowsLeft), makesOffers: false);
    }

    /// <summary>Tries two bounds on the block's own candidates, the cheaper one first.</summary>
    [MethodImpl(Hot.Inline)]
    private bool OwnCandidatesAreRuledOut()
    {
        if (table.IsOneStep && innerGainTest.IsDue()
            && innerGainTest.Record(lookahead.InnerGain(now) + block.Improvement() <= penalty))
        {
            return true;
        }

        return sweepTest.IsDue() && sweepTest.Record(!block.OwnMayWin());
    }

    [MethodImpl(Hot.Loop)]
    private void Walk(int rows, bool makesOffers)
    {
        horizon = rows;
        sleepsFrom = incumbentValue + lookahead.Measure(incumbent, now, rows) - CostAtLeast(pivot, now);

        // The nodes that have no parent yet are the last few complete ones of each level.
        for (int level = 0, complete = pivot / LeafSize; complete > 0; level++, complete /= Children)
        {
            if (complete % Children > 0)
                Visit(level, complete - complete % Children, complete, makesOffers);
        }
    }

    /// <summary>Visits sibling nodes, newest first. Returns the first pivot at which one of them wakes.</summary>
    [MethodImpl(Hot.Loop)]
    private int Visit(int level, int first, int end, bool makesOffers)
    {
        Node[] nodes = tree.Levels[level];
        int incumbentIndex = incumbent >> CandidateTree.SizeBits(level);
        int earliest = Dropped;
        for (int index = end - 1; index >= first; index--)
        {
            ref Node node = ref nodes.At(index);
            if (node.WakesAt <= pivot && (index == incumbentIndex || MustOpen(ref node, level, index, makesOffers)))
            {
                node.WakesAt = level > 0
                    ? Visit(level - 1, index * Children, (index + 1) * Children, makesOffers)
                    : VisitLeaf(index * LeafSize, makesOffers);
            }

            earliest = Math.Min(earliest, node.WakesAt);
        }

        return earliest;
    }

    /// <summary>Tests a node by its floor. A node that need not be opened is put to sleep, or dropped.</summary>
    [MethodImpl(Hot.Inline)]
    private bool MustOpen(ref Node node, int level, int index, bool makesOffers)
    {
        int anchor = CandidateTree.Anchor(level, index);
        double costSinceAnchor = CostAtLeast(anchor, pivot);
        if (!node.IsTight && node.Floor + costSinceAnchor < sleepsFrom && sleepsFrom < droppedAbove)
        {
            node.Floor = TightFloor(level, index, anchor);
            node.IsTight = true;
        }

        double bound = node.Floor + costSinceAnchor;
        node.WakesAt = bound > droppedAbove ? Dropped : pivot + horizon;
        return bound < sleepsFrom && bound <= droppedAbove && (!makesOffers || block.MayWin(node.Floor + penalty, anchor));
    }

    /// <summary>Tests a leaf's candidates one by one, and returns the pivot at which the leaf wakes.</summary>
    [MethodImpl(Hot.Loop)]
    private int VisitLeaf(int first, bool makesOffers)
    {
        bool holdsIncumbent = (uint)(incumbent - first) < LeafSize;
        if (holdsIncumbent && !makesOffers)
            return pivot;

        work++;
        double least = EvaluateLeaf(first, pivot);
        uint contenders = least < sleepsFrom && least <= droppedAbove ? Contenders(first, findsAll: makesOffers) : 0;
        if (contenders != 0 && !makesOffers)
            return pivot;

        for (; contenders != 0; contenders &= contenders - 1)
        {
            int candidate = first + BitOperations.TrailingZeroCount(contenders);
            if (candidate != incumbent)
                block.Offer(candidate);
            work++;
        }

        return least > droppedAbove && !holdsIncumbent ? Dropped : pivot + horizon;
    }

    /// <summary>A bit for each candidate of the leaf just evaluated that may catch up with the incumbent.</summary>
    /// <param name="first">The leaf's first candidate.</param>
    /// <param name="findsAll">If false, the caller only asks whether there is any, and some may be left out.</param>
    [MethodImpl(Hot.Loop)]
    private uint Contenders(int first, bool findsAll)
    {
        uint awake = 0;
        for (int s = 0; s < LeafSize; s += T.Count)
        {
            T value = T.Load(in leafValues.At(s));
            awake |= (~(value > T.Of(droppedAbove)) & (value < T.Of(sleepsFrom))).Bits << s;
        }

        if (now != pivot)
            EvaluateLeaf(first, now);
        uint contenders = 0;
        for (int s = 0; s < LeafSize && (findsAll || (contenders & awake) == 0); s += T.Count)
        {
            if (((awake >> s) & ((1u << T.Count) - 1)) != 0)
                contenders |= (T.Load(in leafValues.At(s)) - lookahead.CatchUp(first + s, now) < T.Of(incumbentValue)).Bits << s;
        }

        return contenders & awake;
    }

    /// <summary>
    /// Gives a floor to the nodes that end at a row. A parent's comes from its children's, and is tightened on demand.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void CompleteNodes(int anchor)
    {
        int complete = anchor / LeafSize;
        tree.Levels[0][complete - 1] = new Node { Floor = EvaluateLeaf(anchor - LeafSize, anchor), IsTight = true };
        for (int level = 1; complete % Children == 0; level++, complete /= Children)
        {
            var parent = new Node { Floor = double.PositiveInfinity, WakesAt = Dropped };
            for (int index = complete - Children; index < complete; index++)
            {
                Node child = tree.Levels[level - 1][index];
                if (child.WakesAt == Dropped)
                    continue;
                double floor = child.Floor + CostAtLeast(CandidateTree.Anchor(level - 1, index), anchor);
                parent.Floor = Branchless.Min(parent.Floor, floor);
                parent.WakesAt = Math.Min(parent.WakesAt, child.WakesAt);
            }

            tree.Levels[level][complete / Children - 1] = parent;
        }
    }

    /// <summary>The least value at the anchor among a node's candidates that are not dropped.</summary>
    [MethodImpl(Hot.Loop)]
    private double TightFloor(int level, int index, int anchor)
    {
        double least = double.PositiveInfinity;
        for (int child = index * Children; child < (index + 1) * Children; child++)
        {
            if (tree.Levels[level - 1][child].WakesAt == Dropped)
                continue;
            double floor = level > 1 ? TightFloor(level - 1, child, anchor) : EvaluateLeaf(child * LeafSize, anchor);
            least = Branchless.Min(least, floor);
        }

        return least;
    }

    /// <summary>Puts the values of a leaf's candidates at a row into <see cref="leafValues"/>, and returns the least.</summary>
    [MethodImpl(Hot.Loop)]
    private double EvaluateLeaf(int first, int row)
    {
        // Locals stay in registers, where fields would be read again after every store.
        CostLowerBound<TCost> costs = lowerBound;
        double[] entries = entry, values = leafValues;
        T least = T.Of(double.PositiveInfinity);
        for (int s = 0; s < LeafSize; s += T.Count)
        {
            T value = T.Load(in entries.At(first + s)) + costs.Of<T, SameEnd<T>>(new(first + s, row));
            value.Store(ref values.At(s));
            least = T.Min(least, value);
        }

        return least.Least;
    }

    [MethodImpl(Hot.Inline)]
    private double CostAtLeast(int start, int end) =>
        start == end ? 0 : lowerBound.Of<Lanes64, SameEnd<Lanes64>>(new(start, end)).First;
}
