using GeomFpop.Pipeline.Tests.Support;

namespace GeomFpop.Pipeline.Tests.Aggregation;

public class HintsTests
{
    [Theory]
    [InlineData("few levels", "the estimate of the noise has collapsed")]
    [InlineData("spread", "--model meanvar")]
    [InlineData("stuck", "--model meanvar")]
    [InlineData("season", "--period 48")]
    [InlineData("season with spikes", "--period 48")]
    [InlineData("line", "--model trend")]
    [InlineData("spikes", "--outliers despike")]
    [InlineData("waves", "--noise long-run")]
    [InlineData("white", null)]
    [InlineData("steps", null)]
    [InlineData("staircase", null)]
    [InlineData("rounded", null)]
    public void An_implausible_answer_gets_a_hint_that_names_its_cause(string kind, string? words)
    {
        var random = new Random(3);
        Assert.InRange(Enumerable.Range(0, 10).Count(_ => IsRight(InMemoryRun.Of(new(), Draw(kind, random)).Messages)), 9, 10);

        bool IsRight(List<string> messages) =>
            messages.Find(line => line.StartsWith("hint:", StringComparison.Ordinal)) is { } hint
                ? words is not null && hint.Contains(words) && !hint.Contains("copy-number")
                : words is null;
    }

    [Fact]
    public void Large_weights_are_named()
    {
        string text = $"y,w\n{Draw("white", new Random(3)).Replace("\n", ",100\n")},100\n";

        Assert.Contains("large weights", InMemoryRun.Of(new() { Read = new() { Weights = "w" } }, text).Messages[^1]);
    }

    private static string Draw(string kind, Random random)
    {
        double wave = 0;
        return string.Join('\n', Enumerable.Range(0, 1000).Select(row =>
        {
            double noise = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
            double spike = random.Next(80) == 0 ? 200 : 0, season = 3 * double.SinPi(row / 24.0);
            wave = 0.6 * wave + noise;
            return kind switch
            {
                "few levels" => (random.Next(6) == 0 ? 60 : 0) + random.Next(2),
                "spread" => (row < 600 ? 1 : 4) * noise,
                "stuck" => row is >= 100 and < 950 ? 0 : noise,
                "season" => season + noise,
                "season with spikes" => season + noise + spike,
                "line" => 0.02 * row + noise,
                "spikes" => noise + spike,
                "waves" => wave,
                "steps" => 3 * (row / 25 % 2) + noise,
                "staircase" => 3 * (row / 100) + noise,
                "rounded" => Math.Round(10 * noise) + (20 * (row / 500)),
                _ => noise,
            };
        }));
    }
}
