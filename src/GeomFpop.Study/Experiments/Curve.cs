namespace GeomFpop.Study.Experiments;

/// <summary>What the data sets gave at one length, or one number of segments: seconds, or candidates.</summary>
/// <param name="Rows">The series' length or, for candidates, how far the search had come.</param>
/// <param name="Segments">The true number of segments.</param>
/// <param name="Values">A value for each data set that ended within the time limit.</param>
/// <param name="OverLimit">How many data sets passed the limit.</param>
internal sealed record CurvePoint(int Rows, int Segments, double[] Values, int OverLimit)
{
    /// <summary>The mean is NaN if any data set passed the limit, since the mean of the rest would be too low.</summary>
    public double Mean => OverLimit > 0 ? double.NaN : Values.Average();

    /// <summary>For a count of candidates, its mean as a percentage of the rows so far.</summary>
    public double PercentOfRows => 100 * Mean / Rows;
}

/// <summary>One line of a figure, over all data sets.</summary>
/// <param name="Key">What was measured.</param>
/// <param name="Points">The points, by rising length or number of segments.</param>
/// <param name="Cached">How many of its trials an earlier run of the job measured.</param>
internal sealed record Curve(CurveKey Key, IReadOnlyList<CurvePoint> Points, int Cached)
{
    /// <summary>Fixed costs dominate the time of a short series, so a slope is fitted to this many of the longest.</summary>
    public const int PointsInASlope = 4;

    /// <summary>The points that have a mean.</summary>
    public CurvePoint[] Finished { get; } = [.. Points.Where(point => point.OverLimit == 0)];

    /// <summary>The points to which <see cref="Slope"/> is fitted.</summary>
    public IEnumerable<CurvePoint> SlopePoints => Finished.TakeLast(PointsInASlope);

    /// <summary>The least-squares slope of log time on log length. It is NaN with fewer than three points.</summary>
    public double Slope
    {
        get
        {
            (double X, double Y)[] logs = [.. SlopePoints.Select(point => (Math.Log(point.Rows), Math.Log(point.Mean)))];
            if (logs.Length < 3)
                return double.NaN;
            double centre = logs.Average(point => point.X);
            return logs.Sum(point => (point.X - centre) * point.Y) / logs.Sum(point => (point.X - centre) * (point.X - centre));
        }
    }

    /// <param name="trials">The trials of one curve.</param>
    /// <param name="cached">How many of them an earlier run measured.</param>
    public static Curve Of(IReadOnlyList<TrialResult> trials, int cached)
    {
        // A trial that has no observation at some length passed the limit at a shorter one, so it counts as over the limit.
        IEnumerable<CurvePoint> points =
            from observation in trials.SelectMany(trial => trial.Observations)
            group observation by (observation.Rows, observation.Segments) into point
            orderby point.Key
            let values = point.Where(one => !one.OverLimit).Select(one => one.Seconds ?? one.Candidates!.Value).ToArray()
            select new CurvePoint(point.Key.Rows, point.Key.Segments, values, OverLimit: trials.Count - values.Length);
        return new Curve(trials[0].Trial.Curve, [.. points], cached);
    }

    /// <summary>The mean at a length and a number of segments, or NaN if there is none.</summary>
    public double MeanAt(int rows, int segments = 1) =>
        Array.Find(Finished, point => point.Rows == rows && point.Segments == segments)?.Mean ?? double.NaN;

    /// <summary>This curve's mean over another's, at the greatest length that both finished, or null if there is none.</summary>
    public (double Ratio, int Rows)? RatioTo(Curve? other)
    {
        if (other is null)
            return null;
        CurvePoint? last = Array.FindLast(Finished, point => !double.IsNaN(other.MeanAt(point.Rows)));
        return last is null ? null : (last.Mean / other.MeanAt(last.Rows), last.Rows);
    }
}
