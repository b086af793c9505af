using System.Diagnostics;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Benchmarks.Commands;

/// <summary>Scores <c>--call</c> and the preset on simulated tumours, and compares their time.</summary>
internal static class CallAccuracy
{
    private static readonly string[] Kinds = ["Gain", "Loss", "LOH", "Focal amplification", "Focal deletion"];

    private static readonly (string Name, bool Calls, bool HasBaf)[] Methods =
        [("Preset", false, false), ("--call", true, false), ("--call with frequencies", true, true)];

    public static int Run()
    {
        Console.WriteLine($"| Waves | Method | {string.Join(" | ", Kinds)} | False changes | Solving time |");

        // The first round also compiles the code, so its times say little.
        foreach (double waves in (double[])[0, 0.5, 1])
        {
            var cohort = new Cohort { Probes = 20_000, Waves = waves, Outliers = 0.01, Focal = 0.3, HasBaf = true, Seed = 900 };
            SimulatedChromosome[][] profiles = [.. Enumerable.Range(0, 200).Select(i => cohort.Profile(i).ToArray())];
            TimeSpan? ofPreset = null;
            foreach ((string method, bool calls, bool hasBaf) in Methods)
            {
                var analysis = new Analysis(Presets.Apply("copy-number", new() { Read = new() { Call = calls } }));
                long start = Stopwatch.GetTimestamp();
                SeriesResult[] results = [.. profiles.SelectMany(profile => Solve(analysis, profile, hasBaf))];
                TimeSpan time = Stopwatch.GetElapsedTime(start);
                ofPreset ??= time;
                Console.WriteLine($"| {waves} | {method} | {Score(profiles, results)} | {time / ofPreset.Value:F1} |");
            }
        }

        return 0;
    }

    private static IEnumerable<SeriesResult> Solve(Analysis analysis, SimulatedChromosome[] profile, bool hasBaf)
    {
        SampleSeries[] series = Array.ConvertAll(profile, one => new SampleSeries
        {
            Chromosome = one.Name,
            Values = hasBaf ? [one.LogRatios, one.Frequencies!] : [one.LogRatios],
            Origins = [new("simulated", "logratio", "row", new())],
        });
        var solver = new SampleSolver(analysis, new Sample("tumour", hasBaf ? ["logratio", "baf"] : ["logratio"], series, []));
        return series.Select((_, i) => solver.Solve(i, analysis.Settings, progress: null, default)[0].Results[0]);
    }

    /// <summary>An event is found if a change lies near each of its ends: within 10 probes, or 2 if it is focal.</summary>
    private static string Score(SimulatedChromosome[][] profiles, SeriesResult[] results)
    {
        List<(string Kind, bool Found)> events = [];
        int falseChanges = 0;
        foreach ((SimulatedChromosome truth, SeriesResult result) in profiles.SelectMany(profile => profile).Zip(results))
        {
            int[] found = [.. result.Segments.Skip(1).Select(segment => segment.From)];
            falseChanges += found.Count(change => !truth.ChangePoints.Any(real => Math.Abs(real - change) <= 10));
            int[] edges = [0, .. truth.ChangePoints, truth.Positions.Length];
            foreach ((int from, int to) in edges.Zip(edges.Skip(1)))
            {
                // Where a focal event cuts a broad one, the change belongs to the focal one.
                bool isFocal = IsFocal(truth.Copies[from]);
                int[] ends = Array.FindAll([from, to], end => end > 0 && end < truth.Positions.Length
                    && isFocal == (IsFocal(truth.Copies[end - 1]) || IsFocal(truth.Copies[end])));
                if (ends.Length > 0 && KindOf(truth.Copies[from]) is { } kind)
                    events.Add((kind, ends.All(end => found.Any(change => Math.Abs(end - change) <= (isFocal ? 2 : 10)))));
            }
        }

        IEnumerable<string> recalls =
            Kinds.Select(kind => $"{events.Where(one => one.Kind == kind).Average(one => one.Found ? 100 : 0):F0}%");
        return $"{string.Join(" | ", recalls)} | {(double)falseChanges / profiles.Length:F2}";
    }

    private static bool IsFocal(Copies copies) => copies.Total is 0 or > 5;

    private static string? KindOf(Copies copies) => copies switch
    {
        (1, 1) => null,
        (2, 0) => "LOH",
        (0, 0) => "Focal deletion",
        { Total: 1 } => "Loss",
        { Total: > 5 } => "Focal amplification",
        _ => "Gain",
    };
}
