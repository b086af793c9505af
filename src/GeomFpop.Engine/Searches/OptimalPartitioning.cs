using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches;

/// <summary>Tries every last change at every row. Among equal ones it takes the earliest.</summary>
internal static class OptimalPartitioning<T, TCost> where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    /// <summary>Fills the table, and returns how many candidates the last row had.</summary>
    [MethodImpl(Hot.Loop)]
    public static int Run(Sums sums, OptimumTable table, SearchProgress progress)
    {
        TCost cost = TCost.Over(sums);
        double[] entry = table.Entry;
        T penalty = T.Of(table.Penalty);
        for (int t = table.Origin + table.MinLength; t <= sums.Count; t++)
        {
            int candidatesEnd = t - table.MinLength + 1;
            var least = new Least<T>();
            for (int s = table.Origin; s < candidatesEnd; s += T.Count)
                least.Offer(T.Load(in entry.At(s)) + penalty + cost.Of<T, SameEnd<T>>(new(s, t)), s, candidatesEnd);
            (table.Best[t], table.Last[t]) = least.Result;
            progress.Reach(t, candidatesEnd);
        }

        return sums.Count - table.MinLength + 1 - table.Origin;
    }
}
