using System.Buffers;
using System.Security.Cryptography;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Inputs;

/// <summary>Puts inputs in the store under the hash of their bytes, skipping what is there.</summary>
/// <param name="store">Where they go.</param>
/// <param name="token">Stops the work.</param>
internal sealed class InputUpload(IStore store, CancellationToken token)
{
    /// <summary>
    /// A file up to this size is read once, into memory. A larger one is read to hash it, and again if it is new.
    /// </summary>
    private const int SmallFile = 4 << 20;

    private int done;

    /// <summary>Only hashes, and writes nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>How many inputs are handled at once. A remote store needs many, to hide its latency.</summary>
    public int Threads { get; init; } = 8;

    /// <summary>Told how many inputs are done, and how many there are.</summary>
    public Action<int, int>? Progress { get; init; }

    /// <summary>Lists what a user typed, in order: files, folders, globs, <c>-</c> and blob prefixes.</summary>
    public IReadOnlyList<FoundInput> Find(IEnumerable<string> arguments, Func<Stream> openStandardInput, string? baseFolder)
    {
        List<FoundInput> found = [];
        List<string> local = [];
        foreach (string argument in arguments)
        {
            if (!BlobPrefix.IsMeantBy(argument))
            {
                local.Add(argument);
                continue;
            }

            AddLocal();
            found.AddRange(Find(BlobPrefix.Parse(argument)));
        }

        AddLocal();
        return [.. found.DistinctBy(input => input.Source.Name)];

        void AddLocal()
        {
            found.AddRange(InputFinder.Find(local, openStandardInput, baseFolder).Select(source => new FoundInput(source)));
            local.Clear();
        }
    }

    public IReadOnlyList<FoundInput> Find(BlobPrefix prefix)
    {
        IStore container = store.Container(prefix.Container);
        IReadOnlyList<BlobEntry> blobs = prefix.ListAsync(container, token).Await();
        if (blobs.Count == 0)
            return [new(new($"{prefix}", 0,
                () => throw InputException.In($"{prefix}", "no blob has this prefix. Check the container and the path.")))];
        return [.. blobs.Select(blob => new FoundInput(
            new(prefix.NameOf(blob.Name), blob.Length, () => container.OpenAsync(blob.Name, token).Await()
                ?? throw InputException.In(prefix.NameOf(blob.Name), "the blob was deleted while it was being read.")),
            StoreLayout.Key(prefix.NameOf(blob.Name), blob.Version)))];
    }

    /// <summary>An input that cannot be read comes back with its problem, so that it alone fails.</summary>
    public IReadOnlyList<JobInput> Upload(IReadOnlyList<FoundInput> inputs)
    {
        if (inputs.Count > JobRecord.MostInputs)
            throw new UsageException(
                $"there are {inputs.Count:N0} inputs, and one job takes {JobRecord.MostInputs:N0}. Submit them in several jobs.");
        return inputs.OnThreads(Threads, input =>
        {
            token.ThrowIfCancellationRequested();
            JobInput stored = Upload(input);
            Progress?.Invoke(Interlocked.Increment(ref done), inputs.Count);
            return stored;
        });
    }

    /// <summary>The SHA-256 of what is left of a stream, and its length.</summary>
    public static (string Hash, long Length) Hash(Stream stream, Action<byte[], int>? copy, CancellationToken token)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 18);
        long length = 0;
        for (int count; (count = stream.Read(buffer)) > 0; length += count)
        {
            token.ThrowIfCancellationRequested();
            hash.AppendData(buffer, 0, count);
            copy?.Invoke(buffer, count);
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return (Convert.ToHexStringLower(hash.GetHashAndReset()), length);
    }

    private JobInput Upload(FoundInput input)
    {
        InputSource source = input.Source;
        try
        {
            string? memo = input.Import is null ? null : StoreLayout.Import(input.Import);
            if (memo is not null && store.LoadOrDiscardAsync<string>(memo, token).Await() is { } known && IsStored(known))
                return new(source.Name, source.Length, known, Import: input.Import);
            (string hash, long length) = (source.Length <= SmallFile ? UploadSmall(source) : null) ?? UploadLarge(source);
            if (memo is not null && !DryRun)
                store.SaveAsync(memo, hash, token).Await();
            return new(source.Name, length, hash, Import: input.Import);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return new(source.Name, 0, null,
                (error as InputException ?? InputException.In(source.Name, UserText.Printable(error.Message))).Message);
        }
    }

    private bool IsStored(string hash) => store.ExistsAsync(StoreLayout.Input(hash), token).Await();

    /// <summary>Null if the file has grown since it was listed.</summary>
    private (string, long)? UploadSmall(InputSource source)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)source.Length + 1);
        try
        {
            using Stream stream = source.Open();
            int length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            if (length == buffer.Length)
                return null;
            string hash = Convert.ToHexStringLower(SHA256.HashData(buffer.AsSpan(0, length)));
            if (!DryRun && !IsStored(hash))
                store.CreateAsync(StoreLayout.Input(hash), blob => blob.Write(buffer, 0, length), token).Await();
            return (hash, length);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private (string, long) UploadLarge(InputSource source)
    {
        (string Hash, long) content = Read(copy: null);
        if (!DryRun && !IsStored(content.Hash))
        {
            store.CreateAsync(StoreLayout.Input(content.Hash), blob =>
            {
                if (Read((bytes, count) => blob.Write(bytes, 0, count)) != content)
                    throw InputException.In(source.Name, "it changed while it was being read. Submit it again when it is whole.");
            }, token).Await();
        }

        return content;

        (string, long) Read(Action<byte[], int>? copy)
        {
            using Stream stream = source.Open();
            return Hash(stream, copy, token);
        }
    }
}

/// <summary>
/// An input that is not yet in the store. A user's blob has a key for its version, which spares reading it twice.
/// </summary>
internal sealed record FoundInput(InputSource Source, string? Import = null);
