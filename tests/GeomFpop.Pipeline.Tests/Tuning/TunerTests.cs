using System.Text.Json;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Tests.Support;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Pipeline.Tests.Tuning;

public class TunerTests
{
    private static readonly Cohort Wavy = new() { Samples = 6, Probes = 2000, Waves = 0.7, Outliers = 0.02 };

    private static readonly Label[] Labels =
    [
        .. from sample in Enumerable.Range(0, Wavy.Samples)
           from chromosome in Wavy.Profile(sample).Take(8)
           from label in chromosome.Labels()
           select new Label(new(Wavy.NameOf(sample), $"chr{chromosome.Name}"), label.From, label.To, label.Changes, label.Changes,
               0),
    ];

    [Fact]
    public void The_penalty_found_gives_its_errors_again_and_no_penalty_on_a_grid_does_better()
    {
        TuningResult best = Tune(Labels).Result!;

        Assert.Equal(Labels.Length, best.Labels);
        Assert.Equal(best.Errors.Total, Errors(new() { Penalty = best.Penalty.ToString() }).Single());
        Assert.InRange(best.Errors.Total, 0, Errors(new() { Penalty = "0.5bic..50bic:25" }).Min());
        Assert.True(best.Errors.Total < Errors(new()).Single() / 3);
    }

    [Fact]
    public void The_preset_makes_far_fewer_errors_than_the_default_on_waves_and_outliers() =>
        Assert.True(Errors(Presets.CopyNumber).Single() < Errors(new()).Single() / 3);

    [Fact]
    public void Labels_that_match_no_series_or_no_position_are_set_aside()
    {
        Label stranger = Labels[0] with { Series = new("nobody", "1") }, beyond = Labels[0] with { From = 1e12, To = 2e12 };
        Tuner tuner = Tune([Labels[0], stranger, beyond]);

        Assert.Equal([stranger], tuner.Unmatched);
        Assert.Equal([beyond], tuner.Outside);
        Assert.Equal((1, null), (tuner.Result!.Labels, tuner.Result.CrossValidatedErrors));
    }

    [Theory]
    [InlineData("2bic")]
    [InlineData("1..10:5")]
    [InlineData("1..10,20..30")]
    public void Anything_but_one_range_is_refused(string penalty) =>
        Assert.Throws<UsageException>(() => new Tuner(new Analysis(new() { Penalty = penalty }), Labels));

    private static Tuner Tune(Label[] labels)
    {
        var spec = new AnalysisSpec { Penalty = "0.5bic..50bic", Only = [.. labels.Select(label => label.Series).Distinct()] };
        var tuner = new Tuner(new Analysis(spec), labels);
        InMemoryRun.Of(spec, InMemoryRun.Inputs(Wavy), sink: tuner);
        return tuner;
    }

    /// <summary>Each setting's errors, counted from the written output and without the tuner.</summary>
    private static IEnumerable<int> Errors(AnalysisSpec spec) =>
        from result in InMemoryRun.Of(spec, InMemoryRun.Inputs(Wavy)).Results
        let series = new SeriesName($"{result.GetProperty("sample")}", $"chr{result.GetProperty("chromosome")}")
        let segments = result.GetProperty("segments").EnumerateArray().ToArray()
        let middles = segments.Zip(segments.Skip(1),
            (a, b) => (a.GetProperty("end").GetDouble() + b.GetProperty("start").GetDouble()) / 2)
        let errors = Labels.Count(
            label => label.Series == series && middles.Count(at => at >= label.From && at <= label.To) != label.Least)
        group errors by result.TryGetProperty("setting", out JsonElement setting) ? setting.GetString() : "" into ofSetting
        select ofSetting.Sum();
}
