using System.Net;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using GeomFpop.Storage.Remote;
using GeomFpop.Storage.S3;

namespace GeomFpop.Storage;

/// <summary>A store below a prefix in a bucket of S3. The bucket must exist.</summary>
/// <param name="client">The service.</param>
/// <param name="bucket">The bucket.</param>
/// <param name="root">The start of every key. It is empty, or ends with a slash.</param>
internal sealed class S3Store(AmazonS3Client client, string bucket, string root) : RemoteStore
{
    public const string Scheme = "s3://";

    private const string ScratchFolder = ".scratch/";

    private static readonly TimeSpan AbortTimeout = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private Task? conditionalWritesCheck;

    public override string Description => $"{Scheme}{bucket}/{root}".TrimEnd('/');

    private string NoConditionalWrites => $"the server of {Description} does not honour conditional writes (If-None-Match), "
        + "so jobs could overwrite each other. Upgrade the server, or use a shared folder as the store.";

    /// <summary>Opens <c>s3://BUCKET/PREFIX</c>, without contacting it.</summary>
    public static S3Store Open(string address, TimeSpan retryTimeout, Func<string, string?> getVariable, int? pageSize = null)
    {
        string[] names = address[Scheme.Length..].TrimEnd('/').Split('/', 2);

        // The address is not shown, in case a key was typed into it.
        if (!BlobName.IsContainer(names[0]))
            throw new StoreException("the store does not name a bucket. Give s3://BUCKET/PREFIX, and keys in AWS's variables.");
        string root = names.Length == 1 ? "" : BlobName.Check(names[1]) + "/";
        return new(S3Service.CreateClient(getVariable), names[0], root) { RetryTimeout = retryTimeout, PageSize = pageSize };
    }

    public override IStore Container(string name) =>
        new S3Store(client, BlobName.CheckContainer(name), root: "") { RetryTimeout = RetryTimeout, PageSize = PageSize };

    public override Task<bool> ExistsAsync(string name, CancellationToken token) =>
        SendAsync(attempt => IsFoundAsync(client.GetObjectMetadataAsync(bucket, KeyOf(name), attempt.Token)), token);

    public override Task DeleteAsync(string name, CancellationToken token) =>
        SendAsync(attempt => IsFoundAsync(client.DeleteObjectAsync(bucket, KeyOf(name), attempt.Token)), token);

    protected override async Task<Block> DownloadAsync(string name, long offset, string? version, Attempt attempt)
    {
        var request = new GetObjectRequest
        {
            BucketName = bucket,
            Key = KeyOf(name),
            ByteRange = new(offset, offset + BlockSize - 1),
            EtagToMatch = version,
        };
        using GetObjectResponse answer = await client.GetObjectAsync(request, attempt.Token).ConfigureAwait(false);
        byte[] bytes = await attempt.ReceiveAsync(answer.ResponseStream, answer.ContentLength).ConfigureAwait(false);
        return new(bytes, answer.ContentRange, answer.ETag);
    }

    protected override async Task<(IEnumerable<BlobEntry>, string?)> ListPageAsync(string prefix, string? marker, Attempt attempt)
    {
        // Where a prefix ends in the middle of a name, SeaweedFS 4.18 drops keys after a page that ends inside a subfolder.
        // So later pages are asked of the prefix's whole folder, and the listing ends at the first key that lacks the prefix.
        string start = root + prefix;
        var request = new ListObjectsV2Request
        {
            BucketName = bucket,
            Prefix = marker is null ? start : start[..(start.LastIndexOf('/') + 1)],
            StartAfter = marker,
            MaxKeys = PageSize,
        };
        ListObjectsV2Response page = await client.ListObjectsV2Async(request, attempt.Token).ConfigureAwait(false);

        // A page that holds only deleted versions is empty, and gives no key to go on from.
        while (page is { IsTruncated: true, S3Objects: null or [] })
        {
            request.ContinuationToken = page.NextContinuationToken;
            page = await client.ListObjectsV2Async(request, attempt.Token).ConfigureAwait(false);
        }

        List<S3Object> all = page.S3Objects ?? [];
        List<S3Object> wanted = all.FindAll(blob => blob.Key.StartsWith(start, StringComparison.Ordinal));
        bool hasMore = page.IsTruncated == true && wanted.Count == all.Count;

        // A key that ends with a slash is a folder that some tool has made.
        IEnumerable<BlobEntry> blobs =
            from blob in wanted
            let name = blob.Key[root.Length..]
            where !blob.Key.EndsWith('/') && !name.StartsWith(ScratchFolder, StringComparison.Ordinal)
            select new BlobEntry(name, blob.Size ?? 0, blob.ETag, blob.LastModified?.ToUniversalTime() ?? DateTime.UnixEpoch);
        return (blobs, hasMore ? wanted[^1].Key : null);
    }

    protected override async Task<bool> WriteAsync(string name, Action<Stream> write, bool replace, CancellationToken token)
    {
        string key = KeyOf(name);
        string? ifNoneMatch = replace ? null : "*";
        var upload = new PartedUpload(client, bucket, key);
        try
        {
            using var writer = new BlockWriter(block => AddPartAsync(block).Await());
            write(writer);
            await CheckConditionalWritesOnceAsync().WaitAsync(token).ConfigureAwait(false);
            if (!upload.IsOpen)
                return await PutAsync(key, writer.LastBlock, ifNoneMatch, token).ConfigureAwait(false);
            await AddPartAsync(writer.LastBlock).ConfigureAwait(false);
            return await SendAsync(CompleteAsync, token).ConfigureAwait(false);
        }
        finally
        {
            await upload.AbortIfOpenAsync(AbortTimeout).ConfigureAwait(false);
        }

        Task AddPartAsync(ArraySegment<byte> block) => SendAsync(attempt => upload.AddPartAsync(block, attempt), token);

        async Task<bool> CompleteAsync(Attempt attempt)
        {
            try
            {
                return await IsWonAsync(upload.CompleteAsync(ifNoneMatch, attempt)).ConfigureAwait(false);
            }
            catch (AmazonS3Exception error) when (error.ErrorCode == "NoSuchUpload" && !replace)
            {
                // An earlier try may have completed the upload, and lost its answer.
                if (await ExistsAsync(name, token).ConfigureAwait(false))
                    return false;
                throw;
            }
        }
    }

    protected override HttpStatusCode? StatusOf(Exception error) =>
        error is AmazonServiceException { StatusCode: > 0 } answer ? answer.StatusCode : null;

    protected override bool IsFromLibrary(Exception error) => error is AmazonServiceException or AmazonClientException;

    protected override bool IsArchived(Exception error) => error is AmazonServiceException { ErrorCode: "InvalidObjectState" };

    // S3 asks for another try when two conditional writes meet, and reports a stalled upload as a bad request.
    protected override bool IsPassing(Exception error) => error switch
    {
        AmazonServiceException { ErrorCode: "ConditionalRequestConflict" or "RequestTimeout" } => true,
        AmazonClientException => false,
        _ => base.IsPassing(error),
    };

    protected override string Explain(Exception error) => error switch
    {
        AmazonClientException =>
            $"no keys were found for {Description}. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.",
        AmazonServiceException { StatusCode: HttpStatusCode.NotImplemented } => NoConditionalWrites,
        AmazonServiceException { ErrorCode: "NoSuchBucket" } =>
            $"there is no bucket '{bucket}'. Create it, or check --store and AWS_ENDPOINT_URL.",
        AmazonServiceException { ErrorCode: "PermanentRedirect" or "AuthorizationHeaderMalformed" } =>
            $"the bucket '{bucket}' is in another region. Set AWS_REGION to it.",
        AmazonServiceException { StatusCode: HttpStatusCode.Forbidden } refusal =>
            $"the store at {Description} refused access ({refusal.ErrorCode}). Check the keys, the policy and the clock.",
        AmazonServiceException { StatusCode: > 0 } failure =>
            $"the store at {Description} answered {(int)failure.StatusCode} ({failure.ErrorCode}).",
        _ => $"the store at {Description} cannot be reached. Check AWS_ENDPOINT_URL or AWS_REGION, and the network.",
    };

    private static Task<bool> IsFoundAsync(Task request) => SucceedsAsync(request, orElse: HttpStatusCode.NotFound);

    private static Task<bool> IsWonAsync(Task write) => SucceedsAsync(write, orElse: HttpStatusCode.PreconditionFailed);

    private static async Task<bool> SucceedsAsync(Task request, HttpStatusCode orElse)
    {
        try
        {
            await request.ConfigureAwait(false);
            return true;
        }
        catch (AmazonS3Exception error) when (error.StatusCode == orElse)
        {
            return false;
        }
    }

    private string KeyOf(string name) => root + BlobName.Check(name);

    private Task<bool> PutAsync(string key, ArraySegment<byte> content, string? ifNoneMatch, CancellationToken token) =>
        SendAsync(attempt =>
        {
            var request = new PutObjectRequest
            {
                BucketName = bucket,
                Key = key,
                InputStream = attempt.Sending(content),
                IfNoneMatch = ifNoneMatch,
                UseChunkEncoding = false,
            };
            return IsWonAsync(client.PutObjectAsync(request, attempt.Token));
        }, token);

    /// <summary>Shares one check among all writers. A check that the server did not answer is made again.</summary>
    private Task CheckConditionalWritesOnceAsync()
    {
        lock (gate)
        {
            if (conditionalWritesCheck is null or { Exception.InnerException: StoreUnavailableException })
                conditionalWritesCheck = CheckConditionalWritesAsync();
            return conditionalWritesCheck;
        }
    }

    /// <summary>Some servers ignore the condition in silence, so one key is created twice.</summary>
    private async Task CheckConditionalWritesAsync()
    {
        string name = $"{ScratchFolder}{Guid.NewGuid():N}";
        await TryCreateAsync().ConfigureAwait(false);
        bool wasCreatedAgain = await TryCreateAsync().ConfigureAwait(false);
        await DeleteAsync(name, CancellationToken.None).ConfigureAwait(false);
        if (wasCreatedAgain)
            throw new StoreException(NoConditionalWrites);

        Task<bool> TryCreateAsync() => PutAsync(KeyOf(name), new byte[1], ifNoneMatch: "*", CancellationToken.None);
    }
}
