using System.Buffers;
using System.Security.Cryptography;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Inputs;

/// <summary>Puts inputs in the store under the hash of their bytes, skipping those that are there already.</summary>
/// <remarks>Hold <see cref="StoreMark.BeginUploadAsync"/> until a job or a schedule names the inputs.</remarks>
/// <param name="store">Where they go.</param>
/// <param name="token">Stops the work.</param>
internal sealed class InputUpload(IStore store, CancellationToken token)
{
    /// <summary>
    /// A file up to this size is read once, into memory. A larger one is read to hash it, and again if it is new.
    /// </summary>
    private const int MaxBytesInMemory = 4 << 20;

    private int inputsDone;

    /// <summary>Whether to hash the inputs and write nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>How many inputs are handled at once. A remote store needs many, to hide its latency.</summary>
    public int Threads { get; init; } = 8;

    /// <summary>Told how many inputs are done, and how many there are.</summary>
    public Action<int, int>? Progress { get; init; }

    /// <summary>Lists what a user typed, in order: files, folders, globs, <c>-</c> and blob prefixes.</summary>
    public IReadOnlyList<FoundInput> Find(IEnumerable<string> arguments, Func<Stream> openStandardInput, string? baseFolder)
    {
        List<FoundInput> found = [];

        // Consecutive local arguments are looked up together.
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
        if (blobs.Count > 0)
            return [.. blobs.Select(ToInput)];

        // A prefix that matches nothing becomes an input that fails when it is opened, so that the other inputs go on.
        string typed = prefix.ToString();
        return [new(new InputSource(
            typed, 0, () => throw InputException.In(typed, "no blob has this prefix. Check the container and the path.")))];

        FoundInput ToInput(BlobEntry blob)
        {
            string name = prefix.NameOf(blob.Name);
            return new(new InputSource(name, blob.Length, Open), Import: StoreLayout.Key(name, blob.Version));

            Stream Open() => container.OpenAsync(blob.Name, token).Await()
                ?? throw InputException.In(name, "the blob was deleted while it was being read.");
        }
    }

    /// <summary>Stores the inputs. One that cannot be read comes back with its problem, so that it alone fails.</summary>
    public IReadOnlyList<JobInput> Upload(IReadOnlyList<FoundInput> inputs)
    {
        if (inputs.Count > JobRecord.MaxInputs)
            throw new UsageException(
                $"there are {inputs.Count:N0} inputs, and one job takes {JobRecord.MaxInputs:N0}. Submit them in several jobs.");
        return inputs.OnThreads(Threads, input =>
        {
            token.ThrowIfCancellationRequested();
            JobInput stored = Upload(input);
            Progress?.Invoke(Interlocked.Increment(ref inputsDone), inputs.Count);
            return stored;
        });
    }

    /// <summary>The SHA-256 of what is left of a stream, and its length.</summary>
    public static (string Hash, long Length) Hash(Stream stream, Action<byte[], int>? copy, CancellationToken token)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 18);
        long length = 0;
        for (int count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
        {
            length += count;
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
            if (FindImportedHash(input) is { } known && IsStored(known))
                return new(source.Name, source.Length, known, Import: input.Import);
            (string hash, long length) = TryUploadFromMemory(source) ?? UploadAsStream(source);
            if (input.Import is not null && !DryRun)
                store.SaveAsync(StoreLayout.Import(input.Import), hash, token).Await();
            return new(source.Name, length, hash, Import: input.Import);
        }
        catch (Exception error) when (error is InputException or IOException or ArchivedBlobException)
        {
            InputException problem = error as InputException ?? InputException.In(source.Name, UserText.Printable(error.Message));
            return new(source.Name, 0, Hash: null, problem.Message);
        }
        catch (StoreUnavailableException error)
        {
            throw new StoreUnavailableException($"{UserText.Printable(source.Name)} could not be stored: {error.Message}");
        }
    }

    /// <summary>The hash that this version of a user's blob had when it was imported before, if it was.</summary>
    private string? FindImportedHash(FoundInput input) =>
        input.Import is null ? null : store.LoadOrDiscardAsync<string>(StoreLayout.Import(input.Import), token).Await();

    private bool IsStored(string hash) => store.ExistsAsync(StoreLayout.Input(hash), token).Await();

    /// <returns>Null if the file is too large, or has grown since it was listed.</returns>
    private (string Hash, long Length)? TryUploadFromMemory(InputSource source)
    {
        if (source.Length > MaxBytesInMemory)
            return null;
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

    private (string Hash, long Length) UploadAsStream(InputSource source)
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

/// <summary>An input that is not yet in the store.</summary>
/// <param name="Source">Its name and bytes.</param>
/// <param name="Import">For a user's blob, a key for its version, so that each version is read only once.</param>
internal sealed record FoundInput(InputSource Source, string? Import = null);
