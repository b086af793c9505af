using GeomFpop.Pipeline.Genome;
using GeomFpop.Reports.Figures;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports;

/// <summary>The report and the plots that a user asked for. At least one file is named.</summary>
/// <param name="Report">The HTML file.</param>
/// <param name="Plot">The .svg or .png file.</param>
/// <param name="Samples">The samples whose data is drawn, as names or globs with commas between them. Null means all.</param>
/// <param name="Region">The part of its sample that the plot shows.</param>
/// <param name="Calls">What counts as a gain, a loss and the same breakpoint.</param>
internal sealed record PictureSpec(string? Report, string? Plot, string? Samples, Region? Region, CallRules Calls)
{
    /// <summary>The .svg or .png file of the cohort's heat map, gains and losses.</summary>
    public string? CohortPlot { get; init; }

    /// <summary>The report's greatest size. To keep to it, long samples are thinned, and then the last left out.</summary>
    public long MostBytes { get; init; } = RunReport.MostBytes;
}
