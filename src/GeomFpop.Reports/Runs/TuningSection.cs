using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>What <c>tune</c> found, and its error curve.</summary>
internal static class TuningSection
{
    /// <param name="tuner">Null for a job of <c>tune</c> that is drawn without its labels.</param>
    public static Section Of(Tuner? tuner)
    {
        List<Block> blocks = tuner?.Result is { } result ? Blocks(result) : [];
        if (tuner is null)
            Warn("The store does not hold this job's labels. Add --labels FILE to see them, with the error curve.");
        else if (tuner.Unmatched.Count + tuner.Outside.Count is > 0 and int unused)
            Warn($"{Words.Count(unused, "label")} could not be placed on any series that was solved, and so did not count.");
        if (tuner?.Result is { } best && (best.From == best.Curve[0].From || best.To == best.Curve[^1].To))
            Warn("The best interval reaches an end of the range, so the labels do not pin the penalty down.");
        return new Section("Tuning", blocks);

        void Warn(string text) => blocks.Add(new Paragraph(text, Tone.Warning));
    }

    private static List<Block> Blocks(TuningResult tuning)
    {
        string unit = Choices.UnitOf(tuning.Penalty);
        double[] x = [.. tuning.Curve.Select(piece => piece.From), tuning.Curve[^1].To];
        var curve = new Chart("Errors against the penalty", new Axis(Choices.AxisLabel(unit), Log: true), new Axis("Labels"),
        [
            Steps("Errors", errors => errors.Total), Steps("False positives", errors => errors.FalsePositives),
            Steps("False negatives", errors => errors.FalseNegatives),
        ])
        {
            Band = new Band("Fewest errors", tuning.From, tuning.To),
        };
        return
        [
            new Tiles(
            [
                new("Best penalty", tuning.Penalty.ToString(), Tone.Good),
                new($"Errors in {Words.Count(tuning.Labels, "label")}", $"{tuning.Errors.Total:N0}"),
                new("False positives", $"{tuning.Errors.FalsePositives:N0}"),
                new("False negatives", $"{tuning.Errors.FalseNegatives:N0}"),
                new("Cross-validated errors", tuning.CrossValidatedErrors is int count ? $"{count:N0}" : "–"),
            ]),
            new Charts([curve]),
        ];

        Line Steps(string name, Func<LabelErrors, int> count) =>
            new(name, x, [.. tuning.Curve.Append(tuning.Curve[^1]).Select(piece => (double)count(piece.Errors))],
                LineStyle.Steps);
    }
}
