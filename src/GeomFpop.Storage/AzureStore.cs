using System.Globalization;
using Azure;
using Azure.Core;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;

namespace GeomFpop.Storage;

/// <summary>A store in one container of an Azure Storage account. Blobs move in blocks, so memory stays bounded.</summary>
internal sealed class AzureStore : IStore
{
    public const string DefaultContainer = "geomfpop";
    public const int BlockSize = 4 << 20;

    private readonly BlobContainerClient container;
    private volatile bool hasAnswered;

    public AzureStore(AzureAccount account, string container = DefaultContainer)
    {
        // The deadline in Call ends the retries.
        var options = new BlobClientOptions();
        options.Retry.Mode = RetryMode.Exponential;
        options.Retry.MaxRetries = 1000;
        options.Retry.Delay = TimeSpan.FromSeconds(0.1);
        options.Retry.MaxDelay = TimeSpan.FromSeconds(3);
        options.Retry.NetworkTimeout = TimeSpan.FromSeconds(20);
        Account = account;
        this.container = account.Blobs(options).GetBlobContainerClient(BlobName.CheckContainer(container));
    }

    public AzureAccount Account { get; }

    /// <summary>
    /// How long one request is retried. An account that has never answered is more likely mistyped, and gets 15 s.
    /// </summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>Blobs in each page of a listing; the service's limit.</summary>
    public int PageSize { get; init; } = 5000;

    public string Description => $"{Account.Description}/{container.Name}";

    public IStore Container(string name) => new AzureStore(Account, name) { Patience = Patience, PageSize = PageSize };

    public Task<bool> ExistsAsync(string name, CancellationToken token) =>
        Call(async deadline => (await Blob(name).ExistsAsync(deadline).ConfigureAwait(false)).Value, token);

    public Task DeleteAsync(string name, CancellationToken token) =>
        Call(deadline => Blob(name).DeleteIfExistsAsync(cancellationToken: deadline), token);

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token) =>
        WriteAsync(name, write, new BlobRequestConditions { IfNoneMatch = ETag.All }, token);

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token) => WriteAsync(name, write, null, token);

    public Task<Stream?> OpenAsync(string name, CancellationToken token) => Call<Stream?>(async deadline =>
    {
        BlockBlobClient blob = Blob(name);
        try
        {
            BlobDownloadResult first = await DownloadAsync(blob, 0, null, deadline).ConfigureAwait(false);
            long length = long.Parse(first.Details.ContentRange.Split('/')[^1], CultureInfo.InvariantCulture);
            return new BlockReader(length, first.Content, offset =>
                Call(next => DownloadAsync(blob, offset, first.Details.ETag, next), token).Await().Content);
        }
        catch (RequestFailedException error) when (error.Status is 404 or 416)
        {
            // 416: an empty blob has no first byte.
            return error.Status == 404 ? null : new MemoryStream([], writable: false);
        }
    }, token);

    public async Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken token)
    {
        BlobName.CheckPrefix(prefix);
        List<BlobEntry> entries = [];
        string? marker = null;
        do
        {
            Page<BlobItem>? page = await Call(deadline => ListPageAsync(prefix, marker, deadline), token).ConfigureAwait(false);
            entries.AddRange(from blob in page?.Values ?? []
                             select new BlobEntry(blob.Name, blob.Properties.ContentLength ?? 0, $"{blob.Properties.ETag}"));
            marker = page?.ContinuationToken;
        }
        while (!string.IsNullOrEmpty(marker));
        return [.. entries.OrderBy(blob => blob.Name, StringComparer.Ordinal)];
    }

    private async Task<Page<BlobItem>?> ListPageAsync(string prefix, string? marker, CancellationToken deadline)
    {
        try
        {
            return await container.GetBlobsAsync(new GetBlobsOptions { Prefix = prefix }, deadline).AsPages(marker, PageSize)
                .FirstOrDefaultAsync(deadline).ConfigureAwait(false);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    private static async Task<BlobDownloadResult> DownloadAsync(
        BlockBlobClient blob, long offset, ETag? version, CancellationToken deadline)
    {
        var options = new BlobDownloadOptions
        {
            Range = new HttpRange(offset, BlockSize),
            Conditions = new() { IfMatch = version }
        };
        return await blob.DownloadContentAsync(options, deadline).ConfigureAwait(false);
    }

    private async Task<bool> WriteAsync(
        string name, Action<Stream> write, BlobRequestConditions? conditions, CancellationToken token)
    {
        BlockBlobClient blob = Blob(name);
        using var writer = new BlockWriter((id, block) =>
            CallInContainer(deadline => blob.StageBlockAsync(id, block.ToStream(), cancellationToken: deadline), token).Await());
        write(writer);
        return await CallInContainer(async deadline =>
        {
            try
            {
                Task commit = writer.Blocks.Count == 0
                    ? blob.UploadAsync(writer.Rest.ToStream(), new BlobUploadOptions { Conditions = conditions }, deadline)
                    : CommitAsync(deadline);
                await commit.ConfigureAwait(false);
                return true;
            }
            catch (RequestFailedException error) when (conditions is not null && IsLostRace(error))
            {
                return false;
            }
        }, token).ConfigureAwait(false);

        async Task CommitAsync(CancellationToken deadline)
        {
            string last = BlockWriter.NewId();
            await blob.StageBlockAsync(last, writer.Rest.ToStream(), cancellationToken: deadline).ConfigureAwait(false);
            await blob.CommitBlockListAsync([.. writer.Blocks, last], new() { Conditions = conditions },
                deadline).ConfigureAwait(false);
        }
    }

    // The winner's commit also discards the blocks that the loser has staged.
    private static bool IsLostRace(RequestFailedException error) =>
        error.ErrorCode is "BlobAlreadyExists" or "ConditionNotMet" or "InvalidBlockList";

    private BlockBlobClient Blob(string name) => container.GetBlockBlobClient(BlobName.Check(name));

    /// <summary>Only a write makes the container, so that looking at a store changes nothing.</summary>
    private Task<T> CallInContainer<T>(Func<CancellationToken, Task<T>> request, CancellationToken token) => Call(async limit =>
    {
        try
        {
            return await request(limit).ConfigureAwait(false);
        }
        catch (RequestFailedException error) when (error.ErrorCode == "ContainerNotFound")
        {
            await container.CreateIfNotExistsAsync(cancellationToken: limit).ConfigureAwait(false);
            return await request(limit).ConfigureAwait(false);
        }
    }, token);

    private async Task<T> Call<T>(Func<CancellationToken, Task<T>> request, CancellationToken token)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(token);
        deadline.CancelAfter(hasAnswered ? Patience : TimeSpan.FromSeconds(Math.Min(15, Patience.TotalSeconds)));
        try
        {
            T answer = await request(deadline.Token).ConfigureAwait(false);
            hasAnswered = true;
            return answer;
        }
        catch (Exception error) when (error is RequestFailedException or AuthenticationFailedException or AggregateException
            or OperationCanceledException or IOException or HttpRequestException)
        {
            token.ThrowIfCancellationRequested();
            throw Account.Explain(error);
        }
    }
}
