using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>
/// The 32 rows that the bounded search solves at once, with the best offer so far for each. Lanes run across time.
/// </summary>
/// <remarks>
/// The rows follow <see cref="Now"/>. Candidates before <see cref="Pivot"/> may serve all of them. The 32 from the pivot on
/// are the block's own: each may serve one row fewer than the one before. The two differ by the minimum length less 1.
/// </remarks>
internal sealed class Block<T, TCost>(Sums sums, Table table, Underestimate<TCost> underestimate)
    where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    private const int Size = CandidateTree.Leaf;

    private readonly TCost cost = TCost.Over(sums);
    private readonly double[] entry = table.Entry, best = table.Best;
    private readonly int[] last = table.Last;
    private readonly double penalty = table.Penalty;
    private readonly int minLength = table.MinLength;
    private readonly double[] winners = new double[Size + Lanes.MaxCount], seeds = new double[Size + Lanes.MaxCount];
    private readonly double[] bounds = new double[Size + 2 * Lanes.MaxCount];
    private bool contested;

    private int Pivot { get; set; }

    private int Now { get; set; }

    private int Incumbent { get; set; }

    /// <summary>Moves to the block at a pivot, and gives every row the incumbent's offer. The first block has none: -1.</summary>
    [MethodImpl(Hot.Loop)]
    public void Open(int pivot, int incumbent)
    {
        (TCost cost, double[] best, int now) = (this.cost, this.best, pivot + minLength - 1);
        (Pivot, Now, Incumbent, contested) = (pivot, now, incumbent, false);
        if (incumbent < 0)
        {
            best.AsSpan(now + 1, Size).Fill(double.PositiveInfinity);
            return;
        }

        T start = T.Of(entry[incumbent] + penalty);
        for (int t = now + 1; t <= now + Size; t += T.Count)
            (start + cost.Of<T, FromOne<T>>(new(incumbent, t))).Store(ref best.At(t));
    }

    /// <summary>The most by which any row's best offer undercuts the incumbent's.</summary>
    [MethodImpl(Hot.Inline)]
    public double Improvement()
    {
        if (!contested)
            return 0;
        T most = T.Of(0);
        for (int row = 0; row < Size; row += T.Count)
            most = T.Max(most, T.Load(in seeds.At(row)) - T.Load(in best.At(Now + 1 + row)));
        return Lanes.Most(most);
    }

    /// <summary>Whether a candidate with this value at the anchor, or a higher one, could improve a row.</summary>
    [MethodImpl(Hot.Loop)]
    public bool MayWin(double floor, int anchor)
    {
        (Underestimate<TCost> low, double[] best, int now) = (underestimate, this.best, Now);
        for (int t = now + 1 + Size - T.Count; t > now; t -= T.Count)
        {
            if ((T.Of(floor) + low.Of<T, FromOne<T>>(new(anchor, t)) < T.Load(in best.At(t))).Bits != 0)
                return true;
        }

        return false;
    }

    /// <summary>Gives a candidate every row that it serves better than the best offer so far.</summary>
    [MethodImpl(Hot.Loop)]
    public void Offer(int candidate)
    {
        (TCost cost, double[] best, int first) = (this.cost, this.best, Now + 1);
        T start = T.Of(entry.At(candidate) + penalty);
        for (int row = 0; row < Size; row += T.Count)
        {
            (var spans, T held) = (new FromOne<T>(candidate, first + row), T.Load(in best.At(first + row)));
            if (TCost.HasTangents && Lanes.All(start + underestimate.Rough<T, FromOne<T>>(spans, out _) > held))
                continue;
            T offer = start + cost.Of<T, FromOne<T>>(spans);
            Accept(offer, offer < held, row, candidate);
        }
    }

    /// <summary>Records each row's winner.</summary>
    [MethodImpl(Hot.Loop)]
    public void Close()
    {
        Span<int> rows = last.AsSpan(Now + 1, Size);
        if (!contested)
        {
            rows.Fill(Incumbent);
            return;
        }

        for (int row = 0; row < rows.Length; row++)
            rows[row] = double.ConvertToIntegerNative<int>(winners.At(row));
    }

    /// <summary>
    /// Bounds the offers of all the block's own candidates in six sweeps. A row's bound covers the nearest candidate at first.
    /// Each sweep doubles the number covered, by extending the bound of an earlier row: a split never raises a cost.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public bool OwnMayWin()
    {
        (TCost cost, double[] bounds, int pivot, int first) = (this.cost, this.bounds, Pivot, Now + 1);
        for (int row = 0; row < Size; row += T.Count)
        {
            T nearest = T.Load(in entry.At(pivot + row)) + cost.Of<T, Sliding<T>>(new(pivot + row, first + row));
            nearest.Store(ref bounds.At(row));
        }

        for (int lag = 1; lag < Size; lag *= 2)
        {
            for (int row = Size - T.Count; row + T.Count > lag; row -= T.Count)
            {
                // The lowest vector would reach before the block, so it moves up and overlaps its neighbour.
                int at = Math.Max(row, lag);
                T extended = T.Load(in bounds.At(at - lag)) + cost.Of<T, Sliding<T>>(new(first + at - lag, first + at));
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
        (TCost cost, double[] best, int pivot, int first) = (this.cost, this.best, Pivot, Now + 1);
        int count = Math.Min(Size, sums.Count + 1 - first);
        T shortest = T.Of(minLength - 1);
        for (int candidate = pivot; candidate < pivot + count; candidate++)
        {
            T start = T.Of(entry.At(candidate) + penalty);
            int row = (candidate - pivot) & -T.Count;
            var spans = new FromOne<T>(candidate, first + row);
            T offer = start + cost.Of<T, FromOne<T>>(spans);
            Accept(offer, (offer < T.Load(in best.At(first + row))) & (spans.Length > shortest), row, candidate);
            for (row += T.Count; row < count; row += T.Count)
            {
                offer = start + cost.Of<T, FromOne<T>>(new(candidate, first + row));
                Accept(offer, offer < T.Load(in best.At(first + row)), row, candidate);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Accept(T offer, T wins, int row, int candidate)
    {
        if (wins.Bits == 0)
            return;
        if (!contested)
            Contest();
        ref double held = ref best.At(Now + 1 + row), winner = ref winners.At(row);
        T.Select(wins, offer, T.Load(in held)).Store(ref held);
        T.Select(wins, T.Of(candidate), T.Load(in winner)).Store(ref winner);
    }

    [MethodImpl(Hot.Loop)]
    private void Contest()
    {
        contested = true;
        for (int row = 0; row < Size; row += T.Count)
        {
            T.Of(Incumbent).Store(ref winners.At(row));
            T.Load(in best.At(Now + 1 + row)).Store(ref seeds.At(row));
        }
    }
}
