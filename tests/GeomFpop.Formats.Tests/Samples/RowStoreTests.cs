using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tests.Samples;

public class RowStoreTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1000)]
    public void Rows_that_leave_memory_come_back_in_order(int runLength)
    {
        var context = new ReadContext(InputSource.FromBytes("f", []), new(), null, default);
        using var store = new RowStore(context, width: 2, maxNumbersInMemory: 4096);
        const int Rows = 150_000;
        for (int row = 0; row < Rows; row++)
        {
            Span<double> space = store.FreeSpace();
            space[0] = row;
            space[1] = -row;
            store.Commit(store.Group($"s{row / runLength % 5}", null), 1, row + 2);
        }

        var lines = new LineMap();
        double[][] columns = store.ReadColumns(store.Group("s3", null), lines);
        double[] expected = [.. Enumerable.Range(0, Rows).Where(row => row / runLength % 5 == 3).Select(row => (double)row)];
        Assert.Equal(expected, columns[0]);
        Assert.Equal(expected.Select(row => -row), columns[1]);
        Assert.Equal(expected.Select(row => (long)row + 2), expected.Select((_, i) => lines[i]));
    }
}
