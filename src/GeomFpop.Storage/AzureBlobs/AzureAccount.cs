using Azure.Core;
using Azure.Identity;
using Azure.Storage.Blobs;

namespace GeomFpop.Storage.AzureBlobs;

/// <summary>An Azure Storage account and the secret or identity that signs in to it. No message shows the secret.</summary>
internal sealed class AzureAccount
{
    /// <summary>An address that holds any of these is part of a connection string or of a signature.</summary>
    private static readonly string[] SettingNames =
    [
        "AccountKey=", "AccountName=", "SharedAccessSignature=", "Endpoint=", "EndpointsProtocol=", "DevelopmentStorage=", "sig=",
    ];

    private readonly string address;

    /// <param name="address">A connection string, or the account's blob URL with or without a shared access signature.</param>
    /// <param name="identity">Called only for a URL with no signature. The default is Azure's chain of identities.</param>
    public AzureAccount(string address, Func<TokenCredential>? identity = null)
    {
        this.address = address;
        try
        {
            if (IsUrl(address))
            {
                Url = new Uri(address);
                bool needsIdentity = Url.Query.Length == 0;
                if (needsIdentity && Url.Scheme != Uri.UriSchemeHttps)
                    throw new StoreException("signing in with an Azure identity needs an account URL that starts with https://.");
                if (new BlobUriBuilder(Url).BlobContainerName.Length > 0)
                    throw new StoreException("the store's URL names a container. Give the URL of the account alone.");
                if (needsIdentity)
                    Credential = identity?.Invoke() ?? new DefaultAzureCredential();
            }

            Uri blobs = CreateBlobClient(new BlobClientOptions()).Uri;
            Description = blobs.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)
                .TrimEnd('/');
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            // The library's own message is not shown, since it may quote the secret.
            throw new StoreException("the store is not a valid Azure Storage connection string or account URL. " +
                "Copy it again, and quote it, since a shell ends a command at ';'.");
        }
    }

    /// <summary>The blob endpoint, without any signature.</summary>
    public string Description { get; }

    /// <summary>The URL as given, or null for a connection string.</summary>
    public Uri? Url { get; }

    /// <summary>The connection string as given, or null for a URL.</summary>
    public string? ConnectionString => Url is null ? address : null;

    /// <summary>The identity that signs in, or null if the address holds its own secret.</summary>
    public TokenCredential? Credential { get; }

    /// <summary>Whether a <c>--store</c> value is meant as an account. A mistyped one must not become a folder's name.</summary>
    public static bool IsMeantBy(string address) =>
        IsUrl(address) || SettingNames.Any(name => address.Contains(name, StringComparison.OrdinalIgnoreCase));

    public BlobServiceClient CreateBlobClient(BlobClientOptions options)
    {
        if (Url is null)
            return new(address, options);
        return Credential is null ? new(Url, options) : new(Url, Credential, options);
    }

    public override string ToString() => Description;

    private static bool IsUrl(string address) =>
        address.StartsWith("https://", StringComparison.OrdinalIgnoreCase) ||
        address.StartsWith("http://", StringComparison.OrdinalIgnoreCase);
}
