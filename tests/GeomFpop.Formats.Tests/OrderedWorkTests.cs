namespace GeomFpop.Formats.Tests;

public class OrderedWorkTests
{
    [Theory]
    [InlineData(0, 3)]
    [InlineData(500, 1)]
    [InlineData(500, 5)]
    public void Second_parts_run_in_order(int count, int threads)
    {
        List<int> finished = [];
        OrderedWork.Run(count, threads, i =>
        {
            Thread.SpinWait(i * 7919 % 5000);
            return () => finished.Add(i);
        });
        Assert.Equal(Enumerable.Range(0, count), finished);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_fault_of_either_part_reaches_the_caller_and_no_later_item_is_finished(bool inFirstPart)
    {
        List<int> finished = [];
        Assert.Throws<FormatException>(() => OrderedWork.Run(100, threads: 4, i => (i, inFirstPart) switch
        {
            (40, true) => throw new FormatException(),
            (40, false) => () => throw new FormatException(),
            _ => () => finished.Add(i),
        }));
        Assert.All(finished, i => Assert.InRange(i, 0, 39));
    }
}
