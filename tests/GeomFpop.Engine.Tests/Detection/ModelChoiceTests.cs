using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Detection;

public sealed class ModelChoiceTests
{
    private const int Rows = 1000;

    /// <summary>Each kind has a change after row 300, and another after row 650.</summary>
    [Theory]
    [InlineData("steps", "levels")]
    [InlineData("correlated", "levels in correlated noise")]
    [InlineData("spiky", "levels, after clipping spikes")]
    [InlineData("dropouts", "levels, after clipping spikes")]
    [InlineData("seasonal", "levels, after removing a season of 37 rows")]
    [InlineData("sawtooth", "lines")]
    [InlineData("spread", "levels with changing spread")]
    [InlineData("counts", "counts")]
    public void It_names_the_kind_of_series_and_finds_its_changes(string kind, string description) => InMostDraws(random =>
    {
        var choice = ModelChoice.For(Series.FromColumns(Draw(kind, random)));
        return choice.Description == description && HasTheTwoChanges(choice);
    });

    [Theory]
    [InlineData("white")]
    [InlineData("waves")]
    [InlineData("line")]
    [InlineData("season")]
    [InlineData("lognormal")]
    [InlineData("few levels")]
    [InlineData("rainfall")]
    [InlineData("rare events")]
    public void Noise_has_no_change(string kind) =>
        InMostDraws(random => Changes(ModelChoice.For(Series.FromColumns(Draw(kind, random)))).Count == 0);

    [Theory]
    [InlineData(1e-12, 0)]
    [InlineData(-1e60, 0)]
    [InlineData(3.7, -1e6)]
    public void The_unit_and_the_offset_change_nothing(double unit, double offset)
    {
        foreach (string kind in (string[])["steps", "correlated", "spiky", "seasonal", "sawtooth", "spread", "rainfall", "walk"])
        {
            double[] values = Draw(kind, new Random(5));
            var plain = ModelChoice.For(Series.FromColumns(values));
            var moved = ModelChoice.For(Series.FromColumns(Array.ConvertAll(values, value => value * unit + offset)));

            Assert.Equal(plain.Description, moved.Description);
            Assert.Equal(Changes(plain), Changes(moved));
        }
    }

    [Fact]
    public void Each_column_gets_its_own_model_among_missing_cells_weights_and_uneven_times() => InMostDraws(random =>
    {
        double[] times = Draws.Column(Rows, row => 1.7e12 + 60_000.0 * row + random.Next(50_000));
        double[][] columns = [.. ((string[])["steps", "sawtooth", "spread", "counts"]).Select(kind =>
            Array.ConvertAll(Draw(kind, random), value => random.Next(10) == 0 ? double.NaN : value))];
        Series series = Series.FromColumns(columns).WithPositions(times).WithWeights(Draws.Column(Rows, _ => 0.001));

        var choice = ModelChoice.For(series);

        return choice.Options.Models is [Model.Gaussian, Model.Trend, Model.MeanVariance, Model.Poisson]
            && HasTheTwoChanges(choice);
    });

    [Fact]
    public void Evenly_spaced_steps_are_changes_and_no_season() => InMostDraws(random =>
        Changes(ModelChoice.For(Draws.Table(2000, 1, row => 3 * (row / 100 % 2) + random.Normal()))).Count == 19);

    [Fact]
    public void A_step_does_not_leak_into_a_season_of_few_periods() => InMostDraws(random =>
    {
        Series series = Draws.Table(1152, 1, row => 4 * double.SinPi(row / 144.0) + (row < 700 ? 0 : 3) + random.Normal());
        return Changes(ModelChoice.For(series)) is [>= 695 and <= 705];
    });

    [Fact]
    public void A_spike_in_every_twelfth_row_is_a_season() => InMostDraws(random =>
        ModelChoice.For(Draws.Table(96, 1, row => (row % 12 == 11 ? 15 : 0) + random.Normal())).Period?.Size == 12);

    [Fact]
    public void A_random_walk_gets_a_few_changes_at_most() =>
        InMostDraws(random => Changes(ModelChoice.For(Series.FromColumns(Draw("walk", random)))).Count <= 4);

    [Theory]
    [InlineData(0.99, 3, false)]
    [InlineData(1, 0, true)]
    public void A_long_series_wanders_only_if_its_noise_never_returns(double correlation, double step, bool wanders)
    {
        var random = new Random(1);
        double noise = 0, sd = wanders ? 1 : Math.Sqrt(1 - correlation * correlation);
        Series series = Draws.Table(100_000, 1, row =>
            (noise = correlation * noise + sd * random.Normal()) + (row is >= 30_000 and < 45_000 ? step : 0));

        var choice = ModelChoice.For(series);

        Assert.Equal(wanders, choice.Description.Contains("wanders"));
        Assert.True(wanders ? Changes(choice).Count <= 4 : Changes(choice) is [> 29_800 and < 30_200, > 44_800 and < 45_200]);
    }

    [Theory]
    [InlineData(new double[0], new int[0])]
    [InlineData(new[] { 5.0 }, new int[0])]
    [InlineData(new[] { double.NaN, double.NaN }, new int[0])]
    [InlineData(new[] { 2.0, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2 }, new int[0])]
    [InlineData(new[] { 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7 }, new int[0])]
    [InlineData(new[] { 1.5, 1.5, 1.5, 1.5, 1.5, 1.5, 1.5, 1.5, 7.5, 7.5, 7.5, 7.5, 7.5, 7.5, 7.5, 7.5, 7.5 }, new[] { 8 })]
    [InlineData(new[] { 1.1, 0.9, 1.0, 1.05, 9.0, 9.1, 8.9, 9.05 }, new[] { 4 })]
    public void Tiny_and_noiseless_series_get_the_plain_answer(double[] values, int[] changes) =>
        Assert.Equal(changes, Changes(ModelChoice.For(Series.FromColumns(values))));

    [Fact]
    public void Any_series_that_the_gaussian_model_takes_gets_a_finite_result() => Case.Check(300, 400, problem =>
    {
        var choice = ModelChoice.For(problem.Series);

        Assert.True(double.IsFinite(Segmenter.Segment(choice.Series, choice.Options).Cost));
    });

    [Fact]
    public void A_season_without_noise_has_no_change() =>
        Assert.Empty(Changes(ModelChoice.For(Draws.Table(960, 1, row => Math.Sin(row * Math.PI / 24)))));

    [Fact]
    public void Any_short_wave_at_any_times_gets_a_finite_result() => Case.ForSeeds(3000, seed =>
    {
        var random = new Random(seed);
        int rows = random.Next(1, 80), jump = random.Pick(0, 5), noise = random.Pick(0, 1);
        double period = 2 + random.NextDouble() * rows / 2, missing = random.Pick(0, 0.2, 0.9), time = 0;
        double[] gaps = random.Pick<double[]>([1], [0, 1], [1, 1, 1, 1, 1, 300], [0.01, 1, 60]);
        Series series = Draws
            .Table(rows, 1, row => random.NextDouble() < missing
                ? double.NaN
                : 9 * double.SinPi(2 * row / period) + (2 * row > rows ? jump : 0) + noise * random.Normal())
            .WithPositions(Draws.Column(rows, _ => time += random.Pick(gaps)));

        var choice = ModelChoice.For(series);

        Assert.True(double.IsFinite(Segmenter.Segment(choice.Series, choice.Options).Cost));
    });

    [Fact]
    public void A_bad_value_is_refused_with_its_row() =>
        Assert.Equal(2, Assert.Throws<SeriesException>(() => ModelChoice.For(Series.FromColumns([1, double.NaN, 1e200]))).Row);

    private static IReadOnlyList<int> Changes(ModelChoice choice) =>
        Segmenter.Segment(choice.Series, choice.Options).ChangePoints;

    private static bool HasTheTwoChanges(ModelChoice choice) => Changes(choice) is [>= 285 and <= 315, >= 635 and <= 665];

    private static void InMostDraws(Func<Random, bool> holds)
    {
        var random = new Random(7);
        Assert.InRange(Enumerable.Range(0, 20).Count(_ => holds(random)), 17, 20);
    }

    private static double[] Draw(string kind, Random random)
    {
        double wave = 0, walk = 0;
        return Draws.Column(Rows, row =>
        {
            double raised = row is >= 300 and < 650 ? 1 : 0, noise = random.Normal(), season = 3 * double.SinPi(2.0 * row / 37);
            wave = 0.6 * wave + 0.8 * noise;
            walk += noise;
            return kind switch
            {
                "steps" => 2 * raised + noise,
                "correlated" => 3 * raised + wave,
                "spiky" => 2 * raised + noise + (random.Next(50) == 0 ? 300 * random.NextDouble() : 0),
                "dropouts" => random.Next(10) == 0 ? -999 : 2 * raised + noise,
                "seasonal" => 2 * raised + season + noise,
                "sawtooth" => 0.02 * (row - (row < 300 ? 0 : row < 650 ? 300 : 650)) + noise,
                "spread" => (1 + 2 * raised) * noise,
                "counts" => random.Poisson(0.5 + 3 * raised),
                "white" => noise,
                "waves" => wave,
                "line" => 0.01 * row + noise,
                "season" => season + noise,
                "lognormal" => Math.Exp(noise),
                "few levels" => random.Pick(0.1, 0.4, 0.4, 0.4, 0.4, 0.41, 0.41, 0.41, 0.41, 0.7),
                "rainfall" => random.Next(4) == 0 ? Math.Round(-5 * Math.Log(1 - random.NextDouble()), 1) : 0,
                "rare events" => random.Poisson(0.05),
                _ => walk,
            };
        });
    }
}
