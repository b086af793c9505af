using System.Globalization;

namespace GeomFpop.Engine.Solving;

/// <summary>
/// CROPS (Haynes, Eckley and Fearnhead, 2017): every segmentation that is optimal somewhere in a range of penalties.
/// </summary>
internal static class PathSolver
{
    /// <summary>A segmentation must beat its neighbours by this share of the total to get a piece of its own.</summary>
    private const double Margin = 1e-12;

    /// <summary>The most segments that a path may hold, if it had an optimum for every number of changes in its range.</summary>
    private const double MaxSegments = 1e7;

    /// <param name="from">The lowest penalty.</param>
    /// <param name="to">The highest penalty.</param>
    /// <param name="solve">Gives the optimum for a penalty. It is told the share of the work that is done, roughly.</param>
    public static List<PathPiece> Solve(double from, double to, Func<double, double, Segmentation> solve)
    {
        // Both collections are in order of rising penalty. Every optimum between the settled ones has been found.
        List<Segmentation> settled = [solve(from, 0)];
        Stack<Segmentation> pending = new([to > from ? solve(to, 0) : settled[0]]);
        int mostChanges = Changes(settled[0]);
        int fewestChanges = Changes(pending.Peek());
        RefuseIfTooLarge(from, to, mostChanges, fewestChanges);

        while (pending.TryPeek(out Segmentation? fewer))
        {
            // If any optimum lies between two others, one is found at the penalty where those two cost the same.
            Segmentation more = settled[^1];
            if (Changes(more) > Changes(fewer) + 1)
            {
                double penalty = Math.Clamp(more.PenaltyOfTie(fewer), more.Penalty, fewer.Penalty);
                double shareDone = (double)(mostChanges - Changes(more)) / (mostChanges - fewestChanges);
                Segmentation between = solve(penalty, shareDone);
                if (Changes(between) < Changes(more) && Changes(between) > Changes(fewer))
                {
                    pending.Push(between);
                    continue;
                }
            }

            pending.Pop();
            if (Changes(fewer) < Changes(more))
                settled.Add(fewer);
        }

        return DivideRange(OptimalOverAnInterval(settled, from, to), from, to);
    }

    private static int Changes(Segmentation segmentation) => segmentation.ChangePoints.Count;

    private static void RefuseIfTooLarge(double from, double to, int mostChanges, int fewestChanges)
    {
        int range = mostChanges - fewestChanges;
        double meanChanges = mostChanges - range / 2.0;
        if ((range + 1.0) * meanChanges > MaxSegments)
        {
            throw new SeriesException(string.Create(
                CultureInfo.InvariantCulture,
                $"Between the penalties {from:G4} and {to:G4} the changes fall from {mostChanges} to {fewestChanges}, which is "
                + $"past the limit of 1e7 segments for a range. Start the range higher, or give a list of penalties."));
        }
    }

    /// <summary>Drops the segmentations that are optimal at one penalty only, since ties decide which are found.</summary>
    private static List<Segmentation> OptimalOverAnInterval(List<Segmentation> found, double from, double to)
    {
        List<Segmentation> kept = [];
        foreach (Segmentation next in found)
        {
            while (kept.Count > 0 && !Beats(kept[^1], next, StartOfLastInterval()))
                kept.RemoveAt(kept.Count - 1);
            kept.Add(next);
        }

        while (kept.Count > 1 && !Beats(kept[^1], kept[^2], to))
            kept.RemoveAt(kept.Count - 1);
        return kept;

        double StartOfLastInterval() => kept.Count > 1 ? kept[^2].PenaltyOfTie(kept[^1]) : from;
    }

    private static bool Beats(Segmentation one, Segmentation other, double penalty) =>
        one.Deviance + penalty * Changes(one) < (other.Deviance + penalty * Changes(other)) * (1 - Margin);

    /// <summary>Gives each optimum its interval of penalties, and states its result at the interval's geometric middle.</summary>
    private static List<PathPiece> DivideRange(List<Segmentation> optima, double from, double to)
    {
        List<PathPiece> pieces = [];
        double start = from;
        for (int i = 0; i < optima.Count; i++)
        {
            double end = i + 1 < optima.Count ? Math.Clamp(optima[i].PenaltyOfTie(optima[i + 1]), start, to) : to;
            double middle = Math.Clamp(Math.Sqrt(start * end), start, end);
            pieces.Add(new PathPiece(start, end, optima[i].At(middle)));
            start = end;
        }

        return pieces;
    }
}
