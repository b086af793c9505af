using System.Buffers;
using System.Security.Cryptography;
using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Inputs;

/// <summary>Gets inputs back from the store. No byte reaches a parser before its whole input has matched its hash.</summary>
/// <param name="store">Holds the inputs.</param>
/// <param name="cache">Keeps inputs by their hash, for a caller who will ask for them again.</param>
/// <param name="token">Stops the work.</param>
internal sealed class InputDownload(IStore store, BoundedCache<string, byte[]>? cache, CancellationToken token)
{
    /// <summary>
    /// Inputs of up to this size together are fetched once, into memory. Larger ones are fetched to check them, and again to
    /// parse them.
    /// </summary>
    private const int MaxBytesInMemory = 16 << 20;

    private readonly List<byte[]> rentedBuffers = [];

    /// <exception cref="StoreException">An input is damaged or gone.</exception>
    public List<InputSource> Fetch(IReadOnlyList<JobInput> inputs) =>
        [.. inputs.Select(input => Fetch(input, MaxBytesInMemory / inputs.Count))];

    /// <summary>Call it only when nothing can still be reading the inputs.</summary>
    public void ReturnBuffers()
    {
        rentedBuffers.ForEach(buffer => ArrayPool<byte>.Shared.Return(buffer));
        rentedBuffers.Clear();
    }

    private InputSource Fetch(JobInput input, int maxBytesInMemory)
    {
        if (input.Hash is null)
            return new(input.Name, 0, () => throw new InputException(input.Problem!));
        if (cache?.Find(input.Hash) is { } cached)
            return InputSource.FromBytes(input.Name, cached);
        string name = StoreLayout.Input(input.Hash);
        using (Stream blob = Open())
        {
            if (blob.Length <= maxBytesInMemory)
            {
                int length = (int)blob.Length;
                byte[] bytes = ArrayPool<byte>.Shared.Rent(length);
                rentedBuffers.Add(bytes);
                blob.ReadExactly(bytes, 0, length);
                if (Convert.ToHexStringLower(SHA256.HashData(bytes.AsSpan(0, length))) == input.Hash)
                {
                    cache?.Set(input.Hash, bytes[..length]);
                    return new(input.Name, length, () => new MemoryStream(bytes, 0, length, writable: false));
                }
            }
            else if (InputUpload.Hash(blob, copy: null, token).Hash == input.Hash)
            {
                return new(input.Name, blob.Length, Open);
            }
        }

        // The damaged copy is deleted, so that the next submission uploads the input again.
        store.DeleteAsync(name, token).Await();
        throw Lost();

        Stream Open() => store.OpenAsync(name, token).Await() ?? throw Lost();

        StoreException Lost() =>
            new($"the store's copy of {UserText.Printable(input.Name)} is damaged or gone. Submit the job again to replace it.");
    }
}
