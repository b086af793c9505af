using GeomFpop.Engine;
using GeomFpop.Engine.Modelling;
using GeomFpop.Formats;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Finds what the models cannot take, and says so in the user's terms. It runs before the noise is pooled, so that one bad
/// chromosome neither fails its sample nor changes the estimate.
/// </summary>
internal static class SeriesChecks
{
    /// <summary>Says which option's list does not fit the columns, or returns null if all do.</summary>
    public static string? ListLengths(SegmenterOptions options, IReadOnlyList<string> columns)
    {
        (string Option, int Count)[] lists =
            [("--model", options.Models.Count), .. ScaleOption.All.Select(scale => (scale.Flag, scale.Get(options).Count))];
        foreach ((string option, int count) in lists)
        {
            if (count > 1 && count != columns.Count)
            {
                return $"{option} has {count} values for {columns.Count} {(columns.Count == 1 ? "column" : "columns")} "
                    + $"({UserText.List(columns)}). Give one value, or one for each column, or choose columns with --values.";
            }
        }

        return null;
    }

    /// <summary>Returns an outcome without results, which holds the series' failure or its warnings.</summary>
    public static Outcome Cells(SampleSeries series, SegmenterOptions options)
    {
        double[] weights = series.Weights ?? [];
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] < 0)
                return Failed(series.LocateWeight(row), $"the weight {weights[row]} is negative. Weights are 0 or more.");
        }

        Warning? fraction = null;
        for (int column = 0; column < series.Values.Length; column++)
        {
            SegmentModel model = options.ModelOf(column);
            if (model.NonNegativeValueName is not { } name)
                continue;
            ReadOnlySpan<double> values = series.Values[column].Span;
            for (int row = 0; row < values.Length; row++)
            {
                if (values[row] < 0)
                {
                    return Failed(series.Locate(row, column), $"the {name} {values[row]} is negative, and --model "
                        + $"{model.Name} takes {name}s of 0 or more. For log ratios, use --model gaussian.");
                }

                if (fraction is null && values[row] > Math.Floor(values[row]) && (model.TakesCounts || model.UsesTrials))
                    fraction = new(series.Locate(row, column), "some counts are not whole numbers. They are used as they are.");
            }
        }

        return fraction is null ? Outcome.Skipped : new Outcome { Warnings = [fraction] };
    }

    private static Outcome Failed(string place, string problem) => new() { Failure = $"{place}: {problem}" };
}
