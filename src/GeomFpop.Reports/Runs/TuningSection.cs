using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>Lays out the section that shows what <c>tune</c> found, with its error curve.</summary>
internal static class TuningSection
{
    private const string Title = "Tuning";

    /// <param name="tuner">The tuner, or null for a job of <c>tune</c> that is drawn without its labels.</param>
    public static Section Of(Tuner? tuner)
    {
        if (tuner is null)
        {
            return new Section(Title,
                [Warning("The store does not hold this job's labels. Add --labels FILE to see them, with the error curve.")]);
        }

        TuningResult? result = tuner.Result;
        List<Block> blocks = result is null ? [] : [Headlines(result), new Charts([ErrorChart(result)])];
        int unused = tuner.Unmatched.Count + tuner.Outside.Count;
        if (unused > 0)
        {
            blocks.Add(Warning(
                $"{Words.Count(unused, "label")} could not be placed on any series that was solved, and so did not count."));
        }

        if (result is not null && (result.From == result.Curve[0].From || result.To == result.Curve[^1].To))
            blocks.Add(Warning("The best interval reaches an end of the range, so the labels do not pin the penalty down."));
        return new Section(Title, blocks);
    }

    private static Paragraph Warning(string text) => new(text, Tone.Warning);

    private static Tiles Headlines(TuningResult result) => new(
    [
        new("Best penalty", result.Penalty.ToString(), Tone.Good),
        new($"Errors in {Words.Count(result.Labels, "label")}", $"{result.Errors.Total:N0}"),
        new("False positives", $"{result.Errors.FalsePositives:N0}"),
        new("False negatives", $"{result.Errors.FalseNegatives:N0}"),
        new("Cross-validated errors", result.CrossValidatedErrors is int count ? $"{count:N0}" : "–"),
    ]);

    private static Chart ErrorChart(TuningResult result)
    {
        // The last interval gives two points, so that its step reaches the end of the range.
        double[] x = [.. result.Curve.Select(interval => interval.From), result.Curve[^1].To];
        LabelErrors[] y = [.. result.Curve.Select(interval => interval.Errors), result.Curve[^1].Errors];
        ChartLine[] lines =
        [
            Steps("Errors", errors => errors.Total),
            Steps("False positives", errors => errors.FalsePositives),
            Steps("False negatives", errors => errors.FalseNegatives),
        ];
        var penalties = new ChartAxis(Choices.AxisLabel(Choices.UnitOf(result.Penalty)), Log: true);
        return new Chart("Errors against the penalty", penalties, new ChartAxis("Labels"), lines)
        {
            Band = new ShadedRange("Fewest errors", result.From, result.To),
        };

        ChartLine Steps(string name, Func<LabelErrors, double> count) => new(name, x, [.. y.Select(count)], LineStyle.Steps);
    }
}
