using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine;

/// <summary>A run of rows without a change.</summary>
public readonly struct Segment
{
    private readonly SegmentationFit fit;
    private readonly int index;

    internal Segment(SegmentationFit fit, int index)
    {
        this.fit = fit;
        this.index = index;
    }

    /// <summary>
    /// Its rows, counted from 0 with the end excluded. Missing rows next to a change go with the later segment.
    /// </summary>
    public Range Rows => fit.Start(index)..fit.End(index);

    /// <summary>How many of its rows hold a value.</summary>
    public int Count => fit.Counts[index];

    /// <summary>The weighted mean of each column in the input's units, or NaN where the column has no value here.</summary>
    public IReadOnlyList<double> Means => fit.Means(index);

    /// <summary>
    /// What the models fitted besides the means. Every segment of a series lists the same ones in the same order.
    /// </summary>
    public IReadOnlyList<Parameter> Parameters => fit.Parameters(index);

    /// <summary>How much the cost would rise without the change before it. The first segment has none.</summary>
    public double? Gain => index == 0 ? null : fit.Gains[index];
}
