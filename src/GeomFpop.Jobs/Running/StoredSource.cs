using System.Buffers;
using System.Security.Cryptography;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>One source in the store: its inputs, and the catalogue, packs and results that have come of them.</summary>
internal sealed class StoredSource(IStore store, Source source, string model, CancellationToken token)
{
    /// <summary>
    /// An input up to this size is fetched once, into memory. A larger one is fetched to check it, and again to parse it.
    /// </summary>
    private const int SmallInput = 16 << 20;

    public Catalogue? FindCatalogue() => store.LoadOrDiscardAsync<Catalogue>(StoreLayout.Catalogue(source.Key), token).Await();

    /// <summary>Parses the inputs and stores their packs, and last the catalogue, which so vouches for them.</summary>
    public Catalogue Read(ReadOptions options, Action<int, PackShape, IReadOnlyList<Sample>> take)
    {
        Catalogue catalogue = Parse(options, (pack, shape, samples) =>
        {
            if (shape.IsStored && !store.ExistsAsync(StoreLayout.Pack(source.Key, pack), token).Await())
                SavePack(pack, samples);
            take(pack, shape, samples);
        });
        store.CreateAsync(StoreLayout.Catalogue(source.Key), catalogue, token).Await();
        return catalogue;
    }

    /// <summary>A pack that was never stored, or is damaged, is parsed again.</summary>
    public IReadOnlyList<Sample> LoadPack(int pack, PackShape shape, ReadOptions options)
    {
        string name = StoreLayout.Pack(source.Key, pack);
        IReadOnlyList<Sample>? found = shape.IsStored
            ? store.ReadOrDiscardAsync(name, blob => ReadPack(blob, name), token).Await()
            : null;
        if (found is not null)
            return found;
        Parse(options, (number, _, samples) => found = number == pack ? samples : found);
        if (found is null || !found.SelectMany(sample => sample.Series).Select(series => series.Length).SequenceEqual(shape.Rows))
            throw new InvalidDataException($"{UserText.Printable(source.Inputs[0].Name)} no longer reads as it did");
        if (shape.IsStored)
            SavePack(pack, found);
        return found;
    }

    /// <summary>Every sound block of results under this model, whichever job computed it.</summary>
    public ILookup<int, BlockHeader> FindBlocks()
    {
        IReadOnlyList<BlobEntry> blobs = store.ListAsync(StoreLayout.Results(source.Key, model), token).Await();
        return blobs.Select(blob => Verify(blob.Name)).OfType<BlockHeader>().ToLookup(block => block.Pack);
    }

    public BlockHeader? FindBlock(Slice slice) =>
        slice.Blocks().Select(block => Verify(StoreLayout.Result(source.Key, model, block)))
            .FirstOrDefault(header => header is not null);

    public async Task<ResultBlock?> LoadBlockAsync(Slice slice)
    {
        foreach (string name in slice.Blocks().Select(block => StoreLayout.Result(source.Key, model, block)))
        {
            if (await store.ReadOrDiscardAsync(name, blob => ResultBlock.Read(blob, name),
                token).ConfigureAwait(false) is { } block)
                return block;
        }

        return null;
    }

    /// <summary>Not cancelled with the unit: what has been computed is worth the moment that it takes to keep.</summary>
    public void Save(ResultBlock block) =>
        store.CreateAsync(StoreLayout.Result(source.Key, model, block.Header.Name), block.Write, CancellationToken.None).Await();

    private static Sample[] ReadPack(Stream blob, string name) => Envelope.Read(blob, name, content =>
    {
        using var reader = new BinaryReader(content);
        return reader.ReadList(() => SampleCodec.Read(content));
    });

    private BlockHeader? Verify(string name) =>
        store.ReadOrDiscardAsync(name, blob => ResultBlock.Verify(blob, name), token).Await();

    private void SavePack(int pack, IReadOnlyList<Sample> samples) => store.CreateAsync(
        StoreLayout.Pack(source.Key, pack),
        blob => Envelope.Write(blob, content =>
        {
            using var writer = new BinaryWriter(content);
            writer.WriteList(samples, sample => SampleCodec.Write(content, sample));
        }),
        token).Await();

    private Catalogue Parse(ReadOptions options, Action<int, PackShape, IReadOnlyList<Sample>> take)
    {
        List<byte[]> rented = [];
        Catalogue catalogue = SourceReader.Read([.. source.Inputs.Select(input => Fetch(input, rented))], options, take, token);
        rented.ForEach(buffer => ArrayPool<byte>.Shared.Return(buffer));
        return catalogue;
    }

    /// <summary>No byte reaches a parser before the whole input has matched its hash.</summary>
    private InputSource Fetch(JobInput input, List<byte[]> rented)
    {
        if (input.Hash is null)
            return new(input.Name, 0, () => throw new InputException(input.Problem!));
        string name = StoreLayout.Input(input.Hash);
        using (Stream blob = Open())
        {
            if (blob.Length * source.Inputs.Count <= SmallInput)
            {
                (byte[] bytes, int length) = (ArrayPool<byte>.Shared.Rent((int)blob.Length), (int)blob.Length);
                rented.Add(bytes);
                blob.ReadExactly(bytes, 0, length);
                if (Convert.ToHexStringLower(SHA256.HashData(bytes.AsSpan(0, length))) == input.Hash)
                    return new(input.Name, length, () => new MemoryStream(bytes, 0, length, writable: false));
            }
            else if (InputUpload.Hash(blob, copy: null, token).Hash == input.Hash)
            {
                return new(input.Name, blob.Length, Open);
            }
        }

        store.DeleteAsync(name, token).Await();
        throw Lost();

        Stream Open() => store.OpenAsync(name, token).Await() ?? throw Lost();

        StoreException Lost() =>
            new($"the store's copy of {UserText.Printable(input.Name)} is damaged or gone. Submit the job again to replace it.");
    }
}
