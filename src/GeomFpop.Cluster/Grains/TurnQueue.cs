namespace GeomFpop.Cluster.Grains;

/// <summary>Runs asynchronous steps one after another inside a reentrant grain. Use it only from that grain.</summary>
internal sealed class TurnQueue
{
    private Task last = Task.CompletedTask;
    private int unstarted;

    public Task Run(Func<Task> step) => last = RunAfter(last, step);

    /// <summary>
    /// For a queue whose steps are all alike: if one is still waiting for its turn, it does for this caller too.
    /// </summary>
    public Task RunOrJoin(Func<Task> step) => unstarted > 0 ? last : Run(step);

    private async Task RunAfter(Task previous, Func<Task> step)
    {
        // Yielding first lets Run note this step as the last, before the step can queue another.
        unstarted++;
        await previous.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
            | ConfigureAwaitOptions.ContinueOnCapturedContext
            | ConfigureAwaitOptions.ForceYielding);
        unstarted--;
        await step();
    }
}
