using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>Reads and writes what the store holds for one source of a job: its summary, its packs and its blocks.</summary>
/// <remarks>
/// A block is normally shared with every job that has the same source and options. A block in which a piece of a range was
/// passed over is private to its job, because another job's range may need that piece solved.
/// </remarks>
internal sealed class StoredSource(IStore store, JobRecord job, Analysis analysis, int index, CancellationToken token)
{
    private readonly JobSource source = job.SourceAt(index);
    private readonly string solveKeyHash = job.SolveKeyHash;

    /// <summary>Inputs that were fetched before, by their hash.</summary>
    public BoundedCache<string, byte[]>? InputCache { get; init; }

    public SourceSummary? FindSummary() =>
        store.LoadOrDiscardAsync<SourceSummary>(StoreLayout.SourceSummary(source.Key), token).Await();

    /// <summary>Parses the inputs and stores their packs. The summary is stored last, as a sign that they are whole.</summary>
    public SourceSummary ParseAndSave(PackHandler takePack)
    {
        SourceSummary summary = Parse((pack, shape, samples) =>
        {
            if (shape.IsStored && !store.ExistsAsync(StoreLayout.Pack(source.Key, pack), token).Await())
                SavePack(pack, samples);
            takePack(pack, shape, samples);
        });
        store.CreateAsync(StoreLayout.SourceSummary(source.Key), summary, token).Await();
        return summary;
    }

    /// <summary>Loads a pack. One that was never stored, or is damaged, is parsed again.</summary>
    public IReadOnlyList<Sample> LoadPack(int pack, PackShape shape)
    {
        string name = StoreLayout.Pack(source.Key, pack);
        if (shape.IsStored && store.ReadOrDiscardAsync(name, blob => ReadPack(blob, name), token).Await() is { } stored)
            return stored;

        IReadOnlyList<Sample>? parsed = null;
        Parse((number, _, samples) =>
        {
            if (number == pack)
                parsed = samples;
        });
        bool hasSameShape = parsed is not null && SourceReader.SeriesLengths(parsed).SequenceEqual(shape.Rows)
            && parsed.Max(sample => sample.Columns.Count) == shape.Columns;
        if (parsed is null || !hasSameShape)
        {
            throw new InvalidDataException($"{UserText.Printable(source.Inputs[0].Name)} no longer reads as it did, so its rows "
                + "cannot be drawn. Submit the job again.");
        }

        if (shape.IsStored)
            SavePack(pack, parsed);
        return parsed;
    }

    /// <summary>The header of every intact shared block under the job's options, by pack, whichever job computed it.</summary>
    public ILookup<int, BlockHeader> FindSharedBlocks() =>
        store.ListAsync(StoreLayout.Results(source.Key, solveKeyHash), token).Await()
            .EachAsync(entry => ReadOrDiscardAsync(entry.Name, ResultBlock.Verify)).Await()
            .OfType<BlockHeader>()
            .ToLookup(header => header.Pack);

    /// <summary>The header of an intact block that holds the planned outcomes, or null if there is none.</summary>
    public BlockHeader? FindBlock(PlannedBlock planned) => ReadFirstAsync(BlobsToTry(planned), ResultBlock.Verify).Await();

    /// <summary>The names of the shared blocks under the job's options.</summary>
    public async Task<IEnumerable<string>> ListSharedBlobsAsync() =>
        (await store.ListAsync(StoreLayout.Results(source.Key, solveKeyHash), token).ConfigureAwait(false))
            .Select(blob => blob.Name);

    /// <summary>Does what <see cref="FindBlock"/> does, and asks for no blob that a listing lacks.</summary>
    public Task<BlockHeader?> FindListedBlockAsync(PlannedBlock planned, IReadOnlySet<string> listed) =>
        ReadFirstAsync(BlobsToTry(planned).Where(listed.Contains), ResultBlock.Verify);

    /// <inheritdoc cref="ResultBlock.ReadHeader(Stream, string)"/>
    public Task<BlockHeader?> ReadHeaderAsync(PlannedBlock planned) =>
        ReadFirstAsync(BlobsToTry(planned), ResultBlock.ReadHeader);

    public Task<ResultBlock?> LoadBlockAsync(PlannedBlock planned) => ReadFirstAsync(BlobsToTry(planned), ResultBlock.Read);

    /// <summary>Stores a block even if the unit has been cancelled, since that is quick and solving it again is not.</summary>
    public void Save(ResultBlock block, bool isPrivate)
    {
        string name = isPrivate ? PrivateBlob(block.Header.Name) : SharedBlob(block.Header.Name);
        store.CreateAsync(name, blob => block.Write(blob, name), CancellationToken.None).Await();
    }

    private static Sample[] ReadPack(Stream blob, string name) => Envelope.Read(blob, name, content =>
    {
        using var reader = new BinaryReader(content);
        return reader.ReadList(() => SampleCodec.Read(content));
    });

    private string SharedBlob(string block) => StoreLayout.Result(source.Key, solveKeyHash, block);

    private string PrivateBlob(string block) => StoreLayout.PrivateResult(job.Id, index, block);

    private IEnumerable<string> BlobsToTry(PlannedBlock planned)
    {
        foreach (string block in planned.NamesToTry())
            yield return SharedBlob(block);
        if (planned.Settings.ToArray().Any(setting => analysis.Settings[setting].ContinuesRange))
            yield return PrivateBlob(planned.Name);
    }

    private async Task<T?> ReadFirstAsync<T>(IEnumerable<string> names, Func<Stream, string, T> read)
        where T : class
    {
        foreach (string name in names)
        {
            if (await ReadOrDiscardAsync(name, read).ConfigureAwait(false) is { } found)
                return found;
        }

        return null;
    }

    private Task<T?> ReadOrDiscardAsync<T>(string name, Func<Stream, string, T> read)
        where T : class => store.ReadOrDiscardAsync(name, blob => read(blob, name), token);

    private void SavePack(int pack, IReadOnlyList<Sample> samples) => store.CreateAsync(
        StoreLayout.Pack(source.Key, pack),
        blob => Envelope.Write(blob, StoreLayout.Pack(source.Key, pack), content =>
        {
            using var writer = new BinaryWriter(content);
            writer.WriteList(samples, sample => SampleCodec.Write(content, sample));
        }),
        token).Await();

    private SourceSummary Parse(PackHandler takePack)
    {
        var download = new InputDownload(store, InputCache, token);
        ReadOptions options = analysis.Read with { AsVersion1 = job.ReadKey.StartsWith("reader=1;", StringComparison.Ordinal) };
        SourceSummary summary = SourceReader.Read(download.Fetch(source.Inputs), options, takePack, token);
        download.ReturnBuffers();
        return summary;
    }
}
