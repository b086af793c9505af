using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches;

/// <summary>Runs a method, compiled for the processor's vector width and for the fastest cost that suits the sums.</summary>
internal sealed record Search(Method Method, long Seed, SearchProgress Progress)
{
    /// <summary>The lanes of a vector: 1, 2, 4 or 8. The result does not depend on it.</summary>
    public int Width { get; init; } = Lanes.Widest;

    /// <summary>If set, PELT, FPOP and GeomFPOP note here how many candidates they hold at each row.</summary>
    public int[]? CandidateCounts { get; init; }

    /// <summary>Whether the result only helps to choose a model, so that near ties need no wide precision.</summary>
    public bool IsTrial { get; init; }

    /// <summary>Whether to find out if the optimum is the only one, which takes a pass or two over the rows.</summary>
    public bool LooksForTies { get; init; }

    public bool IsBounded => Method.Kind is SearchKind.Auto or SearchKind.Bounded;

    /// <summary>The sums whose costs the table will hold. The bounded search takes some models in another form.</summary>
    public Sums Adapt(Sums sums) => IsBounded && !sums.IsGaussianOrCounts
        ? sums with { Columns = [.. sums.Columns.SelectMany(column => column.Model.ForBoundedSearch(column, sums.Count))] }
        : sums;

    /// <summary>Fills the table, and returns how many candidates were left at the end.</summary>
    public int Run(Sums sums, OptimumTable table)
    {
        sums = Adapt(sums);
        return Width switch
        {
            8 => Run<Lanes512>(sums, table),
            4 => Run<Lanes256>(sums, table),
            2 => Run<Lanes128>(sums, table),
            _ => Run<Lanes64>(sums, table),
        };
    }

    /// <summary>Runs the method with a cost of any models.</summary>
    public int RunMixed<T, TCost>(Sums sums, OptimumTable table)
        where T : struct, ILanes<T> where TCost : struct, ICost<TCost> =>
        IsBounded ? RunBounded<T, TCost, MixedLookahead<T>>(sums, table, new(sums)) : RunOther<T, TCost>(sums, table);

    private int Run<T>(Sums sums, OptimumTable table) where T : struct, ILanes<T> => sums switch
    {
        { IsGaussianOrCounts: false, IsWide: true } => RunMixed<T, WideCost>(sums, table),
        _ when FewSums.Suffice(sums) => sums.Columns[0].Formula!.Run<T>(this, sums, table),
        { IsGaussianOrCounts: false } => RunMixed<T, AnyCost>(sums, table),
        { IsWide: true } => Run<T, WideCost>(sums, table),
        { IsGaussian: false } => Run<T, CountCost>(sums, table),
        { IsPlain: false } => Run<T, WeightedCost>(sums, table),
        { Columns.Length: 1 } => Run<T, SingleCost>(sums, table),
        _ => Run<T, PlainCost>(sums, table),
    };

    private int Run<T, TCost>(Sums sums, OptimumTable table) where T : struct, ILanes<T> where TCost : struct, ICost<TCost> =>
        IsBounded ? RunBounded<T, TCost, ResidualLookahead<T, TCost>>(sums, table, new(sums)) : RunOther<T, TCost>(sums, table);

    private int RunBounded<T, TCost, TLookahead>(Sums sums, OptimumTable table, TLookahead lookahead)
        where T : struct, ILanes<T> where TCost : struct, ICost<TCost> where TLookahead : struct, ILookahead<T> =>
        new BoundedSearch<T, TCost, TLookahead>(sums, table, new(sums, table.Scale), lookahead).Run(Progress);

    private int RunOther<T, TCost>(Sums sums, OptimumTable table)
        where T : struct, ILanes<T> where TCost : struct, ICost<TCost> =>
        Method.Kind == SearchKind.Op
            ? OptimalPartitioning<T, TCost>.Run(sums, table, Progress)
            : PrunedSearch<T, TCost>.Run(sums, table, this);
}
