using GeomFpop.Jobs.Planning;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Running;

/// <summary>Gives the blocks of a plan in the order of the output, and loads the next few in the background.</summary>
internal sealed class BlockPrefetcher(PartPlan plan, Func<PlannedBlock, Task<ResultBlock?>> load, CancellationToken token)
{
    private const int MaxLoading = 8;

    private readonly Queue<(SolveUnit Unit, PlannedBlock Planned)> notStarted = new(
        from unit in plan.Units
        from block in unit.Blocks
        orderby block.Source, block.Pack, block.From
        select (unit, block));

    private readonly Queue<(SolveUnit Unit, PlannedBlock Planned, Task<ResultBlock?> Stored)> loading = [];

    /// <summary>Takes the next block if it starts with this series, and waits until it is loaded.</summary>
    /// <returns>Null if no more blocks start there. <c>Stored</c> is null for a block that is damaged or gone.</returns>
    public (SolveUnit Unit, PlannedBlock Planned, ResultBlock? Stored)? TakeIfStartsAt(int source, int pack, int series)
    {
        StartLoading();
        if (loading.Count == 0)
            return null;
        (SolveUnit unit, PlannedBlock planned, Task<ResultBlock?> stored) = loading.Peek();
        if (planned.Source != source || planned.Pack != pack || planned.From != series)
            return null;
        loading.Dequeue();
        return (unit, planned, stored.Await());
    }

    private void StartLoading()
    {
        while (loading.Count < MaxLoading && notStarted.Count > 0)
        {
            (SolveUnit unit, PlannedBlock planned) = notStarted.Dequeue();
            loading.Enqueue((unit, planned, Task.Run(() => load(planned), token)));
        }
    }
}
