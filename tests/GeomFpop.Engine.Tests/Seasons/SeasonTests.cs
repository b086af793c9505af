using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Seasons;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Seasons;

public sealed class SeasonTests
{
    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(512)]
    public void The_fast_transform_gives_the_power_of_the_direct_sums(int length)
    {
        var random = new Random(length);
        double[] values = Draws.Column(length, _ => random.Normal());

        double[] expected = Draws.Column(length / 2, k =>
            Math.Pow(values.Select((value, i) => value * double.CosPi(2.0 * k * i / length)).Sum(), 2)
            + Math.Pow(values.Select((value, i) => value * double.SinPi(2.0 * k * i / length)).Sum(), 2));

        Assert.Equal(expected, Fourier.Power(values), (a, b) => Math.Abs(a - b) < 1e-9 * length);
    }

    [Theory]
    [InlineData("48", "48")]
    [InlineData("24H", "1d")]
    [InlineData("1.5h", "90min")]
    [InlineData("14 d", "2w")]
    [InlineData("1e3ms", "1s")]
    [InlineData("2.5units", "2.5units")]
    [InlineData("5m", null)]
    [InlineData("-1d", null)]
    [InlineData("d", null)]
    public void A_distance_has_one_spelling(string typed, string? spelling) =>
        Assert.Equal(spelling, Distance.Parse(typed)?.ToString());

    [Fact]
    public void A_pattern_comes_out_of_a_line_with_a_step_a_spike_and_a_gap()
    {
        double[] pattern = [3, -1, 0, 5, -4, -3];
        double[] rest =
            Draws.Column(120, row => row == 20 ? double.NaN : 0.5 * row + (row >= 50 ? 40 : 0) + (row == 90 ? 1e6 : 0));
        var series = Series.FromColumns([.. rest.Select((value, row) => value + pattern[row % 6])]);

        double[] left = new Season(series, new(6, DistanceUnit.Rows)).Remove(out _).Column(0).ToArray();

        Assert.Equal(rest, left, (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-6);
    }

    /// <summary>The rows come at random times, and none comes for five days.</summary>
    [Theory]
    [InlineData(0, "1d")]
    [InlineData(4, "1w")]
    public void Uneven_times_give_a_period_of_the_calendar(double dipAtWeekends, string period)
    {
        var random = new Random(1);
        double[] days = [.. Draws.Column(4000, _ => 70 * random.NextDouble()).Where(day => day is < 22 or > 27).Order()];
        Series series = Series
            .FromColumns(
                Array.ConvertAll(days, day => 5 * double.SinPi(2 * day) - (day % 7 > 5 ? dipAtWeekends : 0) + random.Normal()))
            .WithPositions(Array.ConvertAll(days, day => 1.7e9 + 86_400 * day));

        ProposedPeriod? found = PeriodFinder.Find(series.With(series.Inputs with { MillisecondsPerPosition = 1000 }));

        Assert.Equal(period, found?.Period.ToString());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_pattern_follows_the_clocks_only_if_the_data_does(int hoursThatTheDataMoves)
    {
        Series series =
            Draws.Table(24 * 30, 1, row => (row + (row < 300 ? 0 : hoursThatTheDataMoves)) % 24 is >= 9 and < 17 ? 30 : 0)
            .WithPositions(Draws.Column(24 * 30, row => row * Distance.Hour));
        series = series.With(series.Inputs with
        {
            MillisecondsPerPosition = 1,
            ClockOffsets = Draws.Column(series.Length, row => (row < 300 ? 1 : 2) * Distance.Hour),
        });

        Series rest = new Season(series, new(Distance.Day, DistanceUnit.Time)).Remove(out _);

        Assert.All(rest.Column(0).ToArray(), value => Assert.Equal(10, value, 1e-9));
    }

    [Fact]
    public void Months_are_counted_as_rows()
    {
        var random = new Random(1);
        Series series = Draws.Table(120, 1, row => 5 * double.SinPi(row / 6.0) + random.Normal())
            .WithPositions(Draws.Column(120, row => (DateTime.UnixEpoch.AddMonths(row) - DateTime.UnixEpoch).TotalMilliseconds));

        Assert.Equal("12", PeriodFinder.Find(series.With(series.Inputs with { MillisecondsPerPosition = 1 }))?.Period.ToString());
    }
}
