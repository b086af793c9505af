using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Estimation;

public sealed class SpikesTests
{
    [Fact]
    public void A_spike_becomes_the_median_of_its_seven_rows() => Case.ForSeeds(200, seed =>
    {
        var random = new Random(seed);
        double[] values = Draws.Column(random.Next(30, 200), _ => random.NextDouble());
        int row = random.Next(3, values.Length - 3);
        values[row] = random.Pick(-1e3, 1e9);
        double[] expected = [.. values];
        expected[row] = values[(row - 3)..(row + 4)].Order().ElementAt(3);

        Assert.Equal(expected[row], Spikes.Clip(Series.FromColumns(values)).Column(0).Span[row]);
    });

    [Fact]
    public void Missing_cells_keep_their_places()
    {
        double[] values = Draws.Column(60, row => row % 3 == 0 ? double.NaN : row == 31 ? 500 : row % 2);

        double[] clipped = Spikes.Clip(Series.FromColumns(values)).Column(0).ToArray();

        Assert.Equal([31], Enumerable.Range(0, 60).Where(row => !clipped[row].Equals(values[row])));
    }

    [Theory]
    [InlineData("event")]
    [InlineData("noisy part")]
    [InlineData("steep end")]
    public void What_is_no_spike_stays(string kind)
    {
        var random = new Random(1);
        Series series = Draws.Table(600, 1, row => kind switch
        {
            "event" => random.Normal() + (row is >= 100 and < 104 ? 50 : 0),
            "noisy part" => random.Normal() * (row is >= 320 and < 480 ? 20 : 1),
            _ => Math.Exp(row / 20.0),
        });

        Assert.Same(series, Spikes.Clip(series));
    }
}
