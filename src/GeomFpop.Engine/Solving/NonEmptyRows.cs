using System.Globalization;
using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Solving;

/// <summary>The rows of a series that have a value and a weight above 0, checked against the models and the limits.</summary>
internal sealed class NonEmptyRows
{
    private const double LightestWeight = 1e-50;
    private const double HeaviestWeight = 1e50;

    /// <summary>Which of the caller's rows are kept, or null if all are.</summary>
    private readonly RowMask? mask;

    /// <exception cref="SeriesException">A value or a weight is not allowed.</exception>
    public NonEmptyRows(Series series, SegmenterOptions options)
    {
        options.Validate(series.ColumnCount);
        bool anyWeightIsZero = CheckWeights(series.Weights.Span);
        for (int k = 0; k < series.ColumnCount; k++)
            options.ModelOf(k).CheckCells(series, k);
        series = ModelInputs.Complete(series, options);
        Rows = series;
        Length = series.Length;
        Summaries = Summarise(series);
        bool everyColumnHasGaps = Array.TrueForAll(Summaries, summary => summary.Present < series.Length);
        RowMask? kept = anyWeightIsZero || everyColumnHasGaps ? new RowMask(series) : null;
        if (kept?.Count < series.Length)
        {
            mask = kept;
            Rows = series.Map(column => kept.Pick(column.Span));
            Summaries = Summarise(Rows);

            // A row's number stands in for its position, so it must not change with the rows that are left out.
            if (series.Inputs.Positions.IsEmpty && options.AnyModel(model => model.UsesPositions))
                Rows = Rows.WithPositions(kept.RowNumbersFromOne());
        }

        for (int k = 0; k < Summaries.Length; k++)
            CheckValues(k, options.ModelOf(k).NonNegativeValueName);
    }

    public Series Rows { get; }

    public ColumnSummary[] Summaries { get; }

    /// <summary>The number of rows in the caller's series, empty ones included.</summary>
    public int Length { get; }

    /// <summary>The caller's number for one of <see cref="Rows"/>.</summary>
    public int RowNumber(int index) => mask?.RowNumber(index) ?? index;

    private static ColumnSummary[] Summarise(Series rows)
    {
        var summaries = new ColumnSummary[rows.ColumnCount];
        for (int k = 0; k < summaries.Length; k++)
            summaries[k] = ColumnSummary.Of(rows.Column(k).Span);
        return summaries;
    }

    /// <summary>Refuses a weight that is not allowed, and returns whether any weight is 0.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool CheckWeights(ReadOnlySpan<double> weights)
    {
        bool anyIsZero = false;
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] is >= LightestWeight and <= HeaviestWeight)
                continue;
            if (weights[row] != 0)
                throw new SeriesException(DescribeWeight(weights[row]), row, inWeights: true);
            anyIsZero = true;
        }

        return anyIsZero;
    }

    private static string DescribeWeight(double weight) => weight switch
    {
        double.NaN => "The weight is missing. Give the row a weight, or 0 to leave it out.",
        < 0 => $"The weight {Text(weight)} is negative. Weights are 0 or more; 0 leaves a row out.",
        _ => $"The weight {Text(weight)} is out of range. A weight is 0, or lies between 1e-50 and 1e50.",
    };

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private void CheckValues(int column, string? nonNegativeName)
    {
        double lowest = nonNegativeName is null ? -Series.LargestValue : 0;
        if (Summaries[column].Lowest >= lowest && Summaries[column].Highest <= Series.LargestValue)
            return;
        ReadOnlySpan<double> values = Rows.Column(column).Span;
        int row = 0;
        while (!(values[row] < lowest || values[row] > Series.LargestValue))
            row++;
        string problem = Math.Abs(values[row]) > Series.LargestValue
            ? $"The value {Text(values[row])} is beyond 1e100 in size. Mark it as missing, or rescale the column."
            : $"The {nonNegativeName} {Text(values[row])} is negative. Correct it, or use the Gaussian model for this column.";
        throw new SeriesException(problem, RowNumber(row), column);
    }
}
