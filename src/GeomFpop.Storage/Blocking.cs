namespace GeomFpop.Storage;

/// <summary>
/// Joins synchronous code to asynchronous code. Readers and the engine are synchronous, so they get threads of their own, on
/// which they may block until the store answers.
/// </summary>
internal static class Blocking
{
    /// <summary>Blocks until a task ends, and throws its exception unwrapped.</summary>
    public static T Await<T>(this Task<T> task) => task.GetAwaiter().GetResult();

    public static void Await(this Task task) => task.GetAwaiter().GetResult();

    /// <summary>Runs blocking work off the thread pool, whose threads Orleans and the store's requests need.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Maps items on several threads, and stops at the first exception. The answers keep their order.</summary>
    public static TOut[] OnThreads<TIn, TOut>(this IReadOnlyList<TIn> items, int threads, Func<TIn, TOut> work)
    {
        var answers = new TOut[items.Count];
        int lastTaken = -1;
        Task.WhenAll(Enumerable.Range(0, Math.Min(threads, items.Count)).Select(_ => OnOwnThread(TakeItems))).Await();
        return answers;

        void TakeItems()
        {
            try
            {
                for (int index = TakeNext(); index < items.Count; index = TakeNext())
                    answers[index] = work(items[index]);
            }
            finally
            {
                // After an exception, this keeps the other threads from taking more.
                Volatile.Write(ref lastTaken, items.Count);
            }
        }

        int TakeNext() => Interlocked.Increment(ref lastTaken);
    }
}
