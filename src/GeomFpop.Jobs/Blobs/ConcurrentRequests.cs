namespace GeomFpop.Jobs.Blobs;

/// <summary>Makes many requests to a store, enough at a time to hide the latency of a remote one.</summary>
internal static class ConcurrentRequests
{
    private const int MaxAtOnce = 16;

    /// <summary>Makes a request for each item. The answers keep the order of the items.</summary>
    public static async Task<TOut[]> EachAsync<TIn, TOut>(this IReadOnlyList<TIn> items, Func<TIn, Task<TOut>> request)
    {
        var answers = new TOut[items.Count];
        int lastTaken = -1;
        await Task.WhenAll(Enumerable.Range(0, Math.Min(MaxAtOnce, items.Count)).Select(_ => RequestUntilDoneAsync()))
            .ConfigureAwait(false);
        return answers;

        async Task RequestUntilDoneAsync()
        {
            for (int index = TakeIndex(); index < items.Count; index = TakeIndex())
                answers[index] = await request(items[index]).ConfigureAwait(false);
        }

        int TakeIndex() => Interlocked.Increment(ref lastTaken);
    }
}
