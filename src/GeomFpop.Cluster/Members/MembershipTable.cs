namespace GeomFpop.Cluster.Members;

/// <summary>Orleans' interface has each method twice, with and without a token. A subclass writes only the first kind.</summary>
internal abstract class MembershipTable : IMembershipTable
{
    public abstract Task InitializeMembershipTableAsync(bool tryInitTableVersion, CancellationToken token);

    public abstract Task DeleteMembershipTableEntriesAsync(string clusterId, CancellationToken token);

    public abstract Task CleanupDefunctSiloEntriesAsync(DateTimeOffset beforeDate, CancellationToken token);

    public abstract Task<MembershipTableData> ReadAllAsync(CancellationToken token);

    public abstract Task<bool> InsertRowAsync(MembershipEntry entry, TableVersion tableVersion, CancellationToken token);

    public abstract Task<bool> UpdateRowAsync(
        MembershipEntry entry, string etag, TableVersion tableVersion, CancellationToken token);

    public abstract Task UpdateIAmAliveAsync(MembershipEntry entry, CancellationToken token);

    public async Task<MembershipTableData> ReadRowAsync(SiloAddress key, CancellationToken token)
    {
        MembershipTableData all = await ReadAllAsync(token);
        return all.TryGet(key) is { } row ? new(row, all.Version) : new(all.Version);
    }

    Task IMembershipTable.InitializeMembershipTable(bool tryInitTableVersion) =>
        InitializeMembershipTableAsync(tryInitTableVersion, default);

    Task IMembershipTable.DeleteMembershipTableEntries(string clusterId) => DeleteMembershipTableEntriesAsync(clusterId, default);

    Task IMembershipTable.CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        CleanupDefunctSiloEntriesAsync(beforeDate, default);

    Task<MembershipTableData> IMembershipTable.ReadAll() => ReadAllAsync(default);

    Task<MembershipTableData> IMembershipTable.ReadRow(SiloAddress key) => ReadRowAsync(key, default);

    Task<bool> IMembershipTable.InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        InsertRowAsync(entry, tableVersion, default);

    Task<bool> IMembershipTable.UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        UpdateRowAsync(entry, etag, tableVersion, default);

    Task IMembershipTable.UpdateIAmAlive(MembershipEntry entry) => UpdateIAmAliveAsync(entry, default);
}
