using GeomFpop.Jobs;

namespace GeomFpop.Reports;

/// <summary>What <c>tune</c> found, and its error curve.</summary>
internal static class TuningSection
{
    public static Section Of(TuningResult tuning)
    {
        string unit = Choices.UnitOf(tuning.Penalty);
        double[] x = [.. tuning.Curve.Select(piece => piece.From), tuning.Curve[^1].To];
        var curve = new Chart("Label errors against the penalty", new Axis(Choices.AxisLabel(unit), Log: true), new Axis("Labels"),
        [
            Steps("Errors", errors => errors.Total), Steps("False positives", errors => errors.FalsePositives),
            Steps("False negatives", errors => errors.FalseNegatives),
        ])
        {
            Band = new Band("fewest errors", tuning.From, tuning.To),
        };
        return new Section("Tuning",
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
        ]);

        Line Steps(string name, Func<LabelErrors, int> count) =>
            new(name, x, [.. tuning.Curve.Append(tuning.Curve[^1]).Select(piece => (double)count(piece.Errors))], LineStyle.Steps);
    }
}
