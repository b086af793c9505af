using GeomFpop.Engine.Estimation;

namespace GeomFpop.Engine.CopyNumber;

/// <summary>One chromosome as it was read.</summary>
/// <param name="Series">Log ratios, and perhaps B-allele frequencies as a second column.</param>
/// <param name="IsSex">Whether it is X or Y.</param>
/// <param name="RequiredChanges">See <see cref="SegmenterOptions.RequiredChanges"/>.</param>
internal sealed record Chromosome(Series Series, bool IsSex, IReadOnlyList<int> RequiredChanges)
{
    public bool IsY { get; init; }
}

/// <summary>Prepares the chromosomes of one sample for calling copy number. docs/copy-number.md describes the method.</summary>
/// <remarks>
/// The focal events are found first, and set aside. What is left is searched exactly for broad changes, by the caller and under
/// any penalty. <see cref="ChangePlacer"/> adjusts their places, and <see cref="CalledChromosome.Combine"/> puts the events
/// back. The centre comes from a search at a fixed penalty, so that it is the same throughout a sweep.
/// </remarks>
internal sealed class CopyNumberSample
{
    private static readonly Penalty PenaltyOfCentre = new(4, PenaltyUnit.LogN);

    /// <param name="chromosomes">The sample. All have the same number of columns.</param>
    /// <param name="options">The options of the broad search. A given sigma is that of the log ratios.</param>
    /// <param name="clipsOutliers">Whether the broad search gets clipped values. Focal events are always sought in those.</param>
    /// <param name="token">Stops the work.</param>
    /// <exception cref="SeriesException">A value is out of range.</exception>
    public CopyNumberSample(
        IReadOnlyList<Chromosome> chromosomes, SegmenterOptions options, bool clipsOutliers, CancellationToken token = default)
    {
        Series[] withReads = [.. chromosomes.Select(one => EmptyBins.Remove(one.Series))];
        double sd = Noise.Estimate(withReads, column: 0, NoiseEstimator.Mad);
        Series[] clipped = Array.ConvertAll(withReads, one => Clip(one, sd));
        token.ThrowIfCancellationRequested();
        List<FocalEvent>[] events = FocalEvents.Of(clipped, sd);
        token.ThrowIfCancellationRequested();
        double[][]? majors = chromosomes[0].Series.ColumnCount > 1 ? MajorFrequencies(chromosomes) : null;
        Series[] broad = [.. (clipsOutliers ? clipped : withReads).Select((one, i) => Without(events[i], one, majors?[i]))];
        Options = Calibrate(broad, options, sd);

        SegmenterOptions ofCentre = Options with { Penalty = PenaltyOfCentre, Confidence = null };
        Segmentation[] fits =
        [
            .. chromosomes.Select((one, i) =>
                Segmenter.Segment(broad[i], ofCentre with { RequiredChanges = one.RequiredChanges }, token: token)),
        ];
        Segmentation[] autosomes = [.. fits.Where((_, i) => !chromosomes[i].IsSex)];
        double shift = CommonestLevel.Of(autosomes.SelectMany(fit => fit.Segments))
            ?? CommonestLevel.Of(fits.SelectMany(fit => fit.Segments)) ?? 0;
        double balanced = AlleleBalance.BalancedFrequency(autosomes.Length > 0 ? autosomes : fits);
        CentreIsImbalanced = AlleleBalance.IsImbalancedAt(shift, autosomes, balanced);
        Chromosomes = [.. chromosomes.Select(Finish)];

        CalledChromosome Finish(Chromosome chromosome, int i)
        {
            List<FocalEvent> all = EmptyBins.AddRuns(events[i], chromosome.Series.Column(0).Span, shift);

            // A single X has no second allele to lose.
            bool hasOneCopy = chromosome.IsSex && !(AlleleBalance.BalancedFrequency([fits[i]]) < AlleleBalance.MostBalanced);
            return new(broad[i], SplitAt(chromosome.RequiredChanges, all), HasValues(chromosome.Series, broad[i], all))
            {
                Placer = ChangePlacer.For(sd, longRun: Options.Sigma[0]),
                Shift = shift,
                Baseline = chromosome.IsSex ? SexBaseline.Of(fits[i], shift, chromosome.IsY) : 0,
                Balanced = hasOneCopy ? double.NaN : balanced,
            };
        }
    }

    /// <summary>The options of the broad search, with the sample's noise filled in.</summary>
    public SegmenterOptions Options { get; }

    public CalledChromosome[] Chromosomes { get; }

    /// <summary>Whether the commonest level mostly has unequal alleles, and so is probably not the normal two copies.</summary>
    public bool CentreIsImbalanced { get; }

    /// <summary>
    /// In calling, bic is 3 ln n, with or without allele frequencies. A change of the log ratio alone must not cost more because
    /// there is a second column, and short events no longer need a low penalty.
    /// </summary>
    public static Penalty Resolve(Penalty penalty) =>
        penalty.Unit == PenaltyUnit.Bic ? new(Math.Min(3 * penalty.Multiple, 1e100), PenaltyUnit.LogN) : penalty;

    private static Series Clip(Series series, double sd) =>
        Outliers.Clip(series, [sd], SampleCalibration.ClipThreshold, SampleCalibration.ClipHalfWindow);

    /// <summary>A stray homozygous marker is a far outlier among the heterozygous ones, so these are always clipped.</summary>
    private static double[][] MajorFrequencies(IReadOnlyList<Chromosome> chromosomes)
    {
        double share = AlleleBalance.Heterozygosity(chromosomes.Where(one => !one.IsSex).Select(one => one.Series.Column(1)));
        Series[] majors =
            [.. chromosomes.Select(one => Series.FromColumns(AlleleBalance.MajorFrequencies(one.Series.Column(1).Span, share)))];
        double sd = Noise.Estimate(majors, column: 0, NoiseEstimator.Mad);
        return Array.ConvertAll(majors, one => Clip(one, sd).Column(0).ToArray());
    }

    private static Series Without(List<FocalEvent> events, Series logRatios, double[]? majors)
    {
        double[] values = logRatios.Column(0).ToArray();
        foreach (FocalEvent one in events)
        {
            values.AsSpan(one.From..one.To).Fill(double.NaN);
            majors?.AsSpan(one.From..one.To).Fill(double.NaN);
        }

        return logRatios.WithColumns(majors is null ? [values] : [values, majors]);
    }

    private static SegmenterOptions Calibrate(Series[] broad, SegmenterOptions options, double rowToRow)
    {
        // A few blocks can put the long-run sd below the noise itself.
        double sd = options.Sigma is [double given, ..] ? given : Math.Max(Noise.Estimate(broad, 0, options.Noise), rowToRow);
        if (broad[0].ColumnCount == 1)
            return Segmenter.Calibrate(broad, options with { Sigma = [sd] });
        double ofAlleles = options.Sigma is [_, double second]
            ? second
            : Math.Max(Noise.Estimate(broad, 1, options.Noise), Noise.Estimate(broad, 1, NoiseEstimator.Mad));
        return Segmenter.Calibrate(broad, options with { Sigma = [sd, ofAlleles] });
    }

    private static List<FocalEvent> SplitAt(IReadOnlyList<int> changes, List<FocalEvent> events) =>
    [
        .. from one in events
           let edges = (int[])[one.From, .. changes.Where(change => change > one.From && change < one.To), one.To]
           from part in edges.Zip(edges.Skip(1))
           select one with { From = part.First, To = part.Second },
    ];

    /// <summary>The rows that the broad search uses, and those of the events that were read with a value.</summary>
    private static bool[] HasValues(Series read, Series broad, List<FocalEvent> events)
    {
        bool[] hasValue = new bool[broad.Length];
        ReadOnlySpan<double> logRatios = broad.Column(0).Span;
        ReadOnlySpan<double> majors = broad.Column(broad.ColumnCount - 1).Span;
        for (int row = 0; row < hasValue.Length; row++)
            hasValue[row] = !double.IsNaN(logRatios[row]) || !double.IsNaN(majors[row]);
        foreach (FocalEvent one in events)
        {
            for (int row = one.From; row < one.To; row++)
                hasValue[row] = !double.IsNaN(read.Column(0).Span[row]);
        }

        return hasValue;
    }
}
