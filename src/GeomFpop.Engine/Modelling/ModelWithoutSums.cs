using System.Diagnostics;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Modelling;

/// <summary>A model whose cost is no formula of prefix sums, and which brings its own functional pruning.</summary>
/// <remarks>
/// Its cost cannot be added to another column's, so it takes a series of one column. No row then lacks a value.
/// </remarks>
internal abstract record ModelWithoutSums : SegmentModel
{
    public sealed override bool Suits(Method method) => method.Kind is SearchKind.Auto or SearchKind.Fpop;

    /// <summary>Fills the table, and returns how many candidates were left at the end.</summary>
    public abstract int Search(Series rows, OptimumTable table, SearchProgress progress);

    /// <summary>Entry t is the cost of the first t rows as one segment, for t from 1.</summary>
    public double[] CostsOfFirstRows(Series rows)
    {
        double[] entry = new double[rows.Length + 1];
        entry.AsSpan(1).Fill(double.PositiveInfinity);
        var table = new OptimumTable(entry, new double[entry.Length], new(1, rows.Length), Penalty: 0, MinLength: 1, Origin: 0);
        Search(rows, table, new SearchProgress(progress: null, CancellationToken.None));
        return table.Best;
    }

    /// <summary>Entry t is the cost of the last t rows as one segment, for t from 1.</summary>
    public double[] CostsOfLastRows(Series rows) => CostsOfFirstRows(rows.Map(column =>
    {
        double[] reversed = column.ToArray();
        Array.Reverse(reversed);
        return reversed;
    }));

    public sealed override ColumnSums BuildSums(ModelledColumn column, WeightSums weights) => throw new UnreachableException();

    public sealed override ColumnSums BuildWideSums(ModelledColumn column, ColumnSums narrow, Prefix omitted) =>
        throw new UnreachableException();
}
