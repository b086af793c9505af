using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Tests.Solving;

public sealed class TimingTests
{
    [Fact]
    public void Waiting_counts_as_wall_time_and_not_as_processor_time()
    {
        Timing time = Timing.Of(() =>
        {
            Thread.Sleep(400);
            return 0;
        }).Time;

        Assert.True(time.Processor < time.Wall / 2, $"{time}");
    }
}
