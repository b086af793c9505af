namespace GeomFpop.Reports.Pages;

/// <summary>Charts in a grid. Lines of the same name have the same colour and marker in all of them.</summary>
internal sealed record Charts(IReadOnlyList<Chart> Panels) : Block;

/// <summary>Lines on a pair of axes. Web/chart.js draws them.</summary>
internal sealed record Chart(string Title, ChartAxis X, ChartAxis Y, IReadOnlyList<ChartLine> Lines)
{
    public ShadedRange? Band { get; init; }
}

/// <summary>One axis of a chart.</summary>
/// <param name="Label">What is measured, with its unit.</param>
/// <param name="Log">Whether the scale is logarithmic, in which case values that are not above 0 are left out.</param>
internal sealed record ChartAxis(string Label, bool Log = false);

/// <summary>Points in any order of x. A point whose y is NaN is left out.</summary>
internal sealed record ChartLine(string Name, double[] X, double[] Y, LineStyle Style = LineStyle.Points);

/// <summary>A part of a chart's x axis that is shaded, with its entry in the legend.</summary>
internal sealed record ShadedRange(string Label, double From, double To);

/// <summary>How the points of a chart's line are joined.</summary>
internal enum LineStyle
{
    /// <summary>A line with a marker at each point.</summary>
    Points,
    Solid,
    Dashed,

    /// <summary>Each y holds until the next x.</summary>
    Steps,
}
