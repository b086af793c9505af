using System.Globalization;
using Azure;
using Azure.Core;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using GeomFpop.Storage.AzureBlobs;

namespace GeomFpop.Storage;

/// <summary>A store in one container of an Azure Storage account. Blobs move in blocks, so memory stays bounded.</summary>
internal sealed class AzureStore : IStore
{
    public const string DefaultContainer = "geomfpop";
    public const int BlockSize = 4 << 20;

    /// <summary>An account that has never answered is more likely mistyped than away, so it is given up sooner.</summary>
    private const int FirstAnswerSeconds = 15;

    private const int NotFound = 404;
    private const int RangeNotSatisfiable = 416;

    private readonly BlobContainerClient container;
    private volatile bool hasAnswered;

    public AzureStore(AzureAccount account, string container = DefaultContainer)
    {
        // The number of retries is never reached: the deadline in SendAsync ends them.
        var options = new BlobClientOptions();
        options.Retry.Mode = RetryMode.Exponential;
        options.Retry.MaxRetries = 1000;
        options.Retry.Delay = TimeSpan.FromSeconds(0.1);
        options.Retry.MaxDelay = TimeSpan.FromSeconds(3);
        options.Retry.NetworkTimeout = TimeSpan.FromSeconds(20);
        Account = account;
        this.container = account.CreateBlobClient(options).GetBlobContainerClient(BlobName.CheckContainer(container));
    }

    public AzureAccount Account { get; }

    /// <summary>How long one request is retried.</summary>
    public TimeSpan RetryTimeout { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>How many blobs each page of a listing holds. The default is the service's limit.</summary>
    public int PageSize { get; init; } = 5000;

    public string Description => $"{Account.Description}/{container.Name}";

    public IStore Container(string name) => new AzureStore(Account, name) { RetryTimeout = RetryTimeout, PageSize = PageSize };

    public Task<bool> ExistsAsync(string name, CancellationToken token) =>
        SendAsync(async deadline => (await Blob(name).ExistsAsync(deadline).ConfigureAwait(false)).Value, token);

    public Task DeleteAsync(string name, CancellationToken token) =>
        SendAsync(deadline => Blob(name).DeleteIfExistsAsync(cancellationToken: deadline), token);

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token) =>
        WriteAsync(name, write, new BlobRequestConditions { IfNoneMatch = ETag.All }, token);

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token) =>
        WriteAsync(name, write, conditions: null, token);

    public Task<Stream?> OpenAsync(string name, CancellationToken token) => SendAsync<Stream?>(async deadline =>
    {
        BlockBlobClient blob = Blob(name);
        try
        {
            BlobDownloadResult first = await DownloadBlockAsync(blob, offset: 0, version: null, deadline).ConfigureAwait(false);

            // The range reads "bytes FIRST-LAST/LENGTH".
            long length = long.Parse(first.Details.ContentRange.Split('/')[^1], CultureInfo.InvariantCulture);
            return new BlockReader(length, first.Content, offset => DownloadLaterBlock(blob, offset, first.Details.ETag, token));
        }
        catch (RequestFailedException error) when (error.Status == NotFound)
        {
            return null;
        }
        catch (RequestFailedException error) when (error.Status == RangeNotSatisfiable)
        {
            // Only an empty blob has no first byte.
            return new MemoryStream([], writable: false);
        }
    }, token);

    public async Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token)
    {
        BlobName.CheckPrefix(prefix);
        List<BlobEntry> entries = [];
        string? marker = null;
        do
        {
            Page<BlobItem>? page =
                await SendAsync(deadline => ListPageAsync(prefix, marker, deadline), token).ConfigureAwait(false);
            foreach (BlobItem blob in page?.Values ?? [])
                entries.Add(new(blob.Name, blob.Properties.ContentLength ?? 0, Version: $"{blob.Properties.ETag}"));
            marker = page?.ContinuationToken;
        }
        while (!string.IsNullOrEmpty(marker));
        return [.. entries.OrderBy(blob => blob.Name, StringComparer.Ordinal)];
    }

    private static async Task<BlobDownloadResult> DownloadBlockAsync(
        BlockBlobClient blob, long offset, ETag? version, CancellationToken deadline)
    {
        var options = new BlobDownloadOptions
        {
            Range = new HttpRange(offset, BlockSize),
            Conditions = new() { IfMatch = version },
        };
        return await blob.DownloadContentAsync(options, deadline).ConfigureAwait(false);
    }

    /// <summary>Uploads the writer's last block, and makes the blob appear.</summary>
    /// <returns>False if the conditions were not met.</returns>
    private static async Task<bool> CommitAsync(
        BlockBlobClient blob, BlockWriter writer, BlobRequestConditions? conditions, CancellationToken deadline)
    {
        try
        {
            Stream lastBlock = writer.LastBlock.ToStream();
            if (writer.StagedIds.Count == 0)
            {
                var options = new BlobUploadOptions { Conditions = conditions };
                await blob.UploadAsync(lastBlock, options, deadline).ConfigureAwait(false);
            }
            else
            {
                string lastId = BlockWriter.NewBlockId();
                var options = new CommitBlockListOptions { Conditions = conditions };
                await blob.StageBlockAsync(lastId, lastBlock, cancellationToken: deadline).ConfigureAwait(false);
                await blob.CommitBlockListAsync([.. writer.StagedIds, lastId], options, deadline).ConfigureAwait(false);
            }

            return true;
        }
        catch (RequestFailedException error) when (conditions is not null && IsLostRace(error))
        {
            return false;
        }
    }

    // A winner's commit discards the blocks that the loser has staged, which makes the loser's list invalid.
    private static bool IsLostRace(RequestFailedException error) =>
        error.ErrorCode is "BlobAlreadyExists" or "ConditionNotMet" or "InvalidBlockList";

    private static bool IsRequestFailure(Exception error) =>
        error is RequestFailedException or AuthenticationFailedException or AggregateException or OperationCanceledException
            or IOException or HttpRequestException;

    private BlockBlobClient Blob(string name) => container.GetBlockBlobClient(BlobName.Check(name));

    private BinaryData DownloadLaterBlock(BlockBlobClient blob, long offset, ETag version, CancellationToken token) =>
        SendAsync(deadline => DownloadBlockAsync(blob, offset, version, deadline), token).GetAwaiter().GetResult().Content;

    private void StageBlock(BlockBlobClient blob, string id, BinaryData block, CancellationToken token) =>
        SendWriteAsync(deadline => blob.StageBlockAsync(id, block.ToStream(), cancellationToken: deadline), token)
            .GetAwaiter().GetResult();

    private async Task<bool> WriteAsync(
        string name, Action<Stream> write, BlobRequestConditions? conditions, CancellationToken token)
    {
        BlockBlobClient blob = Blob(name);
        using var writer = new BlockWriter((id, block) => StageBlock(blob, id, block, token));
        write(writer);
        return await SendWriteAsync(deadline => CommitAsync(blob, writer, conditions, deadline), token).ConfigureAwait(false);
    }

    /// <returns>Null if the container does not exist.</returns>
    private async Task<Page<BlobItem>?> ListPageAsync(string prefix, string? marker, CancellationToken deadline)
    {
        try
        {
            return await container.GetBlobsAsync(new GetBlobsOptions { Prefix = prefix }, deadline).AsPages(marker, PageSize)
                .FirstOrDefaultAsync(deadline).ConfigureAwait(false);
        }
        catch (RequestFailedException error) when (error.Status == NotFound)
        {
            return null;
        }
    }

    /// <summary>Sends a request that writes, and creates the container if it is missing. Reading never creates it.</summary>
    private Task<T> SendWriteAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken token) =>
        SendAsync(async deadline =>
        {
            try
            {
                return await request(deadline).ConfigureAwait(false);
            }
            catch (RequestFailedException error) when (error.ErrorCode == "ContainerNotFound")
            {
                await container.CreateIfNotExistsAsync(cancellationToken: deadline).ConfigureAwait(false);
                return await request(deadline).ConfigureAwait(false);
            }
        }, token);

    /// <summary>Sends a request under a deadline, and turns its failure into a <see cref="StoreException"/>.</summary>
    private async Task<T> SendAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken token)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(token);
        deadline.CancelAfter(
            hasAnswered ? RetryTimeout : TimeSpan.FromSeconds(Math.Min(FirstAnswerSeconds, RetryTimeout.TotalSeconds)));
        try
        {
            T answer = await request(deadline.Token).ConfigureAwait(false);
            hasAnswered = true;
            return answer;
        }
        catch (Exception error) when (IsRequestFailure(error))
        {
            token.ThrowIfCancellationRequested();
            throw Account.Explain(error);
        }
    }
}
