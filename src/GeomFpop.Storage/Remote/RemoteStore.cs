using System.Diagnostics;
using System.Net;

namespace GeomFpop.Storage.Remote;

/// <summary>
/// A store behind HTTP. Blobs move in blocks, so memory stays bounded. A subclass words the requests, and this class tries
/// them again, so the retries of the client libraries are turned off.
/// </summary>
internal abstract class RemoteStore : IStore
{
    /// <summary>The smallest part that S3 takes.</summary>
    public const int BlockSize = 5 << 20;

    /// <summary>A store that has never answered is more likely mistyped than away, so it is given up sooner.</summary>
    private static readonly TimeSpan FirstAnswerTimeout = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan StallTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(3);

    private volatile bool hasAnswered;

    /// <summary>How long a request may go without progress, over all its tries.</summary>
    public TimeSpan RetryTimeout { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>How many blobs each page of a listing holds. The default is the service's limit.</summary>
    public int? PageSize { get; init; }

    public abstract string Description { get; }

    public abstract IStore Container(string name);

    public abstract Task<bool> ExistsAsync(string name, CancellationToken token);

    public abstract Task DeleteAsync(string name, CancellationToken token);

    public Task<bool> CreateAsync(string name, Action<Stream> write, CancellationToken token) =>
        WriteAsync(name, write, replace: false, token);

    public Task ReplaceAsync(string name, Action<Stream> write, CancellationToken token) =>
        WriteAsync(name, write, replace: true, token);

    public Task<Stream?> OpenAsync(string name, CancellationToken token) => SendAsync<Stream?>(async attempt =>
    {
        try
        {
            Block first = await DownloadAsync(name, offset: 0, version: null, attempt).ConfigureAwait(false);
            return new BlockReader(first.BlobLength, first.Bytes, offset =>
                SendAsync(later => DownloadAsync(name, offset, first.Version, later), token).Await().Bytes);
        }
        catch (Exception error) when (StatusOf(error) == HttpStatusCode.NotFound)
        {
            return null;
        }
        catch (Exception error) when (StatusOf(error) == HttpStatusCode.RequestedRangeNotSatisfiable)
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
            marker = await SendAsync(attempt => AddPageAsync(marker, attempt), token).ConfigureAwait(false);
        }
        while (!string.IsNullOrEmpty(marker));
        return [.. entries.OrderBy(blob => blob.Name, StringComparer.Ordinal)];

        async Task<string?> AddPageAsync(string? start, Attempt attempt)
        {
            try
            {
                (IEnumerable<BlobEntry> blobs, string? next) = await ListPageAsync(prefix, start, attempt).ConfigureAwait(false);
                entries.AddRange(blobs);
                return next;
            }
            catch (Exception error) when (StatusOf(error) == HttpStatusCode.NotFound)
            {
                return null;
            }
        }
    }

    /// <returns>False if the blob exists and may not be replaced.</returns>
    protected abstract Task<bool> WriteAsync(string name, Action<Stream> write, bool replace, CancellationToken token);

    /// <summary>Downloads up to <see cref="BlockSize"/> bytes. If a version is given, no other will do.</summary>
    protected abstract Task<Block> DownloadAsync(string name, long offset, string? version, Attempt attempt);

    protected abstract Task<(IEnumerable<BlobEntry> Blobs, string? Next)> ListPageAsync(
        string prefix, string? marker, Attempt attempt);

    /// <summary>The status of the answer that the client library threw for, or null if there was no answer.</summary>
    protected abstract HttpStatusCode? StatusOf(Exception error);

    /// <summary>Whether an exception is one of the client library's own.</summary>
    protected abstract bool IsFromLibrary(Exception error);

    protected abstract bool IsArchived(Exception error);

    /// <summary>Words a failure anew, since the library's own message may quote a request's signature.</summary>
    protected abstract string Explain(Exception error);

    /// <summary>Whether waiting may cure a failure.</summary>
    protected virtual bool IsPassing(Exception error) => StatusOf(error) is null or HttpStatusCode.RequestTimeout
        or HttpStatusCode.TooManyRequests or (>= HttpStatusCode.InternalServerError and not HttpStatusCode.NotImplemented);

    /// <summary>Sends a request until it is answered, or has made no progress for <see cref="RetryTimeout"/>.</summary>
    protected async Task<T> SendAsync<T>(Func<Attempt, Task<T>> request, CancellationToken token)
    {
        TimeSpan limit = hasAnswered ? RetryTimeout : Shorter(FirstAnswerTimeout, RetryTimeout);
        TimeSpan left = limit;
        long? failingSince = null;
        for (TimeSpan pause = FirstPause; ; pause = Shorter(2 * pause, LongestPause))
        {
            using var attempt = new Attempt(Shorter(StallTimeout, left), token);
            try
            {
                T answer = await request(attempt).ConfigureAwait(false);
                hasAnswered = true;
                return answer;
            }
            catch (Exception error) when (IsFromLibrary(error) || IsFromNetwork(error))
            {
                token.ThrowIfCancellationRequested();
                if (IsArchived(error))
                    throw new ArchivedBlobException();
                failingSince ??= attempt.LastProgress;
                left = limit - Stopwatch.GetElapsedTime(failingSince.Value) - pause;
                if (left <= FirstPause || !IsPassing(error))
                    throw new StoreUnavailableException(Explain(error));
            }

            // The pauses differ, so that silos which failed together do not all come back together.
            await Task.Delay(pause * (1 - (Random.Shared.NextDouble() / 2)), token).ConfigureAwait(false);
        }
    }

    private static bool IsFromNetwork(Exception error) =>
        error is OperationCanceledException or TimeoutException or IOException or HttpRequestException or AggregateException;

    private static TimeSpan Shorter(TimeSpan first, TimeSpan second) => first < second ? first : second;

    /// <summary>A downloaded part of one version of a blob.</summary>
    /// <param name="Bytes">The part.</param>
    /// <param name="Range">The Content-Range, which reads "bytes FIRST-LAST/LENGTH". An empty blob may have none.</param>
    /// <param name="Version">The blob's ETag.</param>
    protected sealed record Block(byte[] Bytes, string? Range, string Version)
    {
        public long BlobLength => long.TryParse(Range?.Split('/')[^1], out long length) ? length : Bytes.Length;
    }
}
