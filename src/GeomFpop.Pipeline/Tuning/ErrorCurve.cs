namespace GeomFpop.Pipeline.Tuning;

/// <summary>Label errors against the penalty: a step function, known exactly over a range.</summary>
internal sealed class ErrorCurve
{
    private readonly Jump[] jumps;
    private readonly double lowest;
    private readonly double highest;

    /// <param name="jumps">Each series' errors at <paramref name="from"/>, and then each change in them.</param>
    /// <param name="from">The range's lowest penalty, as a multiple of its unit.</param>
    /// <param name="to">Its highest.</param>
    public ErrorCurve(IEnumerable<Jump> jumps, double from, double to)
    {
        this.jumps = [.. jumps.OrderBy(jump => jump.Penalty)];
        lowest = from;
        highest = to;
    }

    /// <summary>The intervals on which the errors are constant, by rising penalty.</summary>
    /// <param name="without">A sample whose labels are left out.</param>
    public IEnumerable<Interval> Intervals(int? without = null)
    {
        double start = lowest;
        LabelErrors errors = default;
        foreach (Jump jump in jumps)
        {
            if (jump.Sample == without || jump.Penalty >= highest)
                continue;
            if (jump.Penalty > start)
            {
                yield return new Interval(start, jump.Penalty, errors);
                start = jump.Penalty;
            }

            errors += jump.Change;
        }

        yield return new Interval(start, highest, errors);
    }

    /// <summary>Of the intervals with the fewest errors, the widest on a log scale.</summary>
    public (double From, double To) Best(int? without = null)
    {
        Interval best = new(1, 1, new LabelErrors(int.MaxValue, 0));
        Interval merged = best;
        foreach (Interval interval in Intervals(without))
        {
            // Neighbours with the same total count as one interval, even if their kinds of error differ.
            merged = interval.Errors.Total == merged.Errors.Total ? merged with { To = interval.To } : interval;
            bool isWider = merged.To / merged.From > best.To / best.From;
            if (merged.Errors.Total < best.Errors.Total || (merged.Errors.Total == best.Errors.Total && isWider))
                best = merged;
        }

        return (best.From, best.To);
    }

    /// <param name="penalty">A multiple of the range's unit.</param>
    /// <param name="only">The one sample whose labels count; by default all do.</param>
    public LabelErrors At(double penalty, int? only = null)
    {
        LabelErrors errors = default;
        foreach (Jump jump in jumps)
        {
            if (jump.Penalty <= penalty && (only is null || jump.Sample == only))
                errors += jump.Change;
        }

        return errors;
    }

    /// <summary>Scores each sample at the penalty that all the others choose. With one sample there is no such score.</summary>
    public int? CrossValidated(int samples)
    {
        if (samples < 2)
            return null;
        int errors = 0;
        for (int sample = 0; sample < samples; sample++)
        {
            (double from, double to) = Best(without: sample);
            errors += At(Math.Sqrt(from * to), only: sample).Total;
        }

        return errors;
    }

    /// <summary>How the errors of one sample change at a penalty.</summary>
    internal readonly record struct Jump(double Penalty, int Sample, LabelErrors Change);

    /// <summary>Penalties between which the errors are constant.</summary>
    internal readonly record struct Interval(double From, double To, LabelErrors Errors);
}
