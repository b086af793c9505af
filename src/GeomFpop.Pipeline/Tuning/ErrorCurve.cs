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
    public ErrorCurve(IEnumerable<Jump> jumps, double from, double to) =>
        (this.jumps, lowest, highest) = ([.. jumps.OrderBy(jump => jump.Penalty)], from, to);

    /// <summary>The pieces on which the errors are constant, by rising penalty.</summary>
    /// <param name="without">A sample whose labels are left out.</param>
    public IEnumerable<Piece> Pieces(int without = -1)
    {
        double start = lowest;
        LabelErrors errors = default;
        foreach (Jump jump in jumps)
        {
            if (jump.Sample == without || jump.Penalty >= highest)
                continue;
            if (jump.Penalty > start)
            {
                yield return new Piece(start, jump.Penalty, errors);
                start = jump.Penalty;
            }

            errors += jump.Change;
        }

        yield return new Piece(start, highest, errors);
    }

    /// <summary>Of the intervals with the fewest errors, the widest on a log scale.</summary>
    public (double From, double To) Best(int without = -1)
    {
        Piece best = new(1, 1, new LabelErrors(int.MaxValue, 0)), run = best;
        foreach (Piece piece in Pieces(without))
        {
            run = piece.Errors.Total == run.Errors.Total ? run with { To = piece.To } : piece;
            if (run.Errors.Total < best.Errors.Total
                || (run.Errors.Total == best.Errors.Total && run.To / run.From > best.To / best.From))
                best = run;
        }

        return (best.From, best.To);
    }

    /// <param name="penalty">A multiple of the range's unit.</param>
    /// <param name="only">The one sample whose labels count; by default all do.</param>
    public LabelErrors At(double penalty, int only = -1)
    {
        LabelErrors errors = default;
        foreach (Jump jump in jumps)
        {
            if (jump.Penalty <= penalty && (only < 0 || jump.Sample == only))
                errors += jump.Change;
        }

        return errors;
    }

    /// <summary>Scores each sample at the penalty that all the others choose. With one sample there is no such score.</summary>
    public int? CrossValidated(int samples) => samples < 2 ? null : Enumerable.Range(0, samples).Sum(sample =>
    {
        (double from, double to) = Best(without: sample);
        return At(Math.Sqrt(from * to), only: sample).Total;
    });

    internal readonly record struct Jump(double Penalty, int Sample, LabelErrors Change);

    internal readonly record struct Piece(double From, double To, LabelErrors Errors);
}
