using System.Net;
using Azure;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using GeomFpop.Storage.AzureBlobs;
using GeomFpop.Storage.Remote;

namespace GeomFpop.Storage;

/// <summary>A store in one container of an Azure Storage account.</summary>
internal sealed class AzureStore : RemoteStore
{
    public const string DefaultContainer = "geomfpop";

    private readonly BlobContainerClient container;

    public AzureStore(AzureAccount account, string container = DefaultContainer)
    {
        var options = new BlobClientOptions { Retry = { MaxRetries = 0, NetworkTimeout = Timeout.InfiniteTimeSpan } };
        Account = account;
        this.container = account.CreateBlobClient(options).GetBlobContainerClient(BlobName.CheckContainer(container));
    }

    public AzureAccount Account { get; }

    public override string Description => $"{Account.Description}/{container.Name}";

    public override IStore Container(string name) =>
        new AzureStore(Account, name) { RetryTimeout = RetryTimeout, PageSize = PageSize };

    public override Task<bool> ExistsAsync(string name, CancellationToken token) =>
        SendAsync(async attempt => (await Blob(name).ExistsAsync(attempt.Token).ConfigureAwait(false)).Value, token);

    public override Task DeleteAsync(string name, CancellationToken token) =>
        SendAsync(attempt => Blob(name).DeleteIfExistsAsync(cancellationToken: attempt.Token), token);

    protected override async Task<Block> DownloadAsync(string name, long offset, string? version, Attempt attempt)
    {
        var options = new BlobDownloadOptions
        {
            Range = new HttpRange(offset, BlockSize),
            Conditions = new() { IfMatch = version is null ? null : new ETag(version) },
        };
        using BlobDownloadStreamingResult answer =
            await Blob(name).DownloadStreamingAsync(options, attempt.Token).ConfigureAwait(false);
        byte[] bytes = await attempt.ReceiveAsync(answer.Content, answer.Details.ContentLength).ConfigureAwait(false);
        return new(bytes, answer.Details.ContentRange, answer.Details.ETag.ToString("H"));
    }

    protected override async Task<(IEnumerable<BlobEntry>, string?)> ListPageAsync(string prefix, string? marker, Attempt attempt)
    {
        Page<BlobItem> page = await container.GetBlobsAsync(new GetBlobsOptions { Prefix = prefix }, attempt.Token)
            .AsPages(marker, PageSize).FirstAsync(attempt.Token).ConfigureAwait(false);
        return (page.Values.Select(Describe), page.ContinuationToken);

        static BlobEntry Describe(BlobItem blob) => new(
            blob.Name, blob.Properties.ContentLength ?? 0, $"{blob.Properties.ETag}", blob.Properties.LastModified ?? default);
    }

    protected override async Task<bool> WriteAsync(string name, Action<Stream> write, bool replace, CancellationToken token)
    {
        BlockBlobClient blob = Blob(name);
        BlobRequestConditions? conditions = replace ? null : new() { IfNoneMatch = ETag.All };
        List<string> blockIds = [];
        using var writer = new BlockWriter(block => StageAsync(block).Await());
        write(writer);
        if (blockIds.Count > 0)
            await StageAsync(writer.LastBlock).ConfigureAwait(false);
        return await SendWriteAsync(CommitAsync, token).ConfigureAwait(false);

        Task StageAsync(ArraySegment<byte> block)
        {
            // The ids are random, so that two writers of one blob never mix their blocks.
            blockIds.Add(Convert.ToBase64String(Guid.NewGuid().ToByteArray()));
            return SendWriteAsync(
                attempt => blob.StageBlockAsync(blockIds[^1], attempt.Sending(block), cancellationToken: attempt.Token), token);
        }

        async Task<bool> CommitAsync(Attempt attempt)
        {
            try
            {
                Task commit = blockIds.Count == 0
                    ? blob.UploadAsync(attempt.Sending(writer.LastBlock), new() { Conditions = conditions }, attempt.Token)
                    : blob.CommitBlockListAsync(blockIds, new() { Conditions = conditions }, attempt.Token);
                await commit.ConfigureAwait(false);
                return true;
            }
            catch (RequestFailedException error) when (!replace && IsLostRace(error))
            {
                return false;
            }
        }
    }

    protected override HttpStatusCode? StatusOf(Exception error) =>
        error is RequestFailedException { Status: > 0 } answer ? (HttpStatusCode)answer.Status : null;

    protected override bool IsFromLibrary(Exception error) => error is RequestFailedException or AuthenticationFailedException;

    protected override bool IsArchived(Exception error) => error is RequestFailedException { ErrorCode: "BlobArchived" };

    protected override bool IsPassing(Exception error) => error is not AuthenticationFailedException && base.IsPassing(error);

    protected override string Explain(Exception error) => error switch
    {
        AuthenticationFailedException =>
            $"no Azure identity could sign in to {Account}. Run 'az login', or give a connection string.",
        RequestFailedException { Status: 401 or 403 } refusal =>
            $"the store at {Account} refused access ({refusal.ErrorCode}). Check the key, or the identity's roles.",
        RequestFailedException { Status: > 0 } failure =>
            $"the store at {Account} answered {failure.Status} ({failure.ErrorCode}).",
        _ => $"the store at {Account} cannot be reached. Check its address and the network.",
    };

    // A winner's commit discards the blocks that the loser has staged, which makes the loser's list invalid.
    private static bool IsLostRace(RequestFailedException error) =>
        error.ErrorCode is "BlobAlreadyExists" or "ConditionNotMet" or "InvalidBlockList";

    private BlockBlobClient Blob(string name) => container.GetBlockBlobClient(BlobName.Check(name));

    /// <summary>Sends a request that writes, and creates the container if it is missing. Reading never creates it.</summary>
    private Task<T> SendWriteAsync<T>(Func<Attempt, Task<T>> request, CancellationToken token) => SendAsync(async attempt =>
    {
        try
        {
            return await request(attempt).ConfigureAwait(false);
        }
        catch (RequestFailedException error) when (error.ErrorCode == "ContainerNotFound")
        {
            await container.CreateIfNotExistsAsync(cancellationToken: attempt.Token).ConfigureAwait(false);
            return await request(attempt).ConfigureAwait(false);
        }
    }, token);
}
