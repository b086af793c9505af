using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Solving;

/// <summary>Finds the best single change by trying every row. Of rows that tie, it takes the first.</summary>
internal static class BestSplit
{
    /// <param name="sums">They are in doubles, and have room for two segments.</param>
    /// <param name="minLength">The fewest rows in a segment.</param>
    /// <param name="progress">Stops the work.</param>
    public static FoundChanges Find(Sums sums, int minLength, SearchProgress progress)
    {
        progress.BeginSearch(0, 1, sums.Count);
        int change = sums.IsPlain ? Find<PlainCost>(sums, minLength, progress) : Find<AnyCost>(sums, minLength, progress);
        return new([change], Candidates: sums.Count - 2 * minLength + 1, sums.Rounding);
    }

    [MethodImpl(Hot.Loop)]
    private static int Find<TCost>(Sums sums, int minLength, SearchProgress progress) where TCost : struct, ICost<TCost>
    {
        TCost cost = TCost.Over(sums);
        (int best, double least) = (minLength, double.PositiveInfinity);
        for (int row = minLength; row <= sums.Count - minLength; row++)
        {
            double total = cost.Of<Lanes64, SameEnd<Lanes64>>(new(0, row)).First
                + cost.Of<Lanes64, SameEnd<Lanes64>>(new(row, sums.Count)).First;
            if (total < least)
                (best, least) = (row, total);
            progress.Reach(row, 2);
        }

        return best;
    }
}
