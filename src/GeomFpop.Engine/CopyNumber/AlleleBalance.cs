namespace GeomFpop.Engine.CopyNumber;

/// <summary>
/// Turns B-allele frequencies into a signal with a mean: the frequency of the commoner allele, where there are two.
/// </summary>
internal static class AlleleBalance
{
    /// <summary>Even shallow reads put the balanced parts no higher. Above it, the whole sample has lost an allele.</summary>
    public const double MostBalanced = 0.63;

    /// <summary>A marker is heterozygous if its commoner allele has less than this share.</summary>
    private const double Heterozygous = 0.9;

    /// <summary>Below this share, it is so whatever the noise.</summary>
    private const double PlainlyHeterozygous = 0.8;

    /// <summary>
    /// Minus the log of the chance that a run of markers lacks heterozygous ones, if they were independent. They are inherited in
    /// blocks, so this is far beyond the usual levels: it is 140 markers where three in ten are heterozygous.
    /// </summary>
    private const double EvidenceOfRun = 50;

    /// <summary>The share of a sample's markers that are plainly heterozygous.</summary>
    public static double Heterozygosity(IEnumerable<ReadOnlyMemory<double>> chromosomes)
    {
        long markers = 0;
        long heterozygous = 0;
        foreach (ReadOnlyMemory<double> chromosome in chromosomes)
        {
            foreach (double frequency in chromosome.Span)
            {
                markers += double.IsNaN(frequency) ? 0 : 1;
                heterozygous += Major(frequency) < PlainlyHeterozygous ? 1 : 0;
            }
        }

        return markers == 0 ? 0 : (double)heterozygous / markers;
    }

    /// <summary>The commoner allele's frequency at each heterozygous marker, and NaN at the others.</summary>
    /// <remarks>
    /// In a pure sample, markers that have lost an allele look homozygous. So in a long run that lacks heterozygous markers,
    /// all the markers count.
    /// </remarks>
    public static double[] MajorFrequencies(ReadOnlySpan<double> frequencies, double heterozygosity)
    {
        double[] major = new double[frequencies.Length];
        double leastRun = heterozygosity > 0 ? EvidenceOfRun / -Math.Log(1 - Math.Min(heterozygosity, 0.9)) : double.MaxValue;
        int runStart = 0;
        int markers = 0;
        int kept = 0;
        for (int row = 0; row <= major.Length; row++)
        {
            double frequency = row < major.Length ? Major(frequencies[row]) : 0;
            if (row < major.Length)
                major[row] = frequency < Heterozygous ? frequency : double.NaN;
            if (!(frequency < PlainlyHeterozygous))
            {
                markers += double.IsNaN(frequency) ? 0 : 1;
                kept += frequency < Heterozygous ? 1 : 0;
                continue;
            }

            if (markers >= leastRun && 3 * kept < heterozygosity * markers)
            {
                for (int inRun = runStart; inRun < row; inRun++)
                    major[inRun] = Major(frequencies[inRun]);
            }

            runStart = row + 1;
            markers = 0;
            kept = 0;
        }

        return major;
    }

    /// <summary>
    /// Noise alone puts the commoner allele above a half. The lowest quarter of some fits' second column shows by how much. It is
    /// NaN if they have none.
    /// </summary>
    public static double BalancedFrequency(Segmentation[] fits)
    {
        Segment[] segments =
            [.. fits.SelectMany(fit => fit.Segments).Where(one => one.Means is [_, >= 0]).OrderBy(one => one.Means[1])];
        double rowsLeft = segments.Sum(one => (double)one.Count) / 4;
        foreach (Segment segment in segments)
        {
            rowsLeft -= segment.Count;
            if (rowsLeft <= 0)
                return Math.Min(segment.Means[1], MostBalanced);
        }

        return double.NaN;
    }

    /// <summary>Whether most rows near a level would be called as loss of heterozygosity.</summary>
    public static bool IsImbalancedAt(double level, Segmentation[] fits, double balanced) => fits
        .SelectMany(fit => fit.Segments)
        .Where(one => one.Means is [_, >= 0] && Math.Abs(one.Means[0] - level) <= CommonestLevel.Reach)
        .Sum(one => (one.Means[1] - balanced >= new CallThresholds().Loh ? 1.0 : -1.0) * one.Count) > 0;

    private static double Major(double frequency) => 0.5 + Math.Abs(frequency - 0.5);
}
