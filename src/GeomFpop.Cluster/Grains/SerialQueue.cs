namespace GeomFpop.Cluster.Grains;

/// <summary>
/// Runs asynchronous steps one after another inside a reentrant grain, whose calls would otherwise interleave at every await.
/// It takes no lock, so only that grain may use it.
/// </summary>
internal sealed class SerialQueue
{
    private Task lastStep = Task.CompletedTask;
    private int waitingSteps;

    /// <summary>Runs a step once all earlier ones have ended, whether or not they failed.</summary>
    public Task Run(Func<Task> step)
    {
        lastStep = RunAfter(lastStep, step);
        return lastStep;
    }

    /// <summary>Runs a step, or shares one that has not started yet. It suits a queue whose steps all do the same.</summary>
    public Task RunOrJoin(Func<Task> step) => waitingSteps > 0 ? lastStep : Run(step);

    private async Task RunAfter(Task previous, Func<Task> step)
    {
        // Yielding first lets Run note this step as the last, before the step can queue another.
        waitingSteps++;
        await previous.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
            | ConfigureAwaitOptions.ContinueOnCapturedContext
            | ConfigureAwaitOptions.ForceYielding);
        waitingSteps--;
        await step();
    }
}
