using GeomFpop.Engine.CopyNumber;

namespace GeomFpop.Engine.Tests.CopyNumber;

public class CopyNumberSampleTests
{
    private const int Rows = 600;
    private const double Offset = 0.35;

    private static readonly SegmenterOptions Preset = new() { Noise = NoiseEstimator.LongRun };

    private readonly Random random = new(1);

    [Fact]
    public void A_sample_is_centred_on_its_commonest_level_and_not_its_median()
    {
        double[] levels = [0, 0, 0, 0, 0.4, 0.4, 0.4, 0.8, 0.8];
        CopyNumberSample sample = Prepare([.. levels.Select(level => Autosome(_ => level))]);
        Assert.Equal(Offset, sample.Chromosomes[0].Shift, 0.02);
    }

    [Theory]
    [InlineData(100, 103, 2, "Neutral 100, focal Amplification 103, Neutral 300, Loss 600")]
    [InlineData(400, 408, -2, "Neutral 300, Loss 400, focal Deletion 408, Loss 600")]
    [InlineData(295, 300, 2, "Neutral 295, focal Amplification 300, Loss 600")]
    [InlineData(0, 6, 3, "focal Amplification 6, Neutral 300, Loss 600")]
    [InlineData(100, 102, 3, "Neutral 300, Loss 600")]
    [InlineData(100, 140, 0.8, "Neutral 100, Gain 140, Neutral 300, Loss 600")]
    [InlineData(585, 600, 0.3, "Neutral 300, Loss 585, Gain 600")]
    [InlineData(100, 110, -25, "Neutral 100, focal Deletion 110, Neutral 300, Loss 600")]
    [InlineData(0, 10, -25, "Neutral 300, Loss 600")]
    public void Short_events_are_found_beside_the_broad_changes(int from, int to, double level, string expected) =>
        Assert.Equal(expected, Calls(Autosome(row => row >= from && row < to ? level : row < 300 ? 0 : -0.7)));

    [Theory]
    [InlineData(0.75)]
    [InlineData(1.0)]
    public void Loss_of_heterozygosity_is_called_at_any_purity(double major) =>
        Assert.Matches(@"^Neutral (29\d|30\d), Loh 600$", Calls(Autosome(_ => 0, row => row < 300 ? 0.5 : major)));

    [Fact]
    public void A_single_X_is_neutral_and_its_own_events_are_called()
    {
        Chromosome x = Autosome(row => row < 450 ? -1 : -0.3, _ => 1) with { IsSex = true };
        Assert.Equal("Neutral 450, Gain 600", Calls(x));
    }

    [Theory]
    [InlineData(0, 0.5, -0.7, 0.8, "Neutral 200, Loss 600")]
    [InlineData(-1, 1, -0.3, 1, "Neutral 200, Gain 600")]
    [InlineData(2.5, 1, 2.5, 1, "Amplification 600")]
    public void The_larger_part_of_an_X_may_be_the_one_that_changed(
        double first, double majorOfFirst, double rest, double majorOfRest, string expected)
    {
        Chromosome x = Autosome(row => row < 200 ? first : rest, row => row < 200 ? majorOfFirst : majorOfRest);
        Assert.Equal(expected, Calls(x with { IsSex = true }));
    }

    [Theory]
    [InlineData(-1, "Neutral 500, Amplification 600")]
    [InlineData(-6, " 500,  600")]
    public void A_Y_is_called_unless_it_has_only_stray_reads(double level, string expected) =>
        Assert.Equal(expected, Calls(Autosome(row => row < 500 ? level : level + 2) with { IsSex = true, IsY = true }));

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void A_commonest_level_with_unequal_alleles_is_noticed(int trisomies, bool expected)
    {
        Chromosome[] chromosomes =
            [.. Enumerable.Range(0, 5).Select(i => i < trisomies ? Autosome(_ => 0.5, _ => 0.67) : Autosome(_ => 0, _ => 0.5))];
        Assert.Equal(expected, Prepare(chromosomes).CentreIsImbalanced);
    }

    [Fact]
    public void A_gap_cuts_broad_and_focal_segments_alike() => Assert.Equal(
        "Neutral 100, focal Amplification 104, focal Amplification 108, Neutral 300, Neutral 600",
        Calls(Autosome(row => row is >= 100 and < 108 ? 2 : 0) with { RequiredChanges = [104, 300] }));

    [Fact]
    public void The_segments_cover_every_row_whatever_is_missing()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var draws = new Random(seed);
            double[] levels = [0, 0, 0, 2, -25, double.NaN, -3];
            double level = 0;
            double[] values = [.. Enumerable.Range(0, draws.Next(1, 120)).Select(_ =>
                (level = draws.Next(6) == 0 ? levels[draws.Next(levels.Length)] : level) + (0.1 * draws.NextDouble()))];
            double[] frequencies = Array.ConvertAll(values, _ => draws.Next(3) == 0 ? double.NaN : draws.NextDouble());
            Series series = seed % 2 == 0 ? Series.FromColumns(values) : Series.FromColumns(values, frequencies);
            var chromosome = new Chromosome(series, IsSex: seed % 5 == 0, [draws.Next(values.Length)]);

            List<CalledSegment> segments = Solve(Prepare([chromosome]), chromosome);

            Assert.Equal([0, .. segments.Select(one => one.To)], [.. segments.Select(one => one.From), values.Length]);
            Assert.All(segments, one => Assert.True(one.To > one.From, $"seed {seed}"));
        }
    }

    private static CopyNumberSample Prepare(Chromosome[] chromosomes) => new(chromosomes, Preset, clipsOutliers: true);

    private static List<CalledSegment> Solve(CopyNumberSample sample, Chromosome first)
    {
        CalledChromosome called = sample.Chromosomes[0];
        PreparedSeries prepared =
            Segmenter.Prepare(called.Broad, sample.Options with { RequiredChanges = first.RequiredChanges });
        Segmentation broad = prepared.Segment(CopyNumberSample.Resolve(new(2, PenaltyUnit.Bic)));
        return called.Combine(called.Placer.Place(broad, prepared));
    }

    /// <summary>Describes a chromosome's segments, in a sample whose other chromosomes are neutral.</summary>
    private string Calls(Chromosome chromosome)
    {
        Func<int, double>? balanced = chromosome.Series.ColumnCount > 1 ? _ => 0.5 : null;
        CopyNumberSample sample = Prepare([chromosome, Autosome(_ => 0, balanced), Autosome(_ => 0, balanced)]);
        return string.Join(", ", Solve(sample, chromosome).Select(segment => (segment.Broad is null ? "focal " : "")
            + new CallThresholds().Classify(segment.Level - sample.Chromosomes[0].Baseline, segment.Imbalance)
            + $" {segment.To}"));
    }

    /// <summary>Every second marker is heterozygous.</summary>
    private Chromosome Autosome(Func<int, double> level, Func<int, double>? major = null)
    {
        double[] logRatios = [.. Enumerable.Range(0, Rows).Select(row => Offset + level(row) + Noise(0.1))];
        if (major is null)
            return new(Series.FromColumns(logRatios), IsSex: false, []);
        double[] frequencies = [.. Enumerable.Range(0, Rows).Select(row => (row % 2 == 0 ? major(row) : 1) + Noise(0.02))];
        frequencies = Array.ConvertAll(frequencies, value => Math.Clamp(random.Next(2) == 0 ? value : 1 - value, 0, 1));
        return new(Series.FromColumns(logRatios, frequencies), IsSex: false, []);
    }

    private double Noise(double sd) => sd * 2 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);
}
