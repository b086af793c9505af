using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine.CopyNumber;

/// <summary>A short run of rows that stands out from both its sides.</summary>
/// <param name="From">Its first row.</param>
/// <param name="To">The row after its last.</param>
/// <param name="Level">Its mean log ratio.</param>
internal readonly record struct FocalEvent(int From, int To, double Level);

/// <summary>Finds the focal events of one chromosome: the short segments in what a running median leaves.</summary>
/// <remarks>
/// A penalty that is high enough for waves hides short events, however tall. So they are searched for apart, at the noise
/// from row to row, and each is then tested against the waves.
/// </remarks>
internal sealed class FocalEvents
{
    /// <summary>Clipping flattens anything shorter, and two outliers often lie side by side.</summary>
    public const int MinRows = 3;

    private const int HalfWindow = 25;

    /// <summary>On a dense chromosome, an event may have this share of the rows. The median then takes every few rows.</summary>
    private const double MaxShare = 0.02;

    /// <summary>
    /// An event lies this many standard errors from its sides. The noise has outliers and the waves do not, so it needs more.
    /// </summary>
    private const double ErrorsOfNoise = 6, ErrorsOfWaves = 4;

    /// <summary>It also lies this many noise sds from them, and this far as a log ratio.</summary>
    private const double LeastSds = 2.5, LeastLogRatio = 0.3;

    private const int AlwaysShortRows = 10;

    /// <summary>A log ratio this far from its sides is more than one copy of a diploid sample.</summary>
    private const double Tall = 1;

    /// <summary>A log ratio this far from its sides is rare in a cluster of outliers, and needs less evidence.</summary>
    private const double BeyondOutliers = 0.7;

    private const int MinRowsForOwnNoise = 500;

    /// <summary>Waves are measured on the means of this many rows, which is the length of a typical event.</summary>
    private const int RowsOfRun = 6;

    /// <summary>The chromosome's rows that have a value. The other arrays hold only those.</summary>
    private readonly RowMask mask;
    private readonly double[] values;
    private readonly double[] weights;
    private readonly double[] residuals;
    private readonly int maxRows;

    private FocalEvents(Series clipped)
    {
        mask = new RowMask(clipped);
        values = mask.Pick(clipped.Column(0).Span).ToArray();
        weights = clipped.Weights.IsEmpty ? [] : mask.Pick(clipped.Weights.Span).ToArray();

        // The noise sd is that of a typical row, so such a row gets a weight of 1.
        double meanWeight = weights.Length == 0 ? 1 : weights.Average();
        foreach (ref double weight in weights.AsSpan())
            weight /= meanWeight;
        int stride = Math.Max(1, (int)(MaxShare * values.Length / HalfWindow));
        maxRows = Math.Min(stride * HalfWindow, (values.Length - 1) / 2);
        residuals = LessRunningMedian(values, stride);
    }

    /// <summary>The events of each chromosome of a sample.</summary>
    /// <param name="clipped">The log ratios, without their lone outliers.</param>
    /// <param name="sd">The noise from row to row.</param>
    public static List<FocalEvent>[] Of(Series[] clipped, double sd)
    {
        FocalEvents[] chromosomes = Array.ConvertAll(clipped, one => new FocalEvents(one));
        List<double> sizes = [];
        foreach (FocalEvents one in chromosomes)
        {
            for (int start = 0; start + RowsOfRun <= one.residuals.Length; start += RowsOfRun)
                sizes.Add(Math.Abs(Mean(one.residuals, start, start + RowsOfRun)));
        }

        double sdOfRuns = sizes.Count == 0 ? 0 : Noise.MadToSd * Selection.Median(CollectionsMarshal.AsSpan(sizes));
        double waves = Math.Sqrt(Math.Max(0, (sdOfRuns * sdOfRuns) - (sd * sd / RowsOfRun)));
        return Array.ConvertAll(chromosomes, one => one.Find(sd, waves).ConvertAll(one.InOwnRows));
    }

    private FocalEvent InOwnRows(FocalEvent found) =>
        found with { From = mask.RowNumber(found.From), To = mask.RowNumber(found.To - 1) + 1 };

    /// <param name="sd">The noise from row to row.</param>
    /// <param name="waves">The sd of the part of the noise that does not average out over an event.</param>
    private List<FocalEvent> Find(double sd, double waves)
    {
        // A male's X has half the signal, and so more noise than the rest of the sample.
        if (values.Length >= MinRowsForOwnNoise)
            sd = Math.Max(sd, Noise.Estimate([Series.FromColumns(values)], column: 0, NoiseEstimator.Mad));
        double leastHeight = Math.Max(LeastSds * sd, LeastLogRatio);

        // The running median leans towards an event, so a candidate needs less than the full height.
        double leastResidual = 0.8 * leastHeight;
        if (maxRows < MinRows || !HasTallRun(leastResidual))
            return [];
        Series series = Series.FromColumns(residuals);
        Segmentation fit = Segmenter.Segment(
            weights.Length == 0 ? series : series.WithWeights(weights), new() { Sigma = [sd], MinLength = MinRows });

        List<FocalEvent> candidates = [];
        foreach (Segment segment in fit.Segments)
        {
            if (Math.Abs(segment.Means[0]) < leastResidual)
                continue;
            (int from, int to) = (segment.Rows.Start.Value, segment.Rows.End.Value);

            // Noise may cut a tall event in two. The parts stay apart only if they differ as an event does from its sides.
            if (candidates is [.., var last] && last.To == from && Math.Abs(Mean(values, from, to) - last.Level) < Least(MinRows))
            {
                from = last.From;
                candidates.RemoveAt(candidates.Count - 1);
            }

            candidates.Add(new(from, to, Mean(values, from, to)));
        }

        bool[] isInCandidate = new bool[values.Length];
        candidates.ForEach(one => isInCandidate.AsSpan(one.From..one.To).Fill(true));
        return candidates.FindAll(one =>
            Height(one, isInCandidate) is double height && IsPlain(one.To - one.From, height) && IsShort(one, height));

        bool IsPlain(int rows, double height) => height >= Least(rows) * (height >= BeyondOutliers ? 0.85 : 1.1);

        double Least(int rows) =>
            Math.Max(leastHeight, double.Hypot(ErrorsOfNoise * sd / Math.Sqrt(rows), ErrorsOfWaves * waves));
    }

    /// <summary>Near either end the window keeps its size, so it is no longer centred.</summary>
    [MethodImpl(Hot.Loop)]
    private static double[] LessRunningMedian(double[] values, int stride)
    {
        double[] residuals = new double[values.Length];
        int picks = (values.Length + stride - 1) / stride;
        Span<double> window = stackalloc double[Math.Min(picks, (2 * HalfWindow) + 1)];
        for (int i = 0; i < window.Length; i++)
            window[i] = values[i * stride];
        window.Sort();
        for (int pick = 0; pick < picks; pick++)
        {
            if (pick > HalfWindow && pick + HalfWindow < picks)
                Replace(window, values[(pick - HalfWindow - 1) * stride], values[(pick + HalfWindow) * stride]);
            for (int row = pick * stride; row < Math.Min(values.Length, (pick + 1L) * stride); row++)
                residuals[row] = values[row] - window[window.Length / 2];
        }

        return residuals;
    }

    /// <summary>Replaces one value of a sorted window, and keeps it sorted.</summary>
    [MethodImpl(Hot.Inline)]
    private static void Replace(Span<double> window, double old, double next)
    {
        int at = window.IndexOf(old);
        for (; at + 1 < window.Length && window[at + 1] < next; at++)
            window[at] = window[at + 1];
        for (; at > 0 && window[at - 1] > next; at--)
            window[at] = window[at - 1];
        window[at] = next;
    }

    private static double Mean(double[] cells, int from, int to)
    {
        double sum = 0;
        for (int row = from; row < to; row++)
            sum += cells[row];
        return sum / (to - from);
    }

    /// <summary>Whether any three rows have a mean this far from 0. A chromosome without them needs no search.</summary>
    [MethodImpl(Hot.Loop)]
    private bool HasTallRun(double height)
    {
        for (int row = MinRows - 1; row < residuals.Length; row++)
        {
            if (Math.Abs(residuals[row] + residuals[row - 1] + residuals[row - 2]) >= MinRows * height)
                return true;
        }

        return false;
    }

    /// <summary>
    /// A single copy gained or lost is focal only inside the chromosome and over a small share of it. On a sparse array, twenty
    /// probes are a good part of an arm.
    /// </summary>
    private bool IsShort(FocalEvent candidate, double height)
    {
        int rows = candidate.To - candidate.From;
        bool isInside = candidate.From >= MinRows && candidate.To + MinRows <= values.Length;
        return rows <= maxRows && (height >= Tall || (isInside && rows <= Math.Max(AlwaysShortRows, MaxShare * values.Length)));
    }

    /// <summary>How far an event lies from the nearer of its sides, or 0 if it lies between them.</summary>
    private double Height(FocalEvent candidate, bool[] isInCandidate)
    {
        // One outlier can lift the mean of a few rows, but not their median.
        double median = Selection.Median(values.AsSpan(candidate.From..candidate.To).ToArray());
        double[] sides = [Side(candidate.From - 1, -1, isInCandidate), Side(candidate.To, 1, isInCandidate)];
        double[] heights = [.. sides.Where(double.IsFinite).Select(side => median - side)];
        return heights.Length == 0 ? 0 : Math.Max(0, Math.Max(heights.Min(), -heights.Max()));
    }

    /// <summary>The median of the nearest rows in one direction that are in no candidate, or NaN if there are too few.</summary>
    private double Side(int row, int step, bool[] isInCandidate)
    {
        Span<double> side = stackalloc double[HalfWindow];
        int count = 0;
        for (; row >= 0 && row < values.Length && count < side.Length; row += step)
        {
            if (!isInCandidate[row])
                side[count++] = values[row];
        }

        return count < MinRows ? double.NaN : Selection.Median(side[..count]);
    }
}
