using GeomFpop.Cluster.Members;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;
using Orleans.Configuration;
using static GeomFpop.Cluster.Tests.Members.MembershipTableContract;

namespace GeomFpop.Cluster.Tests.Members;

public sealed class GuardedMembershipTableTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly ManualClock clock = new() { Now = Silo(1).StartTime };
    private readonly ClusterMembershipOptions options = new();
    private readonly StoreMembershipTable stored;
    private readonly GuardedMembershipTable guarded;
    private bool isSick;

    public GuardedMembershipTableTests()
    {
        MembershipTiming.Apply(options);
        stored = new(new FolderStore(folder.Root), "lab");
        guarded = new(stored, self: Silo(9).SiloAddress, () => isSick, clock);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(-600)]
    [InlineData(-9)]
    [InlineData(600)]
    public async Task A_silo_looks_alive_while_its_heartbeats_come_whatever_its_clock_says(int skewSeconds)
    {
        MembershipEntry other = Silo(1);
        other.StartTime = other.IAmAliveTime = clock.Now.AddSeconds(skewSeconds);
        await InsertAsync(stored, other);
        for (int reading = 0; reading < 5; reading++)
        {
            Assert.False(await LooksSilentAsync());
            clock.Now += options.TableRefreshTimeout;
            other.IAmAliveTime = clock.Now.AddSeconds(skewSeconds);
            await stored.UpdateIAmAliveAsync(other, default);
        }

        Assert.False(await LooksSilentAsync());
        clock.Now += 2 * options.TableRefreshTimeout;
        Assert.True(await LooksSilentAsync());
    }

    [Fact]
    public async Task A_silo_that_was_killed_hours_ago_looks_silent_at_once()
    {
        await InsertAsync(stored, Silo(1));
        clock.Now += TimeSpan.FromHours(2);

        Assert.True(await LooksSilentAsync());
    }

    [Fact]
    public async Task A_vote_is_no_heartbeat_and_a_sick_silo_casts_none()
    {
        await InsertAsync(stored, Silo(1));
        clock.Now += TimeSpan.FromMinutes(5);
        MembershipTableData read = await guarded.ReadAllAsync(default);
        (MembershipEntry suspect, string tag) = read.Members[0];
        suspect.AddSuspector(Silo(9).SiloAddress, clock.Now);

        isSick = true;
        await guarded.UpdateRowAsync(suspect, tag, read.Version.Next(), default);
        Assert.Empty((await stored.ReadAllAsync(default)).Members[0].Item1.SuspectTimes!);
        isSick = false;
        Assert.True(await guarded.UpdateRowAsync(suspect, tag, read.Version.Next(), default));

        Assert.Equal(Silo(1).IAmAliveTime, (await stored.ReadAllAsync(default)).Members[0].Item1.IAmAliveTime);
    }

    [Fact]
    public void A_hundred_silos_use_under_half_of_what_a_partition_of_an_Azure_table_allows()
    {
        const int Silos = 100;
        double rowsRead = Silos * Silos / options.TableRefreshTimeout.TotalSeconds;
        double rowsWritten = Silos / options.IAmAliveTablePublishTimeout.TotalSeconds;

        Assert.InRange(rowsRead + rowsWritten, 0, 1000);
    }

    private async Task<bool> LooksSilentAsync()
    {
        MembershipEntry silo = (await guarded.ReadAllAsync(default)).Members[0].Item1;
        return clock.Now - new[] { silo.StartTime, silo.IAmAliveTime }.Max()
            > options.NumMissedTableIAmAliveLimit * options.IAmAliveTablePublishTimeout;
    }

    private sealed class ManualClock : TimeProvider
    {
        public DateTime Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
