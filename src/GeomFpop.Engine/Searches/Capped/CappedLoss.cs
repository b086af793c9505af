namespace GeomFpop.Engine.Searches.Capped;

/// <summary>The loss min(((value - level) / sigma)², cap²) of a row of weight 1.</summary>
/// <remarks>A row is an inlier at the levels within reach of its value. Its loss has a kink at each end of that range.</remarks>
internal readonly struct CappedLoss(double sigma, double cap)
{
    public double Sigma { get; } = sigma;

    /// <summary>The sds in one unit of the values.</summary>
    public double PerUnit { get; } = 1 / sigma;

    /// <summary>The cap in the values' units.</summary>
    public double Reach { get; } = cap * sigma;

    /// <summary>The loss of an outlier.</summary>
    public double Most { get; } = cap * cap;
}
