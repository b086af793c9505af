using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>Estimates the noise sd of a Gaussian column. Differences are taken within each series, then pooled.</summary>
internal static class Noise
{
    public const double MadToSd = 1.4826;

    /// <summary>
    /// Hall, Kay and Titterington's optimal third-order sequence, summed so that it applies to first differences.
    /// </summary>
    private const double Hall1 = 0.19419532489953849, Hall2 = Hall1 + 0.28089215633162196, Hall3 = Hall2 + 0.38315494429008727;

    public static double Estimate(Series[] series, int column, NoiseEstimator estimator)
    {
        double? deviation = estimator == NoiseEstimator.Mad ? StepDeviation.Of(series, column) : null;
        if (MadToSd * deviation / Math.Sqrt(2) is double mad && IsUsable(mad))
            return mad;
        double[] buffer = UsableCells.Buffer(series);
        double sd = estimator switch
        {
            NoiseEstimator.Hall => RootMeanSquare(Pool(series, column, buffer, HallResiduals)),
            NoiseEstimator.LongRun => LongRun(series, column, buffer),
            _ => 0,
        };
        if (!IsUsable(sd))
            sd = Mad(Pool(series, column, buffer, Differences)) / Math.Sqrt(2);
        if (!IsUsable(sd))
            sd = RootMeanSquare(Pool(series, column, buffer, Differences)) / Math.Sqrt(2);
        return IsUsable(sd) ? sd : 1;
    }

    /// <summary>The long-run sd, unless sharp jumps have inflated it. Then it is measured without them.</summary>
    /// <remarks>
    /// Taking jumps out also takes a little out of strong waves, so the plain estimate stands unless it falls by much.
    /// </remarks>
    private static double LongRun(Series[] series, int column, double[] buffer)
    {
        const double Inflation = 2;
        double plain = Mad(Pool(series, column, buffer, BlockDifferences)) / Math.Sqrt(2);

        // The first rows of each series are enough to see whether a search for jumps is worth its time.
        Series[] starts = Array.ConvertAll(series, one => one.Slice(0, Math.Min(one.Length, 1 + (10_000 / series.Length))));
        double rough = Mad(Pool(starts, column, buffer, Differences)) / Math.Sqrt(2);
        double blockRows = series.Sum(one => (double)one.Length) / series.Sum(one => Math.Sqrt(one.Length));
        if (!IsUsable(rough) || plain < rough * Math.Max(Inflation, SharpJumps.LeastSdOfBlocks * Math.Sqrt(blockRows)))
            return plain;

        double rowToRow = Estimate(series, column, NoiseEstimator.Mad);
        double withoutJumps =
            Mad(Pool(series, column, buffer, values => BlockDifferences(SharpJumps.Remove(values, rowToRow)))) / Math.Sqrt(2);
        withoutJumps = Math.Max(withoutJumps, rowToRow);
        return plain > Inflation * withoutJumps ? withoutJumps : plain;
    }

    private static bool IsUsable(double sd) => sd >= 1e-300;

    /// <summary>Lets <paramref name="reduce"/> overwrite each series' values with fewer numbers, and joins those.</summary>
    private static Span<double> Pool(Series[] series, int column, double[] buffer, Func<Span<double>, int> reduce)
    {
        int count = 0;
        foreach (Series one in series)
            count += reduce(buffer.AsSpan(count, UsableCells.Copy(one, column, -Series.LargestValue, buffer.AsSpan(count))));
        return buffer.AsSpan(0, count);
    }

    [MethodImpl(Hot.Loop)]
    private static int Differences(Span<double> values)
    {
        for (int i = 1; i < values.Length; i++)
            values[i - 1] = values[i] - values[i - 1];
        return Math.Max(values.Length - 1, 0);
    }

    [MethodImpl(Hot.Loop)]
    private static int HallResiduals(Span<double> values)
    {
        int count = Math.Max(Differences(values) - 2, 0);
        for (int i = 0; i < count; i++)
            values[i] = Hall1 * values[i] + Hall2 * values[i + 1] + Hall3 * values[i + 2];
        return count;
    }

    /// <summary>Differences between the means of neighbouring blocks of sqrt n rows, scaled to the noise of one row.</summary>
    [MethodImpl(Hot.Loop)]
    private static int BlockDifferences(Span<double> values)
    {
        int size = Math.Max(1, (int)Math.Round(Math.Sqrt(values.Length))), blocks = values.Length / size;
        double origin = values.IsEmpty ? 0 : values[0];
        for (int block = 0; block < blocks; block++)
        {
            double sum = 0;
            foreach (double value in values.Slice(block * size, size))
                sum += value - origin;
            values[block] = sum / Math.Sqrt(size);
        }

        return Differences(values[..blocks]);
    }

    [MethodImpl(Hot.Loop)]
    private static double Mad(Span<double> values)
    {
        if (values.IsEmpty)
            return 0;
        double median = Selection.Median(values);
        foreach (ref double value in values)
            value = Math.Abs(value - median);
        return MadToSd * Selection.Median(values);
    }

    [MethodImpl(Hot.Loop)]
    private static double RootMeanSquare(Span<double> values)
    {
        double largest = 0, squares = 0;
        foreach (double value in values)
            largest = Branchless.Max(largest, Math.Abs(value));
        if (largest == 0)
            return 0;
        foreach (double value in values)
            squares += value / largest * (value / largest);
        return largest * Math.Sqrt(squares / values.Length);
    }
}
