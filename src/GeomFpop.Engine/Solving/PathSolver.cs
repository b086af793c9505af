using System.Globalization;

namespace GeomFpop.Engine.Solving;

/// <summary>
/// CROPS (Haynes, Eckley and Fearnhead, 2017): every segmentation that is optimal somewhere in a range of penalties.
/// </summary>
internal static class PathSolver
{
    /// <summary>A segmentation must beat its neighbours by this share of the total to get a piece of its own.</summary>
    private const double Margin = 1e-12;

    /// <summary>The most segments that a path may hold, if every number of changes between its ends turned up.</summary>
    private const double MaxSegments = 1e7;

    /// <param name="from">The lowest penalty.</param>
    /// <param name="to">The highest penalty.</param>
    /// <param name="solve">Gives the optimum for a penalty. It is told the share of the work that is done, roughly.</param>
    public static List<PathPiece> Solve(double from, double to, Func<double, double, Segmentation> solve)
    {
        List<Segmentation> done = [solve(from, 0)];
        Stack<Segmentation> pending = new([to > from ? solve(to, 0) : done[0]]);
        int most = Changes(done[0]), range = most - Changes(pending.Peek());
        if ((range + 1.0) * (most - range / 2.0) > MaxSegments)
        {
            throw new SeriesException(string.Create(
                CultureInfo.InvariantCulture,
                $"Between the penalties {from:G4} and {to:G4} the changes fall from {most} to {most - range}, which is past the "
                + $"limit of 1e7 segments for a range. Start the range higher, or give a list of penalties."));
        }

        while (pending.TryPeek(out Segmentation? fewer))
        {
            Segmentation more = done[^1];
            if (Changes(more) > Changes(fewer) + 1)
            {
                double penalty = Math.Clamp(Crossing(more, fewer), more.Penalty, fewer.Penalty);
                Segmentation between = solve(penalty, (double)(most - Changes(more)) / range);
                if (Changes(between) < Changes(more) && Changes(between) > Changes(fewer))
                {
                    pending.Push(between);
                    continue;
                }
            }

            if (Changes(pending.Pop()) < Changes(more))
                done.Add(fewer);
        }

        return Tile(Corners(done, from, to), from, to);
    }

    /// <summary>The penalty at which two segmentations cost the same.</summary>
    public static double Crossing(Segmentation more, Segmentation fewer) =>
        (fewer.Deviance - more.Deviance) / (Changes(more) - Changes(fewer));

    private static int Changes(Segmentation segmentation) => segmentation.ChangePoints.Count;

    /// <summary>
    /// Drops the segmentations that are optimal at one penalty only. Which of those turn up is a matter of ties.
    /// </summary>
    private static List<Segmentation> Corners(List<Segmentation> found, double from, double to)
    {
        List<Segmentation> corners = [];
        foreach (Segmentation next in found)
        {
            while (corners.Count > 0 && !Beats(corners[^1], next, corners.Count > 1 ? Crossing(corners[^2], corners[^1]) : from))
                corners.RemoveAt(corners.Count - 1);
            corners.Add(next);
        }

        while (corners.Count > 1 && !Beats(corners[^1], corners[^2], to))
            corners.RemoveAt(corners.Count - 1);
        return corners;
    }

    private static bool Beats(Segmentation one, Segmentation other, double penalty) =>
        one.Deviance + penalty * Changes(one) < (other.Deviance + penalty * Changes(other)) * (1 - Margin);

    private static List<PathPiece> Tile(List<Segmentation> corners, double from, double to)
    {
        List<PathPiece> pieces = [];
        for (int i = 0; i < corners.Count; i++)
        {
            double end = i + 1 < corners.Count ? Math.Clamp(Crossing(corners[i], corners[i + 1]), from, to) : to;
            pieces.Add(new PathPiece(from, end, corners[i].At(Math.Clamp(Math.Sqrt(from * end), from, end))));
            from = end;
        }

        return pieces;
    }
}
