using System.Globalization;

namespace GeomFpop.Engine.Modelling;

/// <summary>Gives a series the inputs that its models use, and marks a value as missing where one of its inputs is.</summary>
internal static class ModelInputs
{
    /// <summary>Returns a series with the same rows. A column is copied only if more of its cells go missing.</summary>
    /// <exception cref="SeriesException">The series lacks an input that a model needs.</exception>
    public static Series Complete(Series series, SegmenterOptions options)
    {
        if (series.Inputs.IsEmpty && !options.AnyModel(model => model.UsesCovariates || model.SpansColumns))
            return series;
        Series complete = series.With(new()
        {
            Positions = options.AnyModel(model => model.UsesPositions) ? series.Inputs.Positions : default,
            Trials = options.AnyModel(model => model.UsesTrials) ? series.Inputs.Trials : default,
            Covariates = options.AnyModel(model => model.UsesCovariates) ? series.Inputs.Covariates : [],
            Lags = [.. Columns(series).Select(k => options.ModelOf(k).UsesCovariates ? Lags(series, k, options.Lags) : [])],
        });
        return complete.WithColumns(Columns(series).Select(k => WithoutUnusableRows(complete, k, options)));
    }

    /// <summary>Refuses an input beyond the limit on values, in any row whose weight is above 0.</summary>
    /// <param name="series">The series, for its weights.</param>
    /// <param name="cells">The input.</param>
    /// <param name="name">What a message calls one of its cells.</param>
    /// <param name="column">The column whose model uses it.</param>
    public static void CheckSize(Series series, ReadOnlyMemory<double> cells, string name, int column)
    {
        ReadOnlySpan<double> inputs = cells.Span, weights = series.Weights.Span;
        for (int row = 0; row < inputs.Length; row++)
        {
            if (Math.Abs(inputs[row]) > Series.LargestValue && (weights.IsEmpty || weights[row] > 0))
            {
                string text = inputs[row].ToString(CultureInfo.InvariantCulture);
                throw new SeriesException(
                    $"The row's {name} {text} is beyond 1e100 in size. Mark it as missing, or rescale it.", row, column);
            }
        }
    }

    private static IEnumerable<int> Columns(Series series) => Enumerable.Range(0, series.ColumnCount);

    /// <summary>The lags of a column are views of one copy, which starts with missing cells.</summary>
    private static ReadOnlyMemory<double>[] Lags(Series series, int column, int count)
    {
        if (count == 0)
            return [];
        double[] padded = new double[count + series.Length];
        padded.AsSpan(0, count).Fill(double.NaN);
        ReadOnlySpan<double> values = series.Column(column).Span, weights = series.Weights.Span;
        for (int row = 0; row < values.Length; row++)
            padded[count + row] = weights.IsEmpty || weights[row] > 0 ? values[row] : double.NaN;
        return [.. Enumerable.Range(1, count).Select(lag => new ReadOnlyMemory<double>(padded, count - lag, series.Length))];
    }

    private static ReadOnlyMemory<double> WithoutUnusableRows(Series series, int column, SegmenterOptions options)
    {
        SegmentModel model = options.ModelOf(column);
        ReadOnlySpan<double> values = series.Column(column).Span;
        double[]? copy = null;
        foreach (ReadOnlyMemory<double> input in model.Inputs(series, column, options))
        {
            ReadOnlySpan<double> cells = input.Span;
            for (int row = 0; row < cells.Length; row++)
            {
                if (!model.IsUsableInput(cells[row]) && !double.IsNaN(values[row]))
                    (copy ??= values.ToArray())[row] = double.NaN;
            }
        }

        return copy ?? series.Column(column);
    }
}
