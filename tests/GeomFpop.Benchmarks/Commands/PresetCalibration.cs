using GeomFpop.Engine;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Benchmarks.Commands;

/// <summary>Scores the candidates for <c>--preset copy-number</c> on simulated cohorts, whose true changes are known.</summary>
internal static class PresetCalibration
{
    private const int SamplesOfEachKind = 10;

    private static readonly double[] Multiples = [1, 1.5, 2, 2.5, 3, 4, 6, 8, 12, 16, 24];

    /// <summary>The cohorts range from sparse to dense arrays, and from clean to poor ones.</summary>
    private static IEnumerable<Cohort> Cohorts =>
        (from probes in (int[])[2_500, 10_000, 40_000]
         from waves in (double[])[0, 0.25, 0.5, 1]
         from outliers in (double[])[0, 0.01, 0.03]
         select new Cohort { Samples = SamplesOfEachKind, Probes = probes, Waves = waves, Outliers = outliers })
        .Select((cohort, i) => cohort with { Seed = 100 + i });

    /// <summary>Prints each candidate's label errors, in percent, under each multiple of <c>bic</c>.</summary>
    public static int Run()
    {
        SimulatedChromosome[][] profiles =
            [.. Cohorts.SelectMany(cohort => Enumerable.Range(0, cohort.Samples).Select(i => cohort.Profile(i).ToArray()))];
        int labels = profiles.Sum(profile => profile.Sum(chromosome => chromosome.Labels().Count()));
        Console.WriteLine($"{profiles.Length} profiles, {labels:N0} labels\n");
        Console.WriteLine($"| Noise | Outliers | {string.Join(" | ", Multiples.Select(multiple => $"{multiple}bic"))} |");
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", Multiples.Length + 2)) + "|");

        // A half window of 0 means that outliers are kept.
        (int HalfWindow, double Threshold)[] clips =
            [(0, 0), .. from half in (int[])[1, 2, 3, 5] from threshold in (double[])[2, 3, 4] select (half, threshold)];
        foreach (NoiseEstimator noise in (NoiseEstimator[])[NoiseEstimator.Mad, NoiseEstimator.LongRun])
        {
            foreach ((int half, double threshold) in clips)
            {
                int[][] errors = [.. profiles.AsParallel().Select(profile => Errors(profile, noise, half, threshold))];
                IEnumerable<string> cells = Multiples.Select((_, m) => $"{100.0 * errors.Sum(each => each[m]) / labels:F1}");
                string clip = half == 0 ? "kept" : $"{threshold} sd, median of {2 * half + 1}";
                Console.WriteLine($"| {noise} | {clip} | {string.Join(" | ", cells)} |");
            }
        }

        return 0;
    }

    /// <summary>For each multiple of <c>bic</c>, how many of a profile's labels have the wrong number of changes.</summary>
    private static int[] Errors(SimulatedChromosome[] profile, NoiseEstimator noise, int halfWindow, double threshold)
    {
        Series[] series = Array.ConvertAll(profile, chromosome => Series.FromColumns(chromosome.LogRatios));
        IReadOnlyList<double> sigma = Segmenter.Calibrate(series).Sigma;
        if (halfWindow > 0)
            series = Array.ConvertAll(series, values => Outliers.Clip(values, sigma, threshold, halfWindow));
        SegmenterOptions options = Segmenter.Calibrate(series, new() { Noise = noise });
        int[] errors = new int[Multiples.Length];
        foreach ((SimulatedChromosome truth, Series values) in profile.Zip(series))
        {
            PreparedSeries prepared = Segmenter.Prepare(values, options);
            for (int m = 0; m < Multiples.Length; m++)
            {
                IReadOnlyList<int> found = prepared.Segment(new Penalty(Multiples[m], PenaltyUnit.Bic)).ChangePoints;
                double[] middles = [.. found.Select(row => (truth.Positions[row - 1] + truth.Positions[row]) / 2.0)];
                errors[m] += truth.Labels()
                    .Count(label => middles.Count(at => at >= label.From && at <= label.To) != label.Changes);
            }
        }

        return errors;
    }
}
