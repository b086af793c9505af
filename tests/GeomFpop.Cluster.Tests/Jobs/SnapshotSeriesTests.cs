using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using Orleans.Storage;

namespace GeomFpop.Cluster.Tests.Jobs;

public sealed class SnapshotSeriesTests : IDisposable
{
    private readonly JobDriver driver = new();

    private SnapshotSeries<Ledger> Series => new(driver.Store, "series/");

    public void Dispose() => driver.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(100)]
    public async Task A_writer_that_was_frozen_loses_even_if_its_number_has_been_pruned(int writesMeanwhile)
    {
        Snapshot<Ledger> stale = await AppendAsync(0);
        for (int i = 1; i <= writesMeanwhile; i++)
            await AppendAsync(i);

        Assert.Null(await Series.TryWriteAsync(stale, Numbered(-1), default));

        Assert.Equal(writesMeanwhile, (await Series.ReadAsync(default)).Value!.Silos[0].Done);
        Assert.InRange(driver.Files("series").Length, 1, 9);
    }

    [Fact]
    public async Task A_write_whose_answer_was_lost_counts()
    {
        driver.Store.LosesAnswers = true;

        Assert.Equal(1, (await AppendAsync(7)).Number);
    }

    [Fact]
    public async Task The_snapshot_before_stands_in_for_a_torn_one()
    {
        await AppendAsync(1);
        await AppendAsync(2);
        DamageTests.FlipABit(driver.Files("series")[^1]);

        Assert.Equal(1, (await Series.ReadAsync(default)).Value!.Silos[0].Done);
        Assert.Equal(3, (await AppendAsync(3)).Number);
    }

    [Fact]
    public async Task A_coordinator_that_has_been_replaced_cannot_write_its_ledger()
    {
        var storage = new LedgerStorage(driver.Store);
        var grain = GrainId.Create("coordinator", "20260101-000000-000-00000000");
        (GrainState<Ledger> earlier, GrainState<Ledger> later) = (new(), new());
        await storage.ReadStateAsync("ledger", grain, earlier);
        await storage.WriteStateAsync("ledger", grain, earlier);
        await storage.ReadStateAsync("ledger", grain, later);
        await storage.WriteStateAsync("ledger", grain, later);

        await Assert.ThrowsAsync<InconsistentStateException>(() => storage.WriteStateAsync("ledger", grain, earlier));
    }

    private static Ledger Numbered(int number) => new([], [], [new("silo", number, 0)]);

    private async Task<Snapshot<Ledger>> AppendAsync(int number) =>
        Assert.IsType<Snapshot<Ledger>>(await Series.TryWriteAsync(await Series.ReadAsync(default), Numbered(number), default));
}
