using GeomFpop.Engine.Modelling;

namespace GeomFpop.Engine.Changes;

/// <summary>Says what changed between two segments. It goes by the names of their parameters.</summary>
/// <param name="models">The model of each column.</param>
/// <param name="sigma">The noise sd of each column, or NaN where its model has none.</param>
internal sealed class Differences(IReadOnlyList<SegmentModel> models, IReadOnlyList<double> sigma)
{
    /// <summary>Besides the strongest difference, only those of this many standard errors are named.</summary>
    private const double ClearStrength = 4;

    /// <summary>
    /// The strongest difference, and then every other clear one. It is empty if no column has values on both sides.
    /// </summary>
    public List<Difference> Between(FittedSegment before, FittedSegment after) =>
    [
        .. Enumerable.Range(0, sigma.Count).SelectMany(column => InColumn(column, before, after))
            .Where(difference => !double.IsNaN(difference.Size))
            .OrderByDescending(difference => difference.Strength)
            .Where((difference, rank) => rank == 0 || difference.Strength >= ClearStrength),
    ];

    /// <summary>
    /// A bend is seldom placed exactly, so two lines that cross close to their change have no step between them.
    /// </summary>
    private static bool LinesMeet(int column, FittedSegment before, FittedSegment after)
    {
        double? bend = after.Find(column, "slope") - before.Find(column, "slope");
        double step = after.LevelAt(column, after.Start) - before.LevelAt(column, after.Start);
        return Math.Abs(step) < Math.Abs(bend ?? 0) * Math.Min(after.Start - before.Start, after.End - before.End) / 10;
    }

    private IEnumerable<Difference> InColumn(int column, FittedSegment before, FittedSegment after)
    {
        double earlyError = NoiseSd(column, before) / Math.Sqrt(before.Count);
        double lateError = NoiseSd(column, after) / Math.Sqrt(after.Count);
        double error = double.Hypot(earlyError, lateError);
        double level = before.LevelAt(column, after.Start);
        if (before.Find(column, "proportion") is double proportion)
        {
            // The error of the mean number of successes is turned into one of their share.
            double later = after.Find(column, "proportion")!.Value;
            double perTrial = (proportion + later) / (before.Means[column] + after.Means[column]);
            yield return new(column, "proportion", proportion, later, error * perTrial);
        }
        else if (!LinesMeet(column, before, after))
        {
            // The end of a line is half as certain as its middle.
            double ofLevel = before.Find(column, "slope") is null ? error : 2 * error;
            yield return new(column, "level", level, after.LevelAt(column, after.Start), ofLevel);
        }

        for (int i = 0; i < before.Parameters.Count; i++)
        {
            (int owner, string name, int? index, double early) = before.Parameters[i];
            double late = after.Parameters[i].Value;
            if (owner != column)
                continue;
            if (name == "slope")
            {
                double length = after.End - after.Start;
                double ofSlope = Math.Sqrt(12) * double.Hypot(earlyError / (before.End - before.Start), lateError / length);
                yield return new(column, Difference.Slope, early, late, ofSlope)
                {
                    Effect = Math.Abs(late - early) * length,
                    Baseline = Math.Abs(level),
                };
            }
            else if (name == "sd" && Math.Min(before.Count, after.Count) > 1)
            {
                // One row has no spread. Otherwise it is the ratio of two sds that has a fixed error.
                double ofRatio = Math.Sqrt(0.5 / before.Count + 0.5 / after.Count);
                yield return new(column, "spread", early, late, ofRatio * Math.Abs((late - early) / Math.Log(late / early)));
            }
            else if (name == "coefficients")
            {
                // The rows are not at hand, so each covariate is taken to have an sd of 1.
                yield return new(column, "coefficient", early, late, error) { Parameter = i };
            }
            else if (name == "correlations" && index > column)
            {
                double ofCorrelation = double.Hypot(
                    (1 - early * early) / Math.Sqrt(before.Count), (1 - late * late) / Math.Sqrt(after.Count));
                yield return new(column, "correlation", early, late, ofCorrelation) { Parameter = i };
            }
        }
    }

    private double NoiseSd(int column, FittedSegment segment)
    {
        if (!double.IsNaN(sigma[column]))
            return sigma[column];
        return segment.Find(column, "sd") ?? models[column].UsualSd(segment.Means[column]);
    }
}
