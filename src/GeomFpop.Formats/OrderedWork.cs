using System.Runtime.ExceptionServices;

namespace GeomFpop.Formats;

/// <summary>Does work whose first part may run on any thread, and whose second part must run in order.</summary>
internal static class OrderedWork
{
    /// <summary>No thread outlives the call, which throws the first exception of any part.</summary>
    /// <param name="count">The number of items.</param>
    /// <param name="threads">The most threads to use, counting this one.</param>
    /// <param name="prepare">Does an item's first part, and returns its second. One of those runs at a time.</param>
    public static void Run(int count, int threads, Func<int, Action> prepare)
    {
        var gate = new Lock();
        var prepared = new Action?[count];
        int taken = -1;
        int finished = 0;
        bool isFinishing = false;
        Exception? fault = null;
        List<Thread> others = new(Math.Min(count, threads));
        Guard(() =>
        {
            // The thread pool would leave threads behind in a host such as R.
            while (others.Count + 1 < Math.Min(count, threads))
            {
                var thread = new Thread(() => Guard(Work)) { IsBackground = true, Name = "helper" };
                thread.Start();
                others.Add(thread);
            }

            Work();
        });
        others.ForEach(thread => thread.Join());
        if (fault is not null)
            ExceptionDispatchInfo.Throw(fault);

        void Work()
        {
            for (int i = Interlocked.Increment(ref taken); i < count && fault is null; i = Interlocked.Increment(ref taken))
            {
                Action finish = prepare(i);
                lock (gate)
                {
                    prepared[i] = finish;
                    if (isFinishing)
                        continue;
                    isFinishing = true;
                }

                while (NextToFinish() is { } next)
                    next();
            }
        }

        Action? NextToFinish()
        {
            lock (gate)
            {
                isFinishing = finished < count && prepared[finished] is not null;
                return isFinishing ? prepared[finished++] : null;
            }
        }

        void Guard(Action action)
        {
            try
            {
                action();
            }
            catch (Exception error)
            {
                fault ??= error;
            }
        }
    }
}
