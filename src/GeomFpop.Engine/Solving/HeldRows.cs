using System.Globalization;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Solving;

/// <summary>The rows of a series that hold a value, checked against the models and the limits.</summary>
internal sealed class HeldRows
{
    private const double Largest = Series.LargestValue, LightestWeight = 1e-50, HeaviestWeight = 1e50;

    private readonly RowMask? mask;

    /// <exception cref="SeriesException">A value or a weight is not allowed.</exception>
    public HeldRows(Series series, SegmenterOptions options)
    {
        options.Validate(series.ColumnCount);
        (Rows, Length, Summaries) = (series, series.Length, Stretch.Summarise(series));
        bool anyWeightless = CheckWeights(series.Weights.Span);
        bool mayHaveEmptyRows = anyWeightless || Array.TrueForAll(Summaries, summary => summary.Present < series.Length);
        if (mayHaveEmptyRows && new RowMask(series) is var held && held.Count < series.Length)
        {
            mask = held;
            Rows = Series.FromColumns(Enumerable.Range(0, series.ColumnCount).Select(k => held.Pick(series.Column(k).Span)));
            Rows = series.Weights.IsEmpty ? Rows : Rows.WithWeights(held.Pick(series.Weights.Span));
            Summaries = Stretch.Summarise(Rows);
        }

        for (int k = 0; k < Summaries.Length; k++)
            CheckValues(k, options.ModelOf(k) == Model.Gaussian ? -Largest : 0);
    }

    public Series Rows { get; }

    public ColumnSummary[] Summaries { get; }

    /// <summary>The number of rows in the series, empty ones included.</summary>
    public int Length { get; }

    public int RowNumber(int held) => mask?.RowNumber(held) ?? held;

    /// <summary>Returns whether any weight is 0.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool CheckWeights(ReadOnlySpan<double> weights)
    {
        bool anyZero = false;
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] is >= LightestWeight and <= HeaviestWeight)
                continue;
            anyZero = weights[row] == 0 ? true : throw BadWeight(weights[row], row);
        }

        return anyZero;
    }

    private static SeriesException BadWeight(double weight, int row) => new(
        weight switch
        {
            double.NaN => "The weight is missing. Give the row a weight, or 0 to leave it out.",
            < 0 => $"The weight {Text(weight)} is negative. Weights are 0 or more; 0 leaves a row out.",
            _ => $"The weight {Text(weight)} is out of range. A weight is 0, or lies between 1e-50 and 1e50.",
        },
        row,
        inWeights: true);

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private void CheckValues(int column, double lowest)
    {
        if (Summaries[column].Lowest >= lowest && Summaries[column].Highest <= Largest)
            return;
        ReadOnlySpan<double> values = Rows.Column(column).Span;
        int row = 0;
        while (!(values[row] < lowest || values[row] > Largest))
            row++;
        string problem = Math.Abs(values[row]) > Largest
            ? $"The value {Text(values[row])} is beyond 1e100 in size. Mark it as missing, or rescale the column."
            : $"The count {Text(values[row])} is negative. Correct it, or use the Gaussian model for this column.";
        throw new SeriesException(problem, RowNumber(row), column);
    }
}
