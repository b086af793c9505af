using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Tests.Solving;

public class SearchClockTests
{
    [Fact]
    public void On_Linux_time_spent_off_the_processor_does_not_count_towards_the_limit()
    {
        var clock = new SearchClock();
        Assert.Equal(OperatingSystem.IsLinux() && Environment.Is64BitProcess, clock.IsProcessorTime);
        string? ended = clock.Limit(0.1, limit => limit.WaitHandle.WaitOne(400) ? "stopped" : "slept", default);
        Assert.Equal(clock.IsProcessorTime ? "slept" : "stopped", ended);
    }
}
