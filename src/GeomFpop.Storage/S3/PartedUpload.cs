using Amazon.S3;
using Amazon.S3.Model;
using GeomFpop.Storage.Remote;

namespace GeomFpop.Storage.S3;

/// <summary>The upload of a blob of several blocks. It begins with its first part, and each step may be tried again.</summary>
internal sealed class PartedUpload(AmazonS3Client client, string bucket, string key)
{
    private readonly List<PartETag> parts = [];
    private string? id;

    public bool IsOpen => id is not null;

    /// <returns>The number of the part.</returns>
    public async Task<int> AddPartAsync(ArraySegment<byte> block, Attempt attempt)
    {
        id ??= (await client.InitiateMultipartUploadAsync(bucket, key, attempt.Token).ConfigureAwait(false)).UploadId;
        var request = new UploadPartRequest
        {
            BucketName = bucket,
            Key = key,
            UploadId = id,
            PartNumber = parts.Count + 1,
            InputStream = attempt.Sending(block),
            UseChunkEncoding = false,
        };
        UploadPartResponse answer = await client.UploadPartAsync(request, attempt.Token).ConfigureAwait(false);
        parts.Add(new(parts.Count + 1, answer.ETag));
        return parts.Count;
    }

    public async Task CompleteAsync(string? ifNoneMatch, Attempt attempt)
    {
        var request = new CompleteMultipartUploadRequest
        {
            BucketName = bucket,
            Key = key,
            UploadId = id,
            PartETags = parts,
            IfNoneMatch = ifNoneMatch,
        };
        await client.CompleteMultipartUploadAsync(request, attempt.Token).ConfigureAwait(false);
        id = null;
    }

    /// <summary>Frees the parts of an upload that was not completed. S3 would keep them, unlisted, and charge for them.</summary>
    public async Task AbortIfOpenAsync(TimeSpan timeout)
    {
        if (id is null)
            return;
        using var deadline = new CancellationTokenSource(timeout);
        Task abort = client.AbortMultipartUploadAsync(bucket, key, id, deadline.Token);

        // Its failure must not hide the one that led here.
        await abort.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
