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
        Assert.Contains("--model 'poison': there is no such choice. Did you mean 'poisson'?",
            Refusal(new() { Model = "gaussian,poison" }));
        Assert.Contains("--sigma '0': the value must be above 0", Refusal(new() { Sigma = "1,0" }));
        Assert.Contains("--min-length '0'", Refusal(new() { MinLength = "0" }));
        Assert.Contains("Add --model negbin", Refusal(new() { Dispersion = "2" }));
        Assert.Contains("between 1e-50 and 1e100", Refusal(new() { Dispersion = "1e-80", Model = "negbin" }));
    }

    [Theory]
    [InlineData("--model poisson --sigma 2", "--sigma belongs to the models gaussian, trend")]
    [InlineData("--sigma-floor 1", "Add --model meanvar")]
    [InlineData("--model trend --lags 1", "Add --model regression")]
    [InlineData("--covariates x", "Add --model regression")]
    [InlineData("--trials m", "Add --model binomial")]
    [InlineData("--model trend --outliers clip", "--outliers clip belongs to the Gaussian model")]
    [InlineData("--model trend --preset copy-number", "under the Gaussian model")]
    [InlineData("--model regression", "Give --covariates A,B or --lags K")]
    [InlineData("--model regression --covariates none --lags 0", "Give --covariates A,B or --lags K")]
    [InlineData("--model regression --lags 33", "from 0 to 32")]
    [InlineData("--model binomial --trials m --join true", "--join cannot be used with --trials")]
    [InlineData("--model regression --covariates x --join true", "--join cannot be used with --covariates")]
    [InlineData("--confidence 95", "Did you mean 95%?")]
    [InlineData("--confidence 1", "above 0 and below 1")]
    [InlineData("--confidence 100%", "above 0 and below 1")]
    [InlineData("--confidence 0", "above 0 and below 1")]
    [InlineData("--confidence NaN", "Write 0.95 or 95%")]
    [InlineData("--confidence 0,95", "Write 0.95 or 95%")]
    public void An_option_that_does_not_suit_the_others_is_refused(string arguments, string message) =>
        Assert.Contains(message, Assert.Throws<UsageException>(() => Parse(arguments)).Message);

    [Theory]
    [InlineData("--confidence 0.999", "--confidence 99.9%", true)]
    [InlineData("--model poisson", "--model poisson --min-length 1", true)]
    [InlineData("--model regression --lags 3", "--model regression --lags 3 --min-length 5", false)]
    [InlineData("--model covariance", "--model covariance --min-length 5", false)]
    [InlineData("--model gaussian,meanvar", "--model gaussian,meanvar --min-length 1", false)]
    public void Options_share_a_cache_key_only_if_they_mean_the_same_for_every_input(string first, string second, bool shared) =>
        Assert.Equal(shared, Parse(first).SolveKey == Parse(second).SolveKey);

    [Fact]
    public void A_preset_fills_in_only_what_was_left_out()
    {
        Assert.Equal(Presets.CopyNumber with { Penalty = "7" }, Presets.Apply("copy-number", new() { Penalty = "7" }));
        Assert.Null(Presets.Apply("copy-number", new() { Changes = "3" }).Penalty);
    }

    private static string Refusal(AnalysisSpec spec) => Assert.Throws<UsageException>(() => new Analysis(spec)).Message;

    private static Analysis Parse(string arguments)
    {
        Dictionary<string, string> texts = arguments.Split(' ').Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
        return new(OptionTable.Parse(row => texts.GetValueOrDefault(row.Name)));
    }
}
