namespace GeomFpop.Study.Experiments;

/// <summary>What the data sets gave at one length, or one number of segments: seconds, or candidates.</summary>
/// <param name="Rows">The series' length or, for candidates, how far the search had come.</param>
/// <param name="Segments">The true number.</param>
/// <param name="Values">Of the data sets that ended within the time limit.</param>
/// <param name="OverLimit">How many did not.</param>
internal sealed record CurvePoint(int Rows, int Segments, double[] Values, int OverLimit)
{
    /// <summary>NaN if any data set passed the limit, since the mean of the rest would flatter the method.</summary>
    public double Mean => OverLimit > 0 ? double.NaN : Values.Average();
}

/// <summary>One line of a figure, over all data sets.</summary>
/// <param name="Key">Which line.</param>
/// <param name="Points">By rising length, or number of segments.</param>
/// <param name="Cached">How many of its trials an earlier run of the job measured.</param>
internal sealed record Curve(CurveKey Key, IReadOnlyList<CurvePoint> Points, int Cached)
{
    /// <summary>Short series show fixed costs, so a slope is fitted to this many of the longest.</summary>
    public const int PointsInASlope = 4;

    /// <summary>The points that have a mean.</summary>
    public CurvePoint[] Finished { get; } = [.. Points.Where(point => point.OverLimit == 0)];

    /// <summary>The least-squares slope of log time on log length; NaN with fewer than three points.</summary>
    public double Slope
    {
        get
        {
            (double X, double Y)[] logs =
                [.. Finished.TakeLast(PointsInASlope).Select(point => (Math.Log(point.Rows), Math.Log(point.Mean)))];
            if (logs.Length < 3)
                return double.NaN;
            double centre = logs.Average(point => point.X);
            return logs.Sum(point => (point.X - centre) * point.Y) / logs.Sum(point => (point.X - centre) * (point.X - centre));
        }
    }

    /// <param name="trials">Of one curve.</param>
    /// <param name="cached">How many of them an earlier run measured.</param>
    public static Curve Of(IReadOnlyList<TrialResult> trials, int cached) => new(trials[0].Trial.Curve,
    [
        .. from observation in trials.SelectMany(trial => trial.Observations)
           group observation by (observation.Rows, observation.Segments) into at
           orderby at.Key
           let values = at.Where(one => !one.OverLimit).Select(one => one.Seconds ?? one.Candidates!.Value).ToArray()

           // A trial that has nothing at this length passed the limit at a shorter one.
           select new CurvePoint(at.Key.Rows, at.Key.Segments, values, trials.Count - values.Length),
    ], cached);

    /// <summary>The mean at a length and a number of segments; NaN if there is none.</summary>
    public double At(int rows, int segments = 1) =>
        Array.Find(Finished, point => (point.Rows, point.Segments) == (rows, segments))?.Mean ?? double.NaN;

    /// <summary>This curve's mean over another's, at the greatest length that both finished; null if there is none.</summary>
    public (double Ratio, int Rows)? Over(Curve? other) =>
        other is not null && Array.FindLast(Finished, point => !double.IsNaN(other.At(point.Rows))) is { } last
            ? (last.Mean / other.At(last.Rows), last.Rows)
            : null;
}
