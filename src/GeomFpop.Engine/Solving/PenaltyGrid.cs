namespace GeomFpop.Engine.Solving;

/// <summary>Gives the optima of many penalties, and searches only near those at which the answer changes.</summary>
/// <remarks>
/// A total is linear in the penalty. So a segmentation that is the only optimum at two penalties is the only one between them,
/// and a search there would find just that. An optimum that ties is never passed on, since a search might break the tie the other
/// way. So no result depends on the other penalties or on the order of the calls. Any number of threads may call at once.
/// </remarks>
internal sealed class PenaltyGrid
{
    private readonly Lock gate = new();
    private readonly PreparedSeries series;

    /// <summary>The penalties, from the lowest. The three arrays below have an entry for each.</summary>
    private readonly double[] penalties;
    private readonly Segmentation?[] optima;
    private readonly bool[] isOnlyOptimum;
    private readonly bool[] isBeingSearched;

    public PenaltyGrid(PreparedSeries series, IEnumerable<Penalty> penalties)
    {
        this.series = series;
        this.penalties = [.. penalties.Select(series.Resolve)];
        Array.Sort(this.penalties);
        optima = new Segmentation?[this.penalties.Length];
        isOnlyOptimum = new bool[optima.Length];
        isBeingSearched = new bool[optima.Length];
    }

    /// <summary>The optimum at one of the grid's penalties.</summary>
    public Segmentation Segment(Penalty penalty, IProgress<double>? progress, CancellationToken token)
    {
        int wanted = Array.BinarySearch(penalties, series.Resolve(penalty));
        while (true)
        {
            int next;
            lock (gate)
            {
                if (optima[wanted] is { } known)
                    return known.At(penalties[wanted]);
                next = MostTelling(wanted);
                next = isBeingSearched[next] ? wanted : next;
                isBeingSearched[next] = true;
            }

            (Segmentation optimum, bool isOnly) =
                series.SegmentAndLookForTies(penalties[next], next == wanted ? progress : null, token);
            lock (gate)
                Record(next, optimum, isOnly);
        }
    }

    /// <summary>The highest penalty that may still have the optimum which lies next below the wanted one.</summary>
    private int MostTelling(int wanted)
    {
        int below = NearestKnown(wanted, step: -1);
        int above = NearestKnown(wanted, step: 1);
        if (below < 0 || !isOnlyOptimum[below])
            return wanted;
        int next = above - 1;
        if (above == optima.Length)
            return next;
        double crossing = optima[below]!.PenaltyOfTie(optima[above]!);
        while (next > wanted && !(penalties[next] < crossing))
            next--;
        return next;
    }

    private void Record(int index, Segmentation optimum, bool isOnly)
    {
        optima[index] = optimum;
        isOnlyOptimum[index] = isOnly;
        if (!isOnly)
            return;
        foreach (int step in (ReadOnlySpan<int>)[-1, 1])
        {
            // No penalty is high enough to take away a required change.
            int other = NearestKnown(index, step);
            bool holdsBetween = other == optima.Length
                ? optimum.ChangePoints.Count == series.RequiredChanges.Length
                : other >= 0 && isOnlyOptimum[other] && optima[other]!.ChangePoints.Count == optimum.ChangePoints.Count;
            for (int between = index + step; holdsBetween && between != other; between += step)
            {
                optima[between] = optimum;
                isOnlyOptimum[between] = true;
            }
        }
    }

    /// <summary>The nearest index in one direction whose optimum is known. It lies outside the grid if there is none.</summary>
    private int NearestKnown(int from, int step)
    {
        int index = from + step;
        while (index >= 0 && index < optima.Length && optima[index] is null)
            index += step;
        return index;
    }
}
