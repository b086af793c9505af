using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>Clips spikes by the noise around them, so it needs no sigma and suits data whose spread changes.</summary>
internal static class Spikes
{
    /// <summary>A run of more odd values than this keeps its level.</summary>
    public const int HalfWindow = 3;

    /// <summary>A value is clipped to this many noise sds from the running median.</summary>
    private const double LimitInSds = 4;

    /// <summary>A value this many limits out says nothing of the level or the spread, so it becomes the median.</summary>
    private const double LimitsOfASpike = 1.5;

    /// <summary>Values that are commoner than this are the tail of the noise, so no more than this share is clipped.</summary>
    private const double MostClippedShare = 0.05;

    private const int BlockRows = 32;

    /// <summary>The largest steps of a block are left out of its noise, as they may be spikes or changes.</summary>
    private const int DroppedSteps = 4;

    /// <summary>The mean size of the other steps in Gaussian noise, in its sds.</summary>
    private const double MeanKeptStep = 0.9;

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
        if (values.Length < 4 * HalfWindow || !ClipInPlace(values))
            return null;

        // Several spikes in one block raise its limit, and are judged by the true noise only now.
        ClipInPlace(values);

        // The usable cells are spread out again from the back, so that none is overwritten before it has moved.
        ReadOnlySpan<double> cells = series.Column(column).Span, weights = series.Weights.Span;
        for (int row = cells.Length - 1, next = values.Length; row >= 0; row--)
            buffer[row] = UsableCells.Includes(cells[row], weights, row) ? buffer[--next] : cells[row];
        return buffer;
    }

    /// <summary>Returns whether there was a spike.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool ClipInPlace(Span<double> values)
    {
        double[] medians = RunningMedians(values);
        double[] sds = BlockSds(values);
        double leastSd = Math.Max(Selection.Median([.. sds]), Rounding(values));
        double leastLimit = Math.Max(LimitInSds * leastSd, CommonDistance(values, medians));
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

    /// <summary>The medians of seven values.</summary>
    /// <remarks>Neither the least nor the greatest of five can be the median of seven, so those are dropped in turn.</remarks>
    [MethodImpl(Hot.Loop)]
    private static double[] RunningMedians(ReadOnlySpan<double> values)
    {
        double[] medians = HugePages.Allocate<double>(values.Length);
        int lastStart = values.Length - 2 * HalfWindow - Lanes256.Count;
        for (int next = 0; next < lastStart + Lanes256.Count; next += Lanes256.Count)
        {
            ReadOnlySpan<double> window = values[Math.Min(next, lastStart)..];
            Lanes256 a = Lanes256.Load(in window[0]), b = Lanes256.Load(in window[1]), c = Lanes256.Load(in window[2]);
            Lanes256 d = Lanes256.Load(in window[3]), e = Lanes256.Load(in window[4]);
            DropExtremesOfFour(ref a, ref b, ref c, ref d);
            Order(ref a, ref e);
            Order(ref e, ref d);
            a = Lanes256.Load(in window[5]);
            DropExtremesOfFour(ref a, ref b, ref c, ref e);
            Order(ref b, ref c);
            Lanes256 median = Lanes256.Max(b, Lanes256.Min(c, Lanes256.Load(in window[6])));
            median.Store(ref medians[Math.Min(next, lastStart) + HalfWindow]);
        }

        for (int i = 0, last = values.Length - 1; i < HalfWindow; i++)
        {
            medians[i] = NearEnd(values[i], medians[HalfWindow], medians[2 * HalfWindow]);
            medians[last - i] = NearEnd(values[last - i], medians[last - HalfWindow], medians[last - 2 * HalfWindow]);
        }

        return medians;
    }

    /// <summary>A value near an end is no spike if the last two medians lead towards it (Tukey's end-point rule).</summary>
    private static double NearEnd(double value, double nearest, double further)
    {
        double continued = nearest + 2 * (nearest - further);
        return Math.Clamp(value, Math.Min(nearest, continued), Math.Max(nearest, continued));
    }

    /// <summary>Moves the least of four to the first, and the greatest to the last.</summary>
    [MethodImpl(Hot.Inline)]
    private static void DropExtremesOfFour(ref Lanes256 a, ref Lanes256 b, ref Lanes256 c, ref Lanes256 d)
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref a, ref c);
        Order(ref b, ref d);
    }

    [MethodImpl(Hot.Inline)]
    private static void Order(ref Lanes256 low, ref Lanes256 high) =>
        (low, high) = (Lanes256.Min(low, high), Lanes256.Max(low, high));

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

    /// <summary>The distance from the running median that only the share that may be clipped exceeds.</summary>
    private static double CommonDistance(ReadOnlySpan<double> values, double[] medians)
    {
        const int MostSampled = 2000;
        double[] distances = new double[Math.Min(values.Length, MostSampled)];
        for (int k = 0; k < distances.Length; k++)
        {
            int i = (int)((long)k * values.Length / distances.Length);
            distances[k] = Math.Abs(values[i] - medians[i]);
        }

        Array.Sort(distances);
        return distances[(int)((1 - MostClippedShare) * (distances.Length - 1))];
    }
}
