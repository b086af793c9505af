using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches;

/// <summary>
/// The recursion that every search solves: Best[t] is the least Entry[s] + Penalty + C(s, t) over s up to t - MinLength,
/// and Last[t] is that s. Infinity marks a row where no segmentation can end.
/// </summary>
/// <param name="Entry">
/// The optimal total before a segment starts. With a penalty it is the same array as Best. With a fixed number of changes it is
/// the Best of one change fewer.
/// </param>
/// <param name="Best">What the search fills in, from row Origin + MinLength on.</param>
/// <param name="Last">The last change of each optimum.</param>
/// <param name="Penalty">What a segment costs beside its rows.</param>
/// <param name="MinLength">The fewest rows in a segment.</param>
/// <param name="Origin">The first row whose entry is finite.</param>
internal sealed record OptimumTable(double[] Entry, double[] Best, LastChanges Last, double Penalty, int MinLength, int Origin)
{
    /// <summary>The size of a difference in cost that can change the optimum. It is the penalty, if there is one.</summary>
    public double Scale { get; init; } = Penalty;

    /// <summary>Whether each row's optimum is the entry for the very next row.</summary>
    public bool IsOneStep => Entry == Best && MinLength == 1;

    /// <summary>
    /// The table for a penalty. Its first entry cancels the first segment's penalty, which could swamp the costs.
    /// </summary>
    public static OptimumTable Penalised(int count, double penalty, int minLength)
    {
        double[] best = Lanes.Allocate<double>(count + 1);
        best.AsSpan(0, minLength).Fill(double.PositiveInfinity);
        best[0] = -penalty;
        return new(best, best, new(minLength, count), penalty, minLength, Origin: 0);
    }

    /// <summary>The changes of the optimum under a penalty, once the table is filled.</summary>
    public List<int> TraceChanges(int rows)
    {
        List<int> changes = [];
        for (int row = Last[rows]; row > 0; row = Last[row])
            changes.Add(row);
        changes.Reverse();
        return changes;
    }
}
