using GeomFpop.Formats.Inputs;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Inputs;

/// <summary>
/// An input such as <c>blob://arrays/2026/</c>. It names the blobs that start with a prefix, in a container of the store's
/// own account.
/// </summary>
internal sealed record BlobPrefix(string Container, string Prefix)
{
    private const string Scheme = "blob://";

    public static bool IsMeantBy(string argument) => argument.StartsWith(Scheme, StringComparison.Ordinal);

    /// <exception cref="UsageException">The text could lead out of the account's containers.</exception>
    public static BlobPrefix Parse(string argument)
    {
        string[] names = IsMeantBy(argument) ? argument[Scheme.Length..].Split('/', 2) : [""];
        try
        {
            return new(BlobName.CheckContainer(names[0]), BlobName.CheckPrefix(names.ElementAtOrDefault(1) ?? ""));
        }
        catch (StoreException error)
        {
            throw new UsageException($"{error.Message} A blob input looks like {Scheme}container/prefix.");
        }
    }

    /// <summary>
    /// Lists the blob of exactly this name if there is one, and otherwise every blob below the prefix that looks like data.
    /// </summary>
    public async Task<IReadOnlyList<BlobEntry>> ListAsync(IStore container, CancellationToken token)
    {
        IReadOnlyList<BlobEntry> blobs = await container.ListAsync(Prefix, token);

        // An account with real folders lists each as an empty blob.
        HashSet<string> folders = [.. blobs.Select(blob => blob.Name[..Math.Max(0, blob.Name.LastIndexOf('/'))])];
        List<BlobEntry> files = [.. blobs.Where(blob => blob.Length > 0 || !folders.Contains(blob.Name))];
        return files.Find(blob => blob.Name == Prefix) is { } exact
            ? [exact]
            : files.FindAll(blob => InputFinder.LooksLikeData(blob.Name));
    }

    public string NameOf(string blob) => $"{Scheme}{Container}/{blob}";

    public override string ToString() => NameOf(Prefix);
}
