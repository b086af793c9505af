using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.CopyNumber;

/// <summary>Moves each broad change by a few rows, to where it is likeliest if the waves are followed.</summary>
/// <remarks>
/// The broad search counts waves as noise, which is right for whether there is a change. But waves are smooth, and hardly blur
/// where it is. So here each log ratio is compared with a moving average of the residuals before it.
/// </remarks>
/// <param name="RowToRow">The noise sd of the log ratios, without the waves.</param>
/// <param name="Smoothing">The weight of the latest residual in the moving average. It is 0 without waves.</param>
internal sealed record ChangePlacer(double RowToRow, double Smoothing)
{
    /// <summary>A change moves by at most this many rows with a value.</summary>
    private const int Reach = 40;

    /// <summary>The average runs over this many more rows on each side, so that it has settled where the change may be.</summary>
    private const int Margin = 20;

    /// <summary>Strong waves are followed with this weight. Weaker ones get their share of it.</summary>
    private const double MostSmoothing = 0.2;

    public static ChangePlacer For(double rowToRow, double longRun) =>
        new(rowToRow, MostSmoothing * Math.Max(0, 1 - (rowToRow / longRun)));

    /// <summary>The same number of changes in their new places, with the segments fitted again.</summary>
    public Segmentation Place(Segmentation found, PreparedSeries prepared)
    {
        if (found.ChangePoints.Count == 0 || Smoothing == 0)
            return found;
        IReadOnlyList<Segment> segments = found.Segments;
        double[] sigma = [.. found.Sigma];
        int[] changes = new int[found.ChangePoints.Count];
        for (int i = 0, original = 0; i < changes.Length; i++)
        {
            original += segments[i].Count;
            changes[i] = original;
            if (Array.BinarySearch(prepared.RequiredChanges, original) >= 0)
                continue;
            int start = i == 0 ? 0 : changes[i - 1];
            int end = original + segments[i + 1].Count;
            Range rows = Math.Max(start, original - Reach - Margin)..Math.Min(end, original + Reach + Margin);

            // A change stays nearer to its own place than to a neighbour's, so that no short segment vanishes.
            int first = Math.Max(original - Math.Min(Reach, (original - start) / 2), start + prepared.MinLength);
            int last = Math.Min(original + Math.Min(Reach, (end - original) / 2), end - prepared.MinLength);
            double[] before = [.. segments[i].Means];
            double[] after = [.. segments[i + 1].Means];
            double least = Cost(prepared.Rows, rows, original, before, after, sigma);
            for (int change = first; change <= last; change++)
            {
                double cost = Cost(prepared.Rows, rows, change, before, after, sigma);
                if (cost < least)
                {
                    least = cost;
                    changes[i] = change;
                }
            }
        }

        return prepared.Refit(found, changes);
    }

    [MethodImpl(Hot.Loop)]
    private double Cost(Series series, Range rows, int change, double[] before, double[] after, double[] sigma)
    {
        double cost = 0;
        ReadOnlySpan<double> weights = series.Weights.Span;
        for (int column = 0; column < series.ColumnCount; column++)
        {
            ReadOnlySpan<double> values = series.Column(column).Span;
            double first = before[column];
            double second = after[column];
            double sd = column == 0 ? RowToRow : sigma[column];
            double smoothing = column == 0 ? Smoothing : 0;
            double wave = 0;
            double squares = 0;
            if (double.IsNaN(first + second))
                continue;
            for (int row = rows.Start.Value, end = rows.End.Value; row < end; row++)
            {
                double error = values[row] - (row < change ? first : second) - wave;
                if (double.IsNaN(error))
                    continue;
                squares += (weights.IsEmpty ? 1 : weights[row]) * error * error;
                wave += smoothing * error;
            }

            cost += squares / (sd * sd);
        }

        return cost;
    }
}
