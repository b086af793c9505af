using System.Net;
using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Cluster.Tests.Members;

/// <summary>What Orleans' documentation of <see cref="IMembershipTable"/> asks, of the table of every kind of store.</summary>
public sealed class MembershipTableContract(SharedServers servers) : IClassFixture<SharedServers>
{
    private static readonly DateTime Start = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private IStore? store;

    public static TheoryData<StoreKind> Kinds => SharedServers.Kinds;

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_row_is_inserted_once_and_only_at_the_current_version(StoreKind kind)
    {
        IMembershipTable table = await OpenAsync(kind);
        MembershipTableData empty = await table.ReadAllAsync(default);
        MembershipEntry silo = Silo(1);
        silo.AddSuspector(Silo(2).SiloAddress, Start.AddSeconds(3));

        Assert.Empty(empty.Members);
        Assert.True(await table.InsertRowAsync(silo, empty.Version.Next(), default));

        MembershipTableData read = await (await OpenAsync(kind)).ReadAllAsync(default);
        Assert.Equal(Fields(silo), Fields(Assert.Single(read.Members).Item1));
        Assert.Equal(empty.Version.Version + 1, read.Version.Version);
        Assert.NotEqual(empty.Version.VersionEtag, read.Version.VersionEtag);
        Assert.False(await table.InsertRowAsync(Silo(2), empty.Version.Next(), default));
        Assert.False(await table.InsertRowAsync(silo, read.Version.Next(), default));
        Assert.Equal(read.Version, (await table.ReadAllAsync(default)).Version);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_row_is_updated_only_if_it_exists_and_the_table_is_as_it_was_read(StoreKind kind)
    {
        IMembershipTable table = await OpenAsync(kind);
        MembershipTableData before = await InsertAsync(table, Silo(1));
        string tag = before.Members[0].Item2;

        Assert.False(await table.UpdateRowAsync(Silo(2), tag, before.Version.Next(), default));
        Assert.True(await table.UpdateRowAsync(Silo(1, SiloStatus.ShuttingDown), tag, before.Version.Next(), default));

        MembershipTableData after = await table.ReadAllAsync(default);
        Assert.Equal(before.Version.Version + 1, after.Version.Version);
        Assert.NotEqual(tag, after.Members[0].Item2);
        Assert.False(await table.UpdateRowAsync(Silo(1), after.Members[0].Item2, before.Version.Next(), default));
        Assert.Equal(SiloStatus.ShuttingDown, (await table.ReadAllAsync(default)).Members.Single().Item1.Status);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_heartbeat_changes_its_time_and_nothing_else(StoreKind kind)
    {
        IMembershipTable table = await OpenAsync(kind);
        MembershipTableData before = await InsertAsync(table, Silo(1));
        MembershipEntry expected = Silo(1);

        foreach (int seconds in (int[])[5, 10])
        {
            expected.IAmAliveTime = Start.AddSeconds(seconds);
            await table.UpdateIAmAliveAsync(
                new() { SiloAddress = expected.SiloAddress, IAmAliveTime = expected.IAmAliveTime }, default);
        }

        MembershipTableData after = await (await OpenAsync(kind)).ReadAllAsync(default);
        Assert.Equal(Fields(expected), Fields(after.Members.Single().Item1));
        Assert.Equal(before.Version, after.Version);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Silos_that_join_at_once_each_get_a_version_of_their_own(StoreKind kind)
    {
        const int Silos = 6;
        IMembershipTable first = await OpenAsync(kind);
        int start = (await first.ReadAllAsync(default)).Version.Version;

        int[] versions = await Task.WhenAll(Enumerable.Range(1, Silos).Select(port => Task.Run(async () =>
        {
            IMembershipTable table = await OpenAsync(kind);
            for (int attempt = 0; attempt < 100; attempt++)
            {
                TableVersion next = (await table.ReadAllAsync(default)).Version.Next();
                if (await table.InsertRowAsync(Silo(port), next, default))
                    return next.Version;
            }

            return -1;
        })));

        Assert.Equal(Enumerable.Range(start + 1, Silos), versions.Order());
        Assert.Equal(Silos, (await first.ReadAllAsync(default)).Members.Count);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_cleanup_removes_only_silos_that_died_long_ago_and_a_deletion_only_its_own_cluster(StoreKind kind)
    {
        IMembershipTable table = await OpenAsync(kind);
        IMembershipTable other = await OpenAsync(kind, "other");
        MembershipEntry latelyDead = Silo(3, SiloStatus.Dead);
        latelyDead.IAmAliveTime = Start.AddDays(2);
        foreach (MembershipEntry silo in (MembershipEntry[])[Silo(1), Silo(2, SiloStatus.Dead), latelyDead])
            await InsertAsync(table, silo);
        await InsertAsync(other, Silo(4));

        await table.CleanupDefunctSiloEntriesAsync(Start.AddDays(1), default);
        MembershipTableData left = await table.ReadAllAsync(default);
        await table.DeleteMembershipTableEntriesAsync("lab", default);

        Assert.Equal([1, 3], left.Members.Select(row => row.Item1.SiloAddress.Endpoint.Port).Order());
        Assert.Empty((await (await OpenAsync(kind)).ReadAllAsync(default)).Members);
        Assert.Single((await other.ReadAllAsync(default)).Members);
    }

    internal static MembershipEntry Silo(int port, SiloStatus status = SiloStatus.Active) => new()
    {
        SiloAddress = SiloAddress.New(new IPEndPoint(IPAddress.Loopback, port), 7),
        Status = status,
        ProxyPort = 100 + port,
        HostName = "node",
        SiloName = $"silo{port}",
        StartTime = Start,
        IAmAliveTime = Start,
    };

    internal static async Task<MembershipTableData> InsertAsync(IMembershipTable table, MembershipEntry silo)
    {
        Assert.True(await table.InsertRowAsync(silo, (await table.ReadAllAsync(default)).Version.Next(), default));
        return await table.ReadAllAsync(default);
    }

    private static string Fields(MembershipEntry silo) => $"{silo.SiloAddress} {silo.Status} {silo.ProxyPort} {silo.HostName} "
        + $"{silo.SiloName} {silo.StartTime:s} {silo.IAmAliveTime:s} {string.Concat(silo.SuspectTimes ?? [])}";

    /// <summary>Opens the test's table anew, as another silo would.</summary>
    private async Task<IMembershipTable> OpenAsync(StoreKind kind, string cluster = "lab")
    {
        store ??= servers.All.Open(servers.All.NewAddress(kind));
        IMembershipTable table = ClusterBackend.For(store).CreateMembershipTable(store, cluster);
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true, default);
        return table;
    }
}
