namespace GeomFpop.Engine.Detection;

/// <summary>The level and the slope change, and the noise keeps its size.</summary>
internal sealed class Lines(StandardColumn column) : Levels(column)
{
    private double? varianceAboutOneLine;

    public override Model Model => Model.Trend;

    public override string Name => "lines";

    /// <summary>
    /// This lies mostly at the variance about one line. Some of the rest keeps a slight bend from being a change.
    /// </summary>
    protected override double WholeVariance
    {
        get
        {
            varianceAboutOneLine ??=
                Segmenter.Prepare(Rows, new() { Models = [Model], Sigma = [1] }).SegmentWithChanges(0).Cost / Column.Count;
            double share = varianceAboutOneLine.Value / Column.MeanWeight;
            return Column.MeanWeight * Math.Sqrt(share * Math.Sqrt(share));
        }
    }

    /// <summary>Lines are slow, so a long series gets them only if its levels wander or look like a staircase.</summary>
    public static bool AreWorthTrying(StandardColumn column, Candidate levels)
    {
        if (!column.IsLong && levels.Fit.Changes > 0)
            return true;
        Staircase staircase = default;
        foreach (Segment segment in levels.Fit.Segmentation.Segments)
            staircase.Add(column.Rows.Column(0).Span[segment.Rows], segment.Means[0], perUnit: 1);
        ResidualShape noise = levels.Fit.Shape;
        return levels.Wanders || staircase.HasRamps
            || staircase.HasSlopes(noise.Variance / column.MeanWeight * Math.Min(3, noise.CorrelationFactor(parameters: 0)));
    }

    public override (double Intercept, double Slope, double Sd) Describe(Segment segment) =>
        (segment.Parameters[0].Value, segment.Parameters[1].Value, 1);

    /// <summary>Lines follow a ramp, so residuals that are smooth all along a segment do mean that the series wanders.</summary>
    protected override double WantedFactor(CandidateFit fit) => NoiseVariance(fit) * Allowance(fit);
}
