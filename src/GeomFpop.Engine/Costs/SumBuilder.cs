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
        double weightRange = 1;
        for (int k = 0; k < columns.Length; k++)
        {
            // Neighbouring columns with the same weights share their sums.
            if (k == 0 || !columns[k].Rows.Weights.Equals(columns[k - 1].Rows.Weights))
                weights = WeightSums.Of(columns[k].Rows);
            weightRange = Math.Max(weightRange, weights.Range);
            sums[k] = columns[k].Model.BuildSums(columns[k], weights.WithoutMissingCells(columns[k]));
            foreach (Prefix prefix in sums[k].Sums)
                prefix.Pad(rows);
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
            Prefix[] own = columns[k].Model.BuildWideSums(columns[k], narrow.Columns[k], omitted);
            Prefix? weights = narrow.Columns[k].Weight is null ? null : SumTerm.Weight.AccumulateWide(columns[k].Rows);
            foreach (Prefix prefix in own)
                prefix.Pad(narrow.Count);
            weights?.Pad(narrow.Count);
            sums[k] = narrow.Columns[k].With(own, weights);
        }

        omitted.Pad(narrow.Count);
        return narrow with { Columns = sums, OmittedCost = omitted };
    }
}
