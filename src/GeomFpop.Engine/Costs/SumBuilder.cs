using GeomFpop.Engine.Modelling;

namespace GeomFpop.Engine.Costs;

/// <summary>Gathers the prefix sums that each column's model builds.</summary>
/// <remarks>Each sum runs row by row, so a missing cell leaves it exactly as it was.</remarks>
internal static class SumBuilder
{
    public static Sums Build(ModelledColumn[] columns)
    {
        int rows = columns[0].Rows.Length;
        var sums = new ColumnSums[columns.Length];
        WeightSums weights = default;
        ReadOnlyMemory<double> previousWeights = default;
        double weightRange = 1;
        for (int k = 0; k < columns.Length; k++)
        {
            // Neighbouring columns with the same weights share their sums.
            Series weighted = columns[k].Model.WeightedRows(columns[k]);
            if (k == 0 || !weighted.Weights.Equals(previousWeights))
                weights = WeightSums.Of(weighted);
            previousWeights = weighted.Weights;
            weightRange = Math.Max(weightRange, weights.Range);
            sums[k] = columns[k].Model.BuildSums(columns[k], weights.WithoutMissingCells(columns[k].Summary, weighted));
            Pad(sums[k], rows);
        }

        return new Sums(rows, sums) { WeightRange = weightRange };
    }

    /// <summary>Builds sums in wide precision, for data whose range would swamp the penalty in doubles.</summary>
    /// <param name="columns">The rows.</param>
    /// <param name="narrow">Their sums in doubles, whose centres and bounds are kept.</param>
    public static Sums BuildWide(ModelledColumn[] columns, Sums narrow)
    {
        var omitted = Prefix.AllocateWide(narrow.Count);
        var sums = new ColumnSums[columns.Length];
        for (int k = 0; k < columns.Length; k++)
        {
            ColumnSums column = narrow.Columns[k];
            sums[k] = column.IsWide ? column : columns[k].Model.BuildWideSums(columns[k], column, omitted);
            Pad(sums[k], narrow.Count);
        }

        omitted.Pad(narrow.Count);
        return new Sums(narrow.Count, sums) { WeightRange = narrow.WeightRange, OmittedCost = omitted };
    }

    private static void Pad(in ColumnSums column, int rows)
    {
        foreach (Prefix prefix in column.Sums)
            prefix.Pad(rows);
        if (column.WeightLow is not null)
            new Prefix(column.Weight!, column.WeightLow).Pad(rows);
    }
}
