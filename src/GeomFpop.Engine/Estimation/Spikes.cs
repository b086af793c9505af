using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>Clips spikes by the noise around them, so it needs no sigma and suits data whose spread changes.</summary>
internal static class Spikes
{
    /// <summary>A run of more odd values than this keeps its level.</summary>
    public const int HalfWindow = RunningMedian.HalfWindow;

    /// <summary>A value is clipped to this many noise sds from the running median.</summary>
    private const double LimitInSds = 4;

    /// <summary>A value this many limits out says nothing of the level or the spread, so it becomes the median.</summary>
    private const double LimitsOfASpike = 1.5;

    /// <summary>Values that are commoner than this are the tail of the noise, so a pass clips no more than this share.</summary>
    private const double MostClippedShare = 0.05;

    /// <summary>Spikes in this share of the rows come in runs by chance, which a median of seven would keep.</summary>
    private const double CommonShare = 0.03;

    /// <summary>Odd values in more of the rows than this are no spikes, but a second usual value.</summary>
    private const double LargestShare = 0.15;

    /// <summary>The wide median is that of seven running medians which lie this far apart.</summary>
    private const int WideStride = 3;

    private const int BlockRows = 32;

    /// <summary>The largest steps of a block are left out of its noise, as they may be spikes or changes.</summary>
    private const int DroppedSteps = 4;

    /// <summary>The mean size of the other steps in Gaussian noise, in its sds.</summary>
    private const double MeanKeptStep = 0.9;

    /// <summary>The median size of all steps in Gaussian noise, in its sds.</summary>
    private const double MedianStep = 0.954;

    /// <summary>The series with its spikes clipped. If it has none, this is the same object.</summary>
    /// <remarks>Noise passes the limit now and then, so a column without any value far beyond it stays as it is.</remarks>
    public static Series Clip(Series series)
    {
        double[]?[] clipped = [.. Enumerable.Range(0, series.ColumnCount).Select(column => Clip(series, column))];
        return Array.TrueForAll(clipped, column => column is null)
            ? series
            : series.WithColumns(clipped.Select((column, k) => column is null ? series.Column(k) : column));
    }

    /// <summary>Half the least step of a column in which neighbours are often equal, and otherwise 0.</summary>
    [MethodImpl(Hot.Loop)]
    public static double Rounding(ReadOnlySpan<double> values)
    {
        double least = double.PositiveInfinity;
        int ties = 0;
        for (int i = 1; i < values.Length; i++)
        {
            double step = Math.Abs(values[i] - values[i - 1]);
            ties += step == 0 ? 1 : 0;
            least = Branchless.Min(least, step > 0 ? step : least);
        }

        return 4L * ties > values.Length && double.IsFinite(least) ? least / 2 : 0;
    }

    private static double[]? Clip(Series series, int column)
    {
        double[] buffer = UsableCells.Buffer([series]);
        Span<double> values = buffer.AsSpan(0, UsableCells.Copy(series, column, -Series.LargestValue, buffer));
        if (values.Length < 4 * HalfWindow)
            return null;
        double[] medians = RunningMedian.Of(values, stride: 1);
        if (!ReplaceCommonSpikes(values, medians) && !ClipInPlace(values, medians))
            return null;

        // Several spikes in one block raise its limit, and are judged by the true noise only now.
        ClipInPlace(values, RunningMedian.Of(values, stride: 1));

        // The usable cells are spread out again from the back, so that none is overwritten before it has moved.
        ReadOnlySpan<double> cells = series.Column(column).Span, weights = series.Weights.Span;
        for (int row = cells.Length - 1, next = values.Length; row >= 0; row--)
            buffer[row] = UsableCells.Includes(cells[row], weights, row) ? buffer[--next] : cells[row];
        return buffer;
    }

    /// <summary>If spikes are common all along the column, replaces them by a wider median. Returns whether they are.</summary>
    /// <remarks>Where neighbours are often equal, as on dry days, the usual step says nothing of what is a spike.</remarks>
    [MethodImpl(Hot.Loop)]
    private static bool ReplaceCommonSpikes(Span<double> values, double[] medians)
    {
        double limit = LimitsOfASpike * LimitInSds * DistanceOfShare(values[1..], values, share: 0.5) / MedianStep;
        double[] counts = new double[values.Length / BlockRows];
        for (int i = 0; i < counts.Length * BlockRows; i++)
            counts[i / BlockRows] += Math.Abs(values[i] - medians[i]) > limit ? 1 : 0;
        double share = counts.Sum() / values.Length;
        if (counts.Length < 2 || share is < CommonShare or > LargestShare || Selection.Median(counts) < 1 || Rounding(values) > 0)
            return false;
        double[] wide = RunningMedian.Of(medians, WideStride);
        for (int i = 0; i < values.Length; i++)
            values[i] = Math.Abs(values[i] - wide[i]) > limit ? wide[i] : values[i];
        return true;
    }

    /// <summary>Returns whether there was a spike.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool ClipInPlace(Span<double> values, double[] medians)
    {
        double[] sds = BlockSds(values);
        double leastSd = Math.Max(Selection.Median([.. sds]), Rounding(values));
        double leastLimit = Math.Max(LimitInSds * leastSd, DistanceOfShare(values, medians, MostClippedShare));
        bool hasSpike = false;
        for (int i = 0; i < values.Length && leastLimit > 0; i++)
        {
            double limit = Branchless.Max(leastLimit, LimitInSds * sds[Math.Min(i / BlockRows, sds.Length - 1)]);
            double distance = values[i] - medians[i];
            if (Math.Abs(distance) <= limit)
                continue;
            bool isSpike = Math.Abs(distance) > LimitsOfASpike * limit;
            hasSpike |= isSpike;
            values[i] = medians[i] + (isSpike ? 0 : Math.CopySign(limit, distance));
        }

        return hasSpike;
    }

    /// <summary>The noise sd in each block, from its steps. The last block takes the rows that are left over.</summary>
    [MethodImpl(Hot.Loop)]
    private static double[] BlockSds(ReadOnlySpan<double> values)
    {
        double[] sds = new double[Math.Max(1, values.Length / BlockRows)];
        for (int block = 0; block < sds.Length; block++)
        {
            int start = block * BlockRows, end = block == sds.Length - 1 ? values.Length : start + BlockRows;
            double first = 0, second = 0, third = 0, fourth = 0, sum = 0;
            for (int i = start + 1; i < end; i++)
            {
                // A step sinks through the four largest so far, and whichever falls out below them is kept.
                double step = Math.Abs(values[i] - values[i - 1]);
                (first, step) = (Branchless.Max(first, step), Branchless.Min(first, step));
                (second, step) = (Branchless.Max(second, step), Branchless.Min(second, step));
                (third, step) = (Branchless.Max(third, step), Branchless.Min(third, step));
                (fourth, step) = (Branchless.Max(fourth, step), Branchless.Min(fourth, step));
                sum += step;
            }

            sds[block] = sum / (end - start - 1 - DroppedSteps) / MeanKeptStep;
        }

        return sds;
    }

    /// <summary>The distance between the values and some others that only a share of the rows exceeds.</summary>
    private static double DistanceOfShare(ReadOnlySpan<double> values, ReadOnlySpan<double> others, double share)
    {
        const int MostSampled = 2000;
        double[] distances = new double[Math.Min(values.Length, MostSampled)];
        for (int k = 0; k < distances.Length; k++)
        {
            int i = (int)((long)k * values.Length / distances.Length);
            distances[k] = Math.Abs(values[i] - others[i]);
        }

        Array.Sort(distances);
        return distances[(int)((1 - share) * (distances.Length - 1))];
    }
}
