using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches;

/// <summary>One request's method, which it runs compiled for the vector width and the kind of cost at hand.</summary>
internal sealed record Search(Method Method, long Seed, Pulse Pulse)
{
    /// <summary>The lanes of a vector: 1, 2, 4 or 8. The result does not depend on it.</summary>
    public int Width { get; init; } = Lanes.Widest;

    /// <summary>If set, PELT, FPOP and GeomFPOP note here how many candidates they hold at each row.</summary>
    public int[]? Census { get; init; }

    /// <summary>Fills the table, and returns how many candidates were left at the end.</summary>
    public int Run(Sums sums, Table table) => Width switch
    {
        8 => Run<Lanes512>(sums, table),
        4 => Run<Lanes256>(sums, table),
        2 => Run<Lanes128>(sums, table),
        _ => Run<Lanes64>(sums, table),
    };

    private int Run<T>(Sums sums, Table table) where T : struct, ILanes<T> => sums switch
    {
        { IsWide: true } => Run<T, WideCost>(sums, table),
        { IsGaussian: false } => Run<T, ColumnCost>(sums, table),
        { IsPlain: false } => Run<T, WeightedCost>(sums, table),
        { Columns.Length: 1 } => Run<T, SingleCost>(sums, table),
        _ => Run<T, PlainCost>(sums, table),
    };

    private int Run<T, TCost>(Sums sums, Table table) where T : struct, ILanes<T> where TCost : struct, ICost<TCost> =>
        Method.Kind switch
        {
            SearchKind.Op => OptimalPartitioning<T, TCost>.Run(sums, table, Pulse),
            SearchKind.Auto or SearchKind.Bounded =>
                new BoundedSearch<T, TCost>(sums, table, new(sums, table.Scale)).Run(Pulse),
            _ => PrunedSearch<T, TCost>.Run(sums, table, this),
        };
}
