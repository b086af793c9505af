namespace GeomFpop.Reports.Pages;

/// <summary>A page's compressed packs, in order. If the same array object is added twice, it is written once.</summary>
internal sealed class PagePacks
{
    private readonly OrderedDictionary<byte[], int> indices = [];

    public IEnumerable<byte[]> All => indices.Keys;

    /// <summary>What a pack takes in the file: its base64, its line end, and a number that refers to it.</summary>
    public static long BytesInPage(byte[] pack) => (4L * (pack.Length + 2) / 3) + 8;

    /// <returns>The index by which a block refers to the pack.</returns>
    public int Add(byte[] pack)
    {
        indices.TryAdd(pack, indices.Count);
        return indices[pack];
    }
}
