using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine;

/// <summary>An optimal split of a series into segments.</summary>
public sealed class Segmentation
{
    private readonly SegmentationFit fit;
    private Segment[]? segments;

    internal Segmentation(SegmentationFit fit, double penalty, Method method, IReadOnlyList<double> sigma, int candidates)
    {
        this.fit = fit;
        Penalty = penalty;
        Method = method;
        Sigma = sigma;
        Candidates = candidates;
    }

    /// <summary>For each change, how many rows lie before it. Neither 0 nor the series' length is listed.</summary>
    public IReadOnlyList<int> ChangePoints => fit.ChangePoints;

    /// <summary>
    /// For each change, the first and last change points of its confidence interval. It is empty unless
    /// <see cref="SegmenterOptions.Confidence"/> is given.
    /// </summary>
    public IReadOnlyList<(int First, int Last)> Intervals => fit.Intervals;

    /// <summary>The segments, in order. A series without rows has none.</summary>
    public IReadOnlyList<Segment> Segments => segments ??= fit.ToSegments();

    /// <summary>
    /// Minus twice the log-likelihood, without the penalty. A Gaussian column adds its sum of squares in units of its sd.
    /// </summary>
    public double Cost => fit.Cost;

    /// <summary>The number that one change cost, or 0 where the number of changes was given.</summary>
    public double Penalty { get; }

    /// <summary>The search that ran, which is never <see cref="Method.Auto"/>.</summary>
    public Method Method { get; }

    /// <summary>The noise sd of each column, given or estimated. It is NaN where the model has none.</summary>
    public IReadOnlyList<double> Sigma { get; }

    /// <summary>How many candidates for the last change the search still held at the end.</summary>
    public int Candidates { get; }

    internal double Deviance => fit.Deviance;

    /// <summary>The penalty at which this and a segmentation with fewer changes have the same total.</summary>
    internal double PenaltyOfTie(Segmentation fewer) =>
        (fewer.Deviance - Deviance) / (ChangePoints.Count - fewer.ChangePoints.Count);

    internal Segmentation At(double penalty) => new(fit, penalty, Method, Sigma, Candidates);
}
