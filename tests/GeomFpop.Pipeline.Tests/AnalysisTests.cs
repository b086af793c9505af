using System.Globalization;
using GeomFpop.Formats;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline.Tests;

public class AnalysisTests
{
    [Fact]
    public void A_spec_survives_being_stored()
    {
        var spec = new AnalysisSpec
        {
            Read = new ReadOptions { Values = "a,b", Header = false },
            Penalty = "1..9",
            Model = "poisson",
            Stats = true
        };
        Assert.Equal(spec, AnalysisSpec.FromJson(spec.ToJson()));
    }

    [Fact]
    public void A_spec_with_an_unknown_field_is_refused_rather_than_half_obeyed() =>
        Assert.Contains("newer version",
            Assert.Throws<UsageException>(() => AnalysisSpec.FromJson("""{"smooth":"3"}""")).Message);

    [Fact]
    public void Every_option_that_changes_a_result_changes_the_cache_key()
    {
        AnalysisSpec[] specs =
        [
            new(), new() { Model = "poisson" }, new() { Model = "negbin" }, new() { Model = "negbin", Dispersion = "2" },
            new() { Sigma = "2" }, new() { Noise = "hall" }, new() { Outliers = "clip" }, new() { MinLength = "2" },
            new() { Seed = "2" }, new() { Stats = true },
        ];
        Assert.Distinct(specs.Select(spec => new Analysis(spec).SolveKey));
    }

    [Fact]
    public void Spelling_and_the_other_settings_leave_the_cache_key_alone() => Assert.Equal(
        new Analysis(new() { Sigma = "0.5" }).SolveKey,
        new Analysis(new() { Sigma = "5e-1", Model = "Gaussian", Noise = "mad", Penalty = "1,2,3" }).SolveKey);

    [Fact]
    public void Keys_do_not_depend_on_the_culture()
    {
        string expected = Keys();
        CultureInfo before = CultureInfo.CurrentCulture;
        var other = (CultureInfo)before.Clone();
        other.NumberFormat.NumberDecimalSeparator = ",";
        other.NumberFormat.NegativeSign = "\u2212";
        CultureInfo.CurrentCulture = other;
        string found = Keys();
        CultureInfo.CurrentCulture = before;
        Assert.Equal(expected, found);

        static string Keys()
        {
            var analysis = new Analysis(
                new() { Model = "gaussian,negbin", Sigma = "1.5", Dispersion = "1e-9", Penalty = "0.5..3,0.1bic..2bic:3" });
            return string.Join(' ', [analysis.SolveKey, .. analysis.Settings.Select(setting => setting.Key + setting.Label)]);
        }
    }

    [Fact]
    public void A_bad_value_names_its_option_and_the_cure()
    {
        Assert.Contains("--model 'poison': did you mean 'poisson'?", Refusal(new() { Model = "gaussian,poison" }));
        Assert.Contains("--sigma '0': the value must be above 0", Refusal(new() { Sigma = "1,0" }));
        Assert.Contains("--min-length '0'", Refusal(new() { MinLength = "0" }));
        Assert.Contains("Add --model negbin", Refusal(new() { Dispersion = "2" }));
        Assert.Contains("between 1e-50 and 1e100", Refusal(new() { Dispersion = "1e-80", Model = "negbin" }));
        Assert.Contains("--sigma belongs to the Gaussian model", Refusal(new() { Sigma = "2", Model = "poisson" }));

        static string Refusal(AnalysisSpec spec) => Assert.Throws<UsageException>(() => new Analysis(spec)).Message;
    }

    [Fact]
    public void A_preset_fills_in_only_what_was_left_out()
    {
        Assert.Equal(Presets.CopyNumber with { Penalty = "7" }, Presets.Apply("copy-number", new() { Penalty = "7" }));
        Assert.Null(Presets.Apply("copy-number", new() { Changes = "3" }).Penalty);
    }
}
