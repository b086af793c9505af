namespace GeomFpop.Engine.Detection;

/// <summary>The level changes, and the noise keeps its size.</summary>
internal class Levels(StandardColumn column) : Candidate(column)
{
    /// <summary>However smooth a series is, it counts as this many independent rows, if it has them.</summary>
    private const double LeastIndependentRows = 150;

    /// <summary>An allowance up to this, or one for heavy tails alone, is always granted.</summary>
    private const double ModestAllowance = 3;

    public override Model Model => Model.Gaussian;

    public override string Name => "levels";

    /// <summary>The variance that the changes of a wandering series are judged against.</summary>
    protected virtual double WholeVariance => Column.MeanWeight;

    public override (double Intercept, double Slope, double Sd) Describe(Segment segment) => (segment.Means[0], 0, 1);

    protected override double FirstFactor(SegmenterOptions options)
    {
        double sd = Segmenter.Calibrate([Rows], options).Sigma[0];
        return Math.Max(sd * sd * Column.MeanWeight, Column.LeastVariance);
    }

    protected override double WantedFactor(CandidateFit fit) => NoiseVariance(fit) * WithinASegment(Allowance(fit), fit);

    /// <summary>In a series that wanders, any change could be noise. This limit keeps those that stand out in a plot.</summary>
    protected override double LargestFactor(CandidateFit fit) => Math.Max(
        WholeVariance * Math.Max(1, Column.Count / LeastIndependentRows),
        NoiseVariance(fit) * Math.Max(ModestAllowance, fit.Shape.Kurtosis / 3));

    protected double NoiseVariance(CandidateFit fit) =>
        Math.Max(fit.Shape.UnbiasedVariance(fit.Parameters), Column.LeastVariance);
}
