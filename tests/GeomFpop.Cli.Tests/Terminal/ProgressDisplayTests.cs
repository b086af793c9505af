using GeomFpop.Cli.Terminal;

namespace GeomFpop.Cli.Tests.Terminal;

public sealed class ProgressDisplayTests
{
    [Theory]
    [InlineData(250, 1000, 0, "250/1,000 files, 25%, 50 files/s, 0:15 left")]
    [InlineData(250, 1000, 240, "250/1,000 files, 25%, 2 files/s, 6:15 left")]
    [InlineData(0.5, 1000, 0, "0/1,000 files, 0%, 0.1 files/s, 2:46:35 left")]
    [InlineData(0, 3, 0, "0/3 files, 0%, 0:05 so far")]
    [InlineData(0, 0, 0, "starting, 0:05 so far")]
    public void Progress_gives_what_is_done_the_rate_and_the_time_left(
        double done, double total, double cached, string expected) =>
        Assert.Equal(expected, ProgressDisplay.Describe(done, total, cached, TimeSpan.FromSeconds(5), "files"));
}
