using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>
/// The 32 rows that the bounded search solves at once, with the best offer so far for each. Lanes run across time.
/// </summary>
/// <remarks>
/// The rows follow <see cref="Now"/>. A candidate before <see cref="Pivot"/> may serve all of them. The 32 candidates from the
/// pivot on are the block's own, and each may serve one row fewer than the one before. Each loop first copies the fields that it
/// reads to locals, which stay in registers.
/// </remarks>
internal sealed class RowBlock<T, TCost>(Sums sums, OptimumTable table, CostLowerBound<TCost> lowerBound)
    where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    private const int Size = CandidateTree.LeafSize;

    private readonly TCost cost = TCost.Over(sums);
    private readonly double[] entry = table.Entry;
    private readonly double[] best = table.Best;
    private readonly LastChanges last = table.Last;
    private readonly double penalty = table.Penalty;
    private readonly int minLength = table.MinLength;

    /// <summary>The candidate that made each row's best offer, as a double so that it fits the lanes.</summary>
    private readonly double[] winners = new double[Size + Lanes.MaxCount];

    private readonly double[] incumbentOffers = new double[Size + Lanes.MaxCount];

    /// <summary>Room for <see cref="OwnMayWin"/>.</summary>
    private readonly double[] bounds = new double[Size + 2 * Lanes.MaxCount];

    /// <summary>Whether any row has had a better offer than the incumbent's. Only then are winners recorded.</summary>
    private bool isContested;

    private int Pivot { get; set; }

    /// <summary>The last row before the block. It is the pivot plus the minimum length, less 1.</summary>
    private int Now { get; set; }

    private int Incumbent { get; set; }

    /// <summary>Moves to the block at a pivot, and gives every row the incumbent's offer. The first block passes -1.</summary>
    [MethodImpl(Hot.Loop)]
    public void Open(int pivot, int incumbent)
    {
        TCost cost = this.cost;
        double[] best = this.best;
        int now = pivot + minLength - 1;
        Pivot = pivot;
        Now = now;
        Incumbent = incumbent;
        isContested = false;
        if (incumbent < 0)
        {
            best.AsSpan(now + 1, Size).Fill(double.PositiveInfinity);
            return;
        }

        T start = T.Of(entry[incumbent] + penalty);
        for (int t = now + 1; t <= now + Size; t += T.Count)
            (start + cost.Of<T, SameStart<T>>(new(incumbent, t))).Store(ref best.At(t));
    }

    /// <summary>The most by which any row's best offer undercuts the incumbent's.</summary>
    [MethodImpl(Hot.Inline)]
    public double Improvement()
    {
        if (!isContested)
            return 0;
        T most = T.Of(0);
        for (int row = 0; row < Size; row += T.Count)
            most = T.Max(most, T.Load(in incumbentOffers.At(row)) - T.Load(in best.At(Now + 1 + row)));
        return Lanes.Most(most);
    }

    /// <summary>Whether a candidate with this value at the anchor, or a higher one, could improve a row.</summary>
    [MethodImpl(Hot.Loop)]
    public bool MayWin(double floor, int anchor)
    {
        CostLowerBound<TCost> low = lowerBound;
        double[] best = this.best;
        int now = Now;
        for (int t = now + 1 + Size - T.Count; t > now; t -= T.Count)
        {
            if ((T.Of(floor) + low.Of<T, SameStart<T>>(new(anchor, t)) < T.Load(in best.At(t))).Bits != 0)
                return true;
        }

        return false;
    }

    /// <summary>Gives a candidate every row that it serves better than the best offer so far.</summary>
    [MethodImpl(Hot.Loop)]
    public void Offer(int candidate)
    {
        TCost cost = this.cost;
        double[] best = this.best;
        int first = Now + 1;
        T start = T.Of(entry.At(candidate) + penalty);
        for (int row = 0; row < Size; row += T.Count)
        {
            var segments = new SameStart<T>(candidate, first + row);
            T standing = T.Load(in best.At(first + row));
            if (TCost.HasExpansions && Lanes.All(start + lowerBound.FromExpansions<T, SameStart<T>>(segments, out _) > standing))
                continue;
            T offer = start + cost.Of<T, SameStart<T>>(segments);
            Accept(offer, offer < standing, row, candidate);
        }
    }

    /// <summary>Records each row's winner.</summary>
    [MethodImpl(Hot.Loop)]
    public void Close()
    {
        if (!isContested)
        {
            last.FillBlock(Now + 1, Incumbent);
            return;
        }

        Span<int> rows = last.RowsOfBlock(Now + 1);
        for (int row = 0; row < rows.Length; row++)
            rows[row] = double.ConvertToIntegerNative<int>(winners.At(row));
    }

    /// <summary>Whether one of the block's own candidates could improve a row.</summary>
    /// <remarks>
    /// A row's bound starts as the offer of its nearest candidate. Each of five sweeps then doubles the number of candidates that
    /// it covers, by adding one cost to the bound of an earlier row. That is a lower bound, as a split never raises a cost.
    /// </remarks>
    [MethodImpl(Hot.Loop)]
    public bool OwnMayWin()
    {
        TCost cost = this.cost;
        double[] bounds = this.bounds;
        int pivot = Pivot, first = Now + 1;
        for (int row = 0; row < Size; row += T.Count)
        {
            T nearest = T.Load(in entry.At(pivot + row)) + cost.Of<T, SameLength<T>>(new(pivot + row, first + row));
            nearest.Store(ref bounds.At(row));
        }

        for (int lag = 1; lag < Size; lag *= 2)
        {
            for (int row = Size - T.Count; row + T.Count > lag; row -= T.Count)
            {
                // The lowest vector would reach before the block, so it moves up and overlaps its neighbour.
                int at = Math.Max(row, lag);
                T extended = T.Load(in bounds.At(at - lag)) + cost.Of<T, SameLength<T>>(new(first + at - lag, first + at));
                T.Min(extended, T.Load(in bounds.At(at))).Store(ref bounds.At(at));
            }
        }

        T wins = T.Of(0);
        for (int row = 0; row < Size; row += T.Count)
            wins |= T.Load(in bounds.At(row)) + T.Of(penalty) < T.Load(in best.At(first + row));
        return wins.Bits != 0;
    }

    /// <summary>Offers the block's own candidates, in order, since each one's entry may depend on those before.</summary>
    [MethodImpl(Hot.Loop)]
    public void OfferOwn()
    {
        TCost cost = this.cost;
        double[] best = this.best;
        int pivot = Pivot, first = Now + 1;
        int count = Math.Min(Size, sums.Count + 1 - first);
        T tooShort = T.Of(minLength - 1);
        for (int candidate = pivot; candidate < pivot + count; candidate++)
        {
            T start = T.Of(entry.At(candidate) + penalty);
            // The first vector holds the candidate's first row, and may hold earlier rows that it cannot serve.
            int row = (candidate - pivot) & -T.Count;
            var segments = new SameStart<T>(candidate, first + row);
            T offer = start + cost.Of<T, SameStart<T>>(segments);
            Accept(offer, (offer < T.Load(in best.At(first + row))) & (segments.Length > tooShort), row, candidate);
            for (row += T.Count; row < count; row += T.Count)
            {
                offer = start + cost.Of<T, SameStart<T>>(new(candidate, first + row));
                Accept(offer, offer < T.Load(in best.At(first + row)), row, candidate);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Accept(T offer, T wins, int row, int candidate)
    {
        if (wins.Bits == 0)
            return;
        if (!isContested)
            BeginContest();
        ref double standing = ref best.At(Now + 1 + row), winner = ref winners.At(row);
        T.Select(wins, offer, T.Load(in standing)).Store(ref standing);
        T.Select(wins, T.Of(candidate), T.Load(in winner)).Store(ref winner);
    }

    [MethodImpl(Hot.Loop)]
    private void BeginContest()
    {
        isContested = true;
        for (int row = 0; row < Size; row += T.Count)
        {
            T.Of(Incumbent).Store(ref winners.At(row));
            T.Load(in best.At(Now + 1 + row)).Store(ref incumbentOffers.At(row));
        }
    }
}
