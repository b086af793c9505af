using System.Collections.Concurrent;

namespace GeomFpop.Cluster.Members;

/// <summary>
/// Stands between a silo and any membership table, so that neither a wrong clock nor a sick silo can harm the others.
/// </summary>
/// <remarks>
/// Orleans compares another silo's heartbeat with its own clock. Here it is shown, in place of the heartbeat's time, the time at
/// which this silo first read that heartbeat. So only one clock is ever used.
/// </remarks>
/// <param name="table">The real table.</param>
/// <param name="self">This silo.</param>
/// <param name="isSick">Says whether this silo is sick.</param>
/// <param name="time">This silo's clock.</param>
internal sealed class GuardedMembershipTable(
    IMembershipTable table, SiloAddress self, Func<bool> isSick, TimeProvider time) : MembershipTable
{
    /// <summary>Azure and S3 refuse a clock that is further off, so an older heartbeat is old by any clock.</summary>
    private static readonly TimeSpan LargestSkew = TimeSpan.FromMinutes(15);

    /// <summary>This leaves a silo one and a half periods to show a second heartbeat.</summary>
    private static readonly TimeSpan FirstReadingDiscount = MembershipTiming.Refresh + (MembershipTiming.Heartbeat / 2);

    private readonly ConcurrentDictionary<SiloAddress, Sighting> sightings = [];

    public override Task InitializeMembershipTableAsync(bool tryInitTableVersion, CancellationToken token) =>
        table.InitializeMembershipTableAsync(tryInitTableVersion, token);

    public override Task DeleteMembershipTableEntriesAsync(string clusterId, CancellationToken token) =>
        table.DeleteMembershipTableEntriesAsync(clusterId, token);

    public override Task CleanupDefunctSiloEntriesAsync(DateTimeOffset beforeDate, CancellationToken token) =>
        table.CleanupDefunctSiloEntriesAsync(beforeDate, token);

    public override Task<bool> InsertRowAsync(MembershipEntry entry, TableVersion tableVersion, CancellationToken token) =>
        table.InsertRowAsync(entry, tableVersion, token);

    public override Task UpdateIAmAliveAsync(MembershipEntry entry, CancellationToken token) =>
        table.UpdateIAmAliveAsync(entry, token);

    public override async Task<MembershipTableData> ReadAllAsync(CancellationToken token)
    {
        MembershipTableData data = await table.ReadAllAsync(token);
        List<MembershipEntry> others =
            [.. data.Members.Select(row => row.Item1).Where(silo => silo.Status != SiloStatus.Dead && !IsSelf(silo))];
        foreach (SiloAddress gone in sightings.Keys.Except(others.Select(silo => silo.SiloAddress)))
            sightings.TryRemove(gone, out _);
        others.ForEach(ShowByOwnClock);
        return data;
    }

    public override Task<bool> UpdateRowAsync(
        MembershipEntry entry, string etag, TableVersion tableVersion, CancellationToken token)
    {
        if (IsSelf(entry))
            return table.UpdateRowAsync(entry, etag, tableVersion, token);

        // If a sick silo cannot reach another, the fault is likely its own. Its vote is dropped as if it had been cast, since
        // Orleans would keep one that failed, and cast it after the recovery.
        if (isSick())
            return Task.FromResult(true);
        if (sightings.TryGetValue(entry.SiloAddress, out Sighting? seen))
            (entry.StartTime, entry.IAmAliveTime) = (seen.Started, seen.Heartbeat);
        return table.UpdateRowAsync(entry, etag, tableVersion, token);
    }

    private static DateTime Earlier(DateTime first, DateTime second) => first < second ? first : second;

    private bool IsSelf(MembershipEntry silo) => silo.SiloAddress.Equals(self);

    private void ShowByOwnClock(MembershipEntry silo)
    {
        DateTime now = time.GetUtcNow().UtcDateTime;

        // The first heartbeat that is read may be an old one. It counts for less, so that a cluster whose silos were all killed
        // soon lets a new one in.
        Sighting seen = sightings.AddOrUpdate(
            silo.SiloAddress,
            _ => new(silo.StartTime, silo.IAmAliveTime, FirstRead: now - FirstReadingDiscount),
            (_, last) => last.Heartbeat == silo.IAmAliveTime ? last : new(silo.StartTime, silo.IAmAliveTime, now));
        silo.IAmAliveTime = Earlier(seen.FirstRead, seen.Heartbeat + LargestSkew);
        silo.StartTime = Earlier(silo.StartTime, silo.IAmAliveTime);
    }

    /// <summary>A silo's start and last heartbeat by its clock, and the first reading of that heartbeat by ours.</summary>
    private sealed record Sighting(DateTime Started, DateTime Heartbeat, DateTime FirstRead);
}
