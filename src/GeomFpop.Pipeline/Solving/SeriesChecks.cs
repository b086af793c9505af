using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Finds what the model cannot take, in the user's terms. It runs before the noise is pooled, so that one bad chromosome
/// neither fails its sample nor colours the estimate.
/// </summary>
internal static class SeriesChecks
{
    /// <summary>Says which option's list does not fit the columns, if any.</summary>
    public static string? ListLengths(SegmenterOptions options, IReadOnlyList<string> columns)
    {
        return Check("--model", options.Models.Count) ?? Check("--sigma", options.Sigma.Count)
            ?? Check("--dispersion", options.Dispersion.Count);

        string? Check(string option, int count) => count <= 1 || count == columns.Count
            ? null
            : $"{option} has {count} values for {columns.Count} {(columns.Count == 1 ? "column" : "columns")} "
                + $"({UserText.List(columns)}). Give one value, or one for each column, or choose columns with --values.";
    }

    /// <summary>An outcome with no results: the series' failure, or its warnings.</summary>
    public static Outcome Cells(SampleSeries series, IReadOnlyList<Model> models)
    {
        for (int row = 0; series.Weights is { } weights && row < weights.Length; row++)
        {
            if (weights[row] < 0)
                return Failed(series.LocateWeight(row), $"the weight {weights[row]} is negative. Weights are 0 or more.");
        }

        Warning? fraction = null;
        for (int column = 0; column < series.Values.Length; column++)
        {
            Model model = models[models.Count == 1 ? 0 : column];
            double[] values = series.Values[column];
            for (int row = 0; model != Model.Gaussian && row < values.Length; row++)
            {
                if (values[row] < 0)
                {
                    return Failed(series.Locate(row, column), $"the count {values[row]} is negative, and --model "
                        + $"{Names.Of(model)} takes counts of 0 or more. For log ratios, use --model gaussian.");
                }

                if (fraction is null && values[row] > Math.Floor(values[row]))
                    fraction = new Warning(series.Locate(row, column),
                        "some counts are not whole numbers. They are used as they are.");
            }
        }

        return fraction is null ? Outcome.Skipped : new Outcome { Warnings = [fraction] };
    }

    private static Outcome Failed(string place, string problem) => new() { Failure = $"{place}: {problem}" };
}
