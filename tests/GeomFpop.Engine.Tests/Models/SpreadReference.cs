using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine.Tests.Models;

internal sealed class MeanVarianceReference : ModelReference
{
    public override Model Kind => Model.MeanVariance;

    /// <summary>The Gaussian deviance in units of the floor is the sum of squares.</summary>
    public override AddRow NewSegment(Series series, int column, SegmenterOptions options)
    {
        AddRow squares = Of(Model.Gaussian).NewSegment(series, column, options);
        double total = 0;
        return (row, weight) =>
        {
            total += weight;
            return total * LogOnePlus(squares(row, weight) / total);
        };
    }
}

internal sealed class VarianceReference : ModelReference
{
    public override Model Kind => Model.Variance;

    public override AddRow NewSegment(Series series, int column, SegmenterOptions options)
    {
        // Far from 0, the last bit of the level shows in the cost. So the engine's is used, which ParameterTests checks.
        double[] values = series.Column(column).ToArray();
        double floor = options.GivenScale(column)!.Value;
        Series rows = new NonEmptyRows(series, options).Rows.Only(column);
        double level = ColumnFit.OfMean(rows, 0, rows.Length, floor).Mean;
        double total = 0, squares = 0;
        return (row, weight) =>
        {
            total += weight;
            squares += weight * Math.Pow((values[row] - level) / floor, 2);
            return total * LogOnePlus(squares / total);
        };
    }
}

/// <summary>The first of the columns bears their whole cost.</summary>
internal sealed class CovarianceReference : ModelReference
{
    public override Model Kind => Model.Covariance;

    public override bool IsPresent(Series series, int column, SegmenterOptions options, int row) =>
        Array.TrueForAll(Spanned(series, options), k => !double.IsNaN(series.Column(k).Span[row]));

    public override AddRow NewSegment(Series series, int column, SegmenterOptions options)
    {
        int[] columns = Spanned(series, options);
        if (column != columns[0])
            return (_, _) => 0;
        var rows = new Rotations(columns.Length + 1);
        double total = 0;
        int first = -1;
        return (row, weight) =>
        {
            first = first < 0 ? row : first;
            total += weight;
            double root = Math.Sqrt(weight);
            rows.Add([root, .. columns.Select(k =>
                root * (series.Column(k).Span[row] - series.Column(k).Span[first]) / options.GivenScale(k)!.Value)]);

            // The floor adds one row for each column.
            Rotations floored = rows.Copy();
            for (int k = 1; k <= columns.Length; k++)
                floored.Add([.. Enumerable.Range(0, columns.Length + 1).Select(j => j == k ? Math.Sqrt(total) : 0)]);
            return total * Enumerable.Range(1, columns.Length).Sum(k => Math.Max(0, Math.Log(floored.Unexplained(k) / total)));
        };
    }

    private static int[] Spanned(Series series, SegmenterOptions options) =>
        [.. Enumerable.Range(0, series.ColumnCount).Where(k => options.ModelOf(k).Kind == Model.Covariance)];
}
