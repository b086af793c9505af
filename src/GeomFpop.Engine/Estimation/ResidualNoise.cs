using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>Estimates the noise sd about a trend or a regression, by fitting it to short blocks of rows.</summary>
/// <remarks>
/// The blocks' squares are pooled. Blocks far above the median hold a change or an outlier, and are left out unless the estimator
/// is Hall's. The long-run estimator fits the means of groups of √n rows, which follow the same model.
/// </remarks>
internal sealed class ResidualNoise
{
    /// <summary>A block whose variance is this many times the median is left out. Of Gaussian noise, 1 block in 600 is.</summary>
    private const double OutlyingRatio = 4;

    /// <summary>A long series is sampled evenly. This many blocks give the sd to 0.2%.</summary>
    private const int MostBlocks = 20_000;

    private readonly List<(double Variance, int Freedom)> blocks = [];
    private readonly BlockFit fit;

    /// <summary>
    /// Residuals are measured in this unit, the size of the largest value, so that their squares stay in range.
    /// </summary>
    private readonly double unit;

    private ResidualNoise(BlockFit fit, double unit)
    {
        this.fit = fit;
        this.unit = unit;
    }

    /// <summary>Fits some rows, whose inputs follow their values. The squares are in the given unit.</summary>
    public delegate (double Squares, int Parameters) BlockFit(Series block, double unit);

    public static double Estimate(Series[] series, int column, SegmenterOptions options, BlockFit fit)
    {
        SegmentModel model = options.ModelOf(column);
        Series[] rows = Array.ConvertAll(series, one => StuckRuns.Hide(one.Only(column, model.Inputs(one, column, options)), 0));
        double unit = Math.Min(Series.LargestValue, rows.Max(one => ColumnSummary.Of(one.Column(0).Span).Reach(0)));
        if (!(unit > 1e-290))
            return 1;

        long totalRows = rows.Sum(one => (long)one.Length);
        bool[] groupings = options.Noise == NoiseEstimator.LongRun ? [true, false] : [false];
        foreach (bool groupsRows in groupings)
        {
            var noise = new ResidualNoise(fit, unit);
            foreach (Series one in rows)
                noise.AddBlocks(one, groupsRows ? Math.Max(1, (int)Math.Round(Math.Sqrt(one.Length))) : 1, totalRows);
            if ((noise.Pool(options.Noise != NoiseEstimator.Hall) ?? noise.Pool(trims: false)) is double sd)
                return sd;
        }

        // The model fits every block exactly. Any sd that is well above the values' last bits will do.
        return Math.Max(1, 1e-12 * unit);
    }

    [MethodImpl(Hot.Inline)]
    private static bool IsUsable(Series rows, int row)
    {
        bool isUsable = true;
        for (int k = 0; k < rows.ColumnCount; k++)
            isUsable &= UsableCells.Includes(rows.Column(k).Span[row], rows.Weights.Span, row);
        return isUsable;
    }

    /// <param name="rows">The values and then the inputs. Without inputs, a row's index is its one input.</param>
    /// <param name="groupRows">How many rows are averaged into one row of a block.</param>
    /// <param name="totalRows">The rows of all the series, which decide how many are skipped after each block.</param>
    [MethodImpl(Hot.Loop)]
    private void AddBlocks(Series rows, int groupRows, long totalRows)
    {
        int columns = Math.Max(2, rows.ColumnCount), blockRows = 2 * columns + 4;
        long skipped = Math.Max(0, totalRows / MostBlocks - (long)blockRows * groupRows);
        double[][] block = [.. Enumerable.Range(0, columns).Select(_ => new double[blockRows])];
        double[] origin = new double[columns];
        for (long row = 0; row < rows.Length; row += skipped)
        {
            int taken = 0;
            Array.ForEach(block, Array.Clear);
            for (; row < rows.Length && taken < blockRows * groupRows; row++)
            {
                if (!IsUsable(rows, (int)row))
                    continue;
                for (int k = 0; k < columns; k++)
                {
                    // A group is added up from the block's first row, so that a large offset costs no digits.
                    double cell = k < rows.ColumnCount ? rows.Column(k).Span[(int)row] : row;
                    if (taken == 0 && groupRows > 1)
                        origin[k] = cell;
                    block[k][taken / groupRows] += (cell - origin[k]) / groupRows;
                }

                taken++;
            }

            if (taken / groupRows > 1)
                Add(Series.FromColumns(block).Slice(0, taken / groupRows), groupRows);
        }
    }

    private void Add(Series block, int groupRows)
    {
        (double squares, int parameters) = fit(block, unit);
        int freedom = block.Length - parameters;
        if (freedom <= 0)
            return;

        // Residuals as small as the last bits of the block's own values show an exact fit.
        double lastBits = 4 * Lanes.Epsilon * ColumnSummary.Of(block.Column(0).Span).Reach(0) / unit;
        blocks.Add((squares / freedom > lastBits * lastBits ? groupRows * squares / freedom : 0, freedom));
    }

    /// <summary>The pooled sd, or null if it is 0.</summary>
    private double? Pool(bool trims)
    {
        if (blocks.Count == 0)
            return null;
        double[] variances = [.. blocks.Select(block => block.Variance)];
        double limit = trims ? OutlyingRatio * Selection.Median(variances) : double.PositiveInfinity;
        var kept = blocks.FindAll(block => block.Variance <= limit);
        double sd =
            unit * Math.Sqrt(kept.Sum(block => block.Variance * block.Freedom) / kept.Sum(block => (double)block.Freedom));
        return sd >= ScaleOption.Sigma.Lowest ? sd : null;
    }
}
