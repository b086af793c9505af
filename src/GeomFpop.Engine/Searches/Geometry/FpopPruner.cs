using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>
/// FPOP (Maidstone and others, 2017): with one column, each living zone is kept exactly, as a union of intervals.
/// </summary>
/// <remarks>Every end is rounded outwards, so neighbouring zones overlap a little.</remarks>
internal sealed class FpopPruner<T>(LiveTable live) : IPruner where T : struct, ILanes<T>
{
    private readonly Sets<T> newest = new(live);
    private readonly int roots = live.AddColumns(4);
    private List<Piece> pieces = [], next = [];
    private int[] slotsAfterSweep = [];

    [MethodImpl(Hot.Loop)]
    public void Prune()
    {
        newest.LoadNewest();
        for (int v = 0; v < newest.End; v++)
            FindRoots(v, v * T.Count);
        Divide();
        if (slotsAfterSweep.Length <= live.Count)
            slotsAfterSweep = new int[2 * live.Count + 2];

        Span<bool> dead = live.Dead.AsSpan(0, live.Count + 1);
        dead.Fill(true);
        foreach (Piece piece in pieces)
            dead[piece.Slot] = false;
        for (int slot = 0, kept = 0; slot < dead.Length; kept += dead[slot++] ? 0 : 1)
            slotsAfterSweep[slot] = kept;
        foreach (ref Piece piece in CollectionsMarshal.AsSpan(pieces))
            piece.Slot = slotsAfterSweep[piece.Slot];
    }

    /// <summary>
    /// Finds two intervals for each candidate: one that holds its newest future set, and one that lies within it.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void FindRoots(int v, int slot)
    {
        ref readonly ColumnSums column = ref live.Sums.Columns[0];
        ref readonly Axis<T> axis = ref newest.Axes[0][v];
        (T lowest, T highest, T inner) = (T.Of(column.Lowest), T.Of(column.Highest), newest.Inner[v]);
        (T low, T high) = axis.Clip<AnyModel>(in column.Family, T.Max(newest.Outer[v], T.Of(0)), lowest, highest);
        low.Store(ref live.Column(roots).At(slot));
        high.Store(ref live.Column(roots + 1).At(slot));

        T exists = inner > T.Of(0), mean = T.Min(T.Max(axis.Mean, lowest), highest);
        T holdsLowest = axis.Deviance<AnyModel>(in column.Family, lowest) < inner;
        T holdsHighest = axis.Deviance<AnyModel>(in column.Family, highest) < inner;
        low = T.Select(holdsLowest, lowest, axis.Advance<AnyModel>(in column.Family, inner, mean, lowest, exists & ~holdsLowest));
        high = T.Select(
            holdsHighest, highest, axis.Advance<AnyModel>(in column.Family, inner, mean, highest, exists & ~holdsHighest));
        T.Select(exists, low, T.Of(double.PositiveInfinity)).Store(ref live.Column(roots + 2).At(slot));
        high.Store(ref live.Column(roots + 3).At(slot));
    }

    /// <summary>Each piece shrinks to its candidate's future set. The newcomer gets what no candidate surely holds.</summary>
    [MethodImpl(Hot.Loop)]
    private void Divide()
    {
        (double[] outerLow, double[] outerHigh) = (live.Column(roots), live.Column(roots + 1));
        (double[] innerLow, double[] innerHigh) = (live.Column(roots + 2), live.Column(roots + 3));
        (double covered, double highest, bool anyCovered) = (live.Sums.Columns[0].Lowest, live.Sums.Columns[0].Highest, false);
        next.Clear();
        foreach ((double low, double high, int slot) in CollectionsMarshal.AsSpan(pieces))
        {
            if (live.Dead[slot])
                continue;
            (double from, double to) = (Branchless.Max(low, innerLow[slot]), Branchless.Min(high, innerHigh[slot]));
            if (from <= to)
            {
                if (from > covered)
                    next.Add(new(covered, from, live.Count));
                (covered, anyCovered) = (Branchless.Max(covered, to), true);
            }

            (from, to) = (Branchless.Max(low, outerLow[slot]), Branchless.Min(high, outerHigh[slot]));
            if (from <= to)
                next.Add(new(from, to, slot));
        }

        if (covered < highest || !anyCovered)
            next.Add(new(covered, highest, live.Count));
        (pieces, next) = (next, pieces);
    }

    private record struct Piece(double Low, double High, int Slot);
}
