namespace GeomFpop.Storage;

/// <summary>Readers and the engine are synchronous and have threads of their own, which may simply wait for the store.</summary>
internal static class Blocking
{
    public static T Await<T>(this Task<T> task) => task.GetAwaiter().GetResult();

    public static void Await(this Task task) => task.GetAwaiter().GetResult();

    /// <summary>Runs work that blocks, away from the pool, whose threads Orleans and the store's requests need.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Maps items on several threads, and stops at the first fault. The answers keep their order.</summary>
    public static TOut[] OnThreads<TIn, TOut>(this IReadOnlyList<TIn> items, int threads, Func<TIn, TOut> work)
    {
        var answers = new TOut[items.Count];
        int next = -1;
        Task.WhenAll(Enumerable.Range(0, Math.Min(threads, items.Count)).Select(_ => OnOwnThread(() =>
        {
            try
            {
                for (int index; (index = Interlocked.Increment(ref next)) < items.Count;)
                    answers[index] = work(items[index]);
            }
            finally
            {
                Volatile.Write(ref next, items.Count);
            }
        }))).Await();
        return answers;
    }
}
