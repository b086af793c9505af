using Azure;
using Azure.Core;
using Azure.Identity;
using Azure.Storage.Blobs;

namespace GeomFpop.Storage;

/// <summary>An Azure Storage account and the means to sign in to it. It never prints those.</summary>
internal sealed class AzureAccount
{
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
                if (Url.Query.Length == 0 && Url.Scheme != Uri.UriSchemeHttps)
                    throw new StoreException("signing in with an Azure identity needs an account URL that starts with https://.");
                if (new BlobUriBuilder(Url).BlobContainerName.Length > 0)
                    throw new StoreException("the store's URL names a container. Give the URL of the account alone.");
                Credential = Url.Query.Length == 0 ? identity?.Invoke() ?? new DefaultAzureCredential() : null;
            }

            Uri blobs = Blobs(new BlobClientOptions()).Uri;
            Description = blobs.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)
                .TrimEnd('/');
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            // The library's message may quote the text.
            throw new StoreException("the store is not a valid Azure Storage connection string or account URL. " +
                "Copy it again, and quote it, since a shell ends a command at ';'.");
        }
    }

    /// <summary>The blob endpoint, without any signature.</summary>
    public string Description { get; }

    /// <summary>The URL as given, or null for a connection string.</summary>
    public Uri? Url { get; }

    public string? ConnectionString => Url is null ? address : null;

    public TokenCredential? Credential { get; }

    /// <summary>Whether a <c>--store</c> value is meant as an account. A mistyped one must not become a folder's name.</summary>
    public static bool IsMeantBy(string address) =>
        IsUrl(address) ||
        ((string[])["AccountKey=", "AccountName=", "SharedAccessSignature=", "Endpoint=", "EndpointsProtocol=",
            "DevelopmentStorage=", "sig="])
            .Any(key => address.Contains(key, StringComparison.OrdinalIgnoreCase));

    public BlobServiceClient Blobs(BlobClientOptions options) =>
        Url is null ? new BlobServiceClient(address, options)
        : Credential is null ? new BlobServiceClient(Url, options)
        : new BlobServiceClient(Url, Credential, options);

    /// <summary>Puts a failure of the client library in words that hold no request, and so no signature.</summary>
    public StoreException Explain(Exception error) => new(error switch
    {
        AuthenticationFailedException =>
            $"no Azure identity could sign in to {Description}. Run 'az login', or give a connection string.",
        RequestFailedException { Status: 401 or 403 } refusal =>
            $"the store at {Description} refused access ({refusal.ErrorCode}). Check the key, or the identity's roles.",
        RequestFailedException { Status: > 0 } failure =>
            $"the store at {Description} answered {failure.Status} ({failure.ErrorCode}).",
        _ => $"the store at {Description} cannot be reached. Check its address and the network.",
    });

    public override string ToString() => Description;

    private static bool IsUrl(string address) =>
        address.StartsWith("https://", StringComparison.OrdinalIgnoreCase) ||
        address.StartsWith("http://", StringComparison.OrdinalIgnoreCase);
}
