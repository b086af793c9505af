using System.Globalization;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Blobs;

/// <summary>
/// A record that is changed only by a writer who has seen its latest state. Each state is a numbered blob that is created only
/// if absent, so this needs neither locks nor a store that can compare and replace.
/// </summary>
/// <param name="store">The store.</param>
/// <param name="prefix">The start of the blobs' names.</param>
internal sealed class SnapshotSeries<T>(IStore store, string prefix)
    where T : class
{
    /// <summary>How many snapshots are kept. A reader that has listed the latest then has time to fetch it.</summary>
    private const int KeptSnapshots = 8;

    /// <summary>How many writes a snapshot remembers. An earlier writer is told that it lost, and reads again.</summary>
    private const int RememberedWrites = 64;

    private const int MaxReadAttempts = 10;

    private volatile Snapshot<T>? lastRead;

    public async Task<Snapshot<T>> ReadAsync(CancellationToken token) =>
        await ReadAsync(await store.ListAsync(prefix, token), token);

    /// <summary>Reads the latest snapshot, for a caller who has just made a listing that covers the prefix.</summary>
    public async Task<Snapshot<T>> ReadAsync(IReadOnlyList<BlobEntry> listing, CancellationToken token)
    {
        for (int attempt = 1; attempt <= MaxReadAttempts; attempt++)
        {
            if (await TryReadAsync(listing, token) is { } latest)
                return latest;
            await Task.Delay(attempt * 20, token);
            listing = await store.ListAsync(prefix, token);
        }

        throw new StoreUnavailableException($"the store at {store.Description} lists a blob in {prefix}, and cannot open it.");
    }

    /// <summary>Writes the state that follows another.</summary>
    /// <returns>The new snapshot, or null if somebody else has written since <paramref name="before"/> was read.</returns>
    public async Task<Snapshot<T>?> TryWriteAsync(Snapshot<T> before, T value, CancellationToken token)
    {
        string write = Guid.NewGuid().ToString("N")[..16];
        var next = new Snapshot<T>(before.Number + 1, value, [write, .. before.Writes.Take(RememberedWrites - 1)]);
        bool created = await store.CreateAsync(NameOf(next.Number), next, token);

        // A "no" may follow a lost answer, and a "yes" may be for a number that was free only because it had been pruned.
        // So unless it is plainly the latest, the write counts only if the latest snapshot descends from it.
        IReadOnlyList<BlobEntry> listing = await store.ListAsync(prefix, token);
        bool isLatest = created && NumbersIn(listing).All(number => number <= next.Number);
        if (!isLatest && !(await ReadAsync(listing, token)).Writes.Contains(write))
            return null;
        foreach (long old in NumbersIn(listing).Where(number => number <= next.Number - KeptSnapshots))
            await store.DeleteAsync(NameOf(old), token);
        return next;
    }

    public async Task ClearAsync(CancellationToken token)
    {
        foreach (long number in NumbersIn(await store.ListAsync(prefix, token)).Order())
            await store.DeleteAsync(NameOf(number), token);
    }

    private string NameOf(long number) => $"{prefix}{number:D12}";

    private IEnumerable<long> NumbersIn(IReadOnlyList<BlobEntry> listing) =>
        from blob in listing
        where blob.Name.StartsWith(prefix, StringComparison.Ordinal)
        let number = long.TryParse(blob.Name[prefix.Length..], CultureInfo.InvariantCulture, out long parsed) ? parsed : 0
        where number > 0
        select number;

    /// <returns>Null if a listed snapshot has been pruned since.</returns>
    private async Task<Snapshot<T>?> TryReadAsync(IReadOnlyList<BlobEntry> listing, CancellationToken token)
    {
        long[] numbers = [.. NumbersIn(listing).OrderDescending()];
        long latest = numbers.FirstOrDefault();
        string? version = listing.FirstOrDefault(blob => blob.Name == NameOf(latest))?.Version;
        if (lastRead is { } known && known.Number == latest && known.BlobVersion == version)
            return known;
        foreach (long number in numbers)
        {
            try
            {
                if (await store.LoadAsync<Snapshot<T>>(NameOf(number), token) is not { } snapshot)
                    return null;
                return lastRead = snapshot with { Number = latest, BlobVersion = version };
            }
            catch (DamagedBlobException)
            {
                // A power cut has torn it. The one before stands in under its number, so that no number is used twice.
            }
        }

        return new(latest, Value: null, Writes: []);
    }
}

/// <summary>One state of a <see cref="SnapshotSeries{T}"/>.</summary>
/// <param name="Number">Its place in the series, which is 0 before the first write.</param>
/// <param name="Value">The state, or null if there is none.</param>
/// <param name="Writes">Random names of the write that made it and of those before, the latest first.</param>
internal sealed record Snapshot<T>(long Number, T? Value, IReadOnlyList<string> Writes)
    where T : class
{
    /// <summary>The version of the blob that it was read from. A series that was cleared may use its number again.</summary>
    internal string? BlobVersion { get; init; }
}
