using System.Collections.Concurrent;
using System.Globalization;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Members;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Members;

/// <summary>
/// Orleans' membership table in a store. The rows are one <see cref="SnapshotSeries{T}"/>. A heartbeat is an empty blob with its
/// silo and its time in its name, so it disturbs no writer, and one listing reads the heartbeats of any number of silos.
/// </summary>
internal sealed class StoreMembershipTable(IStore store, string cluster) : MembershipTable
{
    private readonly string folder = StoreLayout.Members(cluster);
    private readonly SnapshotSeries<Membership> rows = new(store, StoreLayout.Members(cluster) + "table-");

    /// <summary>The last heartbeat that this process wrote for each silo.</summary>
    private readonly ConcurrentDictionary<SiloAddress, string> lastHeartbeats = [];

    private string AllHeartbeats => folder + "alive-";

    public override Task InitializeMembershipTableAsync(bool tryInitTableVersion, CancellationToken token) => Task.CompletedTask;

    public override async Task DeleteMembershipTableEntriesAsync(string clusterId, CancellationToken token)
    {
        foreach (BlobEntry blob in await store.ListAsync(StoreLayout.Members(clusterId), token))
            await store.DeleteAsync(blob.Name, token);
    }

    public override async Task<MembershipTableData> ReadAllAsync(CancellationToken token)
    {
        IReadOnlyList<BlobEntry> listing = await store.ListAsync(folder, token);
        Snapshot<Membership> table = await rows.ReadAsync(listing, token);
        ILookup<string, DateTime> heartbeats = listing.Where(IsHeartbeat).ToLookup(SiloPartOf, TimeOf);
        return new(
            [.. SilosOf(table).Select(silo => Tuple.Create(ToEntry(silo, heartbeats[HeartbeatsOf(silo.Address)]), silo.Tag))],
            new TableVersion(table.Value?.Version ?? 0, TagOf(table)));
    }

    public override Task<bool> InsertRowAsync(MembershipEntry entry, TableVersion tableVersion, CancellationToken token) =>
        TryWriteRowAsync(entry, expectedTag: null, tableVersion, token);

    public override Task<bool> UpdateRowAsync(
        MembershipEntry entry, string etag, TableVersion tableVersion, CancellationToken token) =>
        TryWriteRowAsync(entry, etag, tableVersion, token);

    public override async Task UpdateIAmAliveAsync(MembershipEntry entry, CancellationToken token)
    {
        string name = $"{HeartbeatsOf(entry.SiloAddress.ToParsableString())}{entry.IAmAliveTime.Ticks}";
        await store.ReplaceAsync(name, _ => { }, token);
        string? before = lastHeartbeats.GetValueOrDefault(entry.SiloAddress);
        lastHeartbeats[entry.SiloAddress] = name;
        if (before is not null && before != name)
            await store.DeleteAsync(before, token);
    }

    /// <summary>Removes the rows of silos that died before a time, and every heartbeat but those of the living.</summary>
    public override async Task CleanupDefunctSiloEntriesAsync(DateTimeOffset beforeDate, CancellationToken token)
    {
        IReadOnlyList<BlobEntry> listing = await store.ListAsync(folder, token);
        Snapshot<Membership> table = await rows.ReadAsync(token);
        List<Member> kept = [.. SilosOf(table).Where(silo => !IsDead(silo) || LastChangeOf(silo) >= beforeDate.UtcDateTime)];

        // If another silo writes first, the next cleanup does this.
        if (kept.Count < SilosOf(table).Count)
            await rows.TryWriteAsync(table, table.Value! with { Silos = kept }, token);
        HashSet<string> living = [.. kept.Where(silo => !IsDead(silo)).Select(silo => HeartbeatsOf(silo.Address))];
        foreach (BlobEntry heartbeat in listing.Where(blob => IsHeartbeat(blob) && !living.Contains(SiloPartOf(blob))))
            await store.DeleteAsync(heartbeat.Name, token);
    }

    private static IReadOnlyList<Member> SilosOf(Snapshot<Membership> table) => table.Value?.Silos ?? [];

    private static string TagOf(Snapshot<Membership> table) => $"{table.Number}";

    private static bool IsDead(Member silo) => silo.Status == nameof(SiloStatus.Dead);

    private static DateTime LastChangeOf(Member silo) =>
        silo.Votes.Select(vote => vote.Time).Append(silo.Alive).Append(silo.Started).Max();

    private static string SiloPartOf(BlobEntry heartbeat) => heartbeat.Name[..(heartbeat.Name.LastIndexOf('-') + 1)];

    private static DateTime TimeOf(BlobEntry heartbeat) =>
        long.TryParse(heartbeat.Name.Split('-')[^1], CultureInfo.InvariantCulture, out long ticks)
            ? new(ticks, DateTimeKind.Utc)
            : default;

    private static MembershipEntry ToEntry(Member silo, IEnumerable<DateTime> heartbeats) => new()
    {
        SiloAddress = SiloAddress.FromParsableString(silo.Address),
        Status = Enum.Parse<SiloStatus>(silo.Status),
        ProxyPort = silo.GatewayPort,
        HostName = silo.Host,
        SiloName = silo.Name,
        StartTime = silo.Started,
        IAmAliveTime = heartbeats.Append(silo.Alive).Max(),
        SuspectTimes = [.. silo.Votes.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.Voter), vote.Time))],
    };

    private static Member ToMember(MembershipEntry entry) => new(
        entry.SiloAddress.ToParsableString(), $"{entry.Status}", entry.ProxyPort, entry.HostName, entry.SiloName,
        entry.StartTime, entry.IAmAliveTime,
        Votes: [.. (entry.SuspectTimes ?? []).Select(vote => new Vote(vote.Item1.ToParsableString(), vote.Item2))],
        Tag: Guid.NewGuid().ToString("N")[..8]);

    private bool IsHeartbeat(BlobEntry blob) => blob.Name.StartsWith(AllHeartbeats, StringComparison.Ordinal);

    private string HeartbeatsOf(string address) => $"{AllHeartbeats}{StoreLayout.Key(address)}-";

    /// <summary>Writes a row, if the table is as it was read and the row has the expected tag. A new row has none.</summary>
    private async Task<bool> TryWriteRowAsync(
        MembershipEntry entry, string? expectedTag, TableVersion version, CancellationToken token)
    {
        Snapshot<Membership> table = await rows.ReadAsync(token);
        Member row = ToMember(entry);
        Member? before = SilosOf(table).FirstOrDefault(silo => silo.Address == row.Address);
        if (TagOf(table) != version.VersionEtag || before?.Tag != expectedTag)
            return false;
        var next = new Membership(version.Version, [.. SilosOf(table).Where(silo => silo.Address != row.Address), row]);
        return await rows.TryWriteAsync(table, next, token) is not null;
    }
}
