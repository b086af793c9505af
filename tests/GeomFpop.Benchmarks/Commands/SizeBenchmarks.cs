using System.Text.Json;

namespace GeomFpop.Benchmarks.Commands;

/// <summary>Times the smallest and the largest inputs.</summary>
internal sealed class SizeBenchmarks(Bench bench)
{
    private static readonly string[] Verbs = ["segment", "submit"];

    /// <summary>Times a tiny input, and a process' first series against a later one, which shows what compiling costs.</summary>
    public void StartUp()
    {
        string tiny = bench.Input("tiny.tsv", "--rows 100");
        string[] series =
            [.. Enumerable.Range(1, 5).Select(seed => bench.Input($"million{seed}.tsv", $"--rows 1e6 --seed {seed}"))];
        Trial[] trials = bench.MedianRuns(
            () => bench.Run($"segment {tiny}"),
            () => bench.Run($"segment {string.Join(' ', series)} --threads 1 --stats --summary --format jsonl"));
        double[] seconds = [.. Results(trials[1]).Select(result => result.GetProperty("seconds").GetDouble())];
        Bench.PrintRow("segment, 100 rows", trials[0]);
        Bench.PrintRow("segment, 5 series of 1e6 rows, one thread", trials[1],
            $"engine {seconds[0]:F3} s on the first, {seconds[^1]:F3} s on the last");
    }

    public void LargeFile() =>
        bench.Race("one file of 2e7 rows", bench.Input("large.tsv", "--profiles 1 --rows 2e7"), leastRatio: 1);

    /// <summary>Measures one long chromosome whose rows have a start and an end, under the preset.</summary>
    public void Memory()
    {
        const int Rows = 40_000_000;
        var random = new Random(1);
        string input = bench.Input("bins.bedgraph", () => File.WriteAllLines(bench.PathOf("bins.bedgraph"),
            Enumerable.Range(0, Rows).Select(i => $"1\t{5 * i}\t{5 * i + 5}\t{i / 1_000_000 % 2 + random.NextDouble():F3}")));
        Trial trial = bench.Run($"segment {input} --preset copy-number --summary --format jsonl");
        double bytes = (double)trial.PeakBytes / Rows;
        Bench.PrintRow("segment, 4e7 bins under the preset", trial,
            $"{bytes:F1} bytes a row {Bench.Target(bytes <= 44, "at most 44")}");
        bench.CheckAgreement(Results(trial)[0].GetProperty("changes").GetInt32() == 39, "the changes found and the true ones");
    }

    public void LongFile()
    {
        string small = bench.Input("long1e7.tsv", "--profiles 100 --rows 1e5");
        string large = bench.Input("long1e8.tsv", "--profiles 1000 --rows 1e5");
        foreach (string verb in Verbs)
        {
            Trial first = Run(verb, $"{small} --cohort --format jsonl");
            Trial second = Run(verb, $"{large} --cohort --format jsonl");
            Bench.PrintRow($"{verb}, one file of 1e7 rows and 100 samples", first);
            Bench.PrintRow($"{verb}, one file of 1e8 rows and 1,000 samples", second,
                $"{(double)second.PeakBytes / first.PeakBytes:F2} times the memory");
            bench.CheckAgreement(Results(second)[0].GetProperty("series").GetInt32() == 22_000,
                "the series written and those simulated");
        }
    }

    public void LongSeries()
    {
        const double Rows = 1e8;
        const double Segments = 100;
        string input = bench.Input("series1e8.tsv", $"--rows {Rows} --segments {Segments}");
        foreach (string verb in Verbs)
        {
            Trial trial = Run(verb, $"{input} --stats --summary --format jsonl");
            JsonElement result = Results(trial)[0];
            double bytes = trial.PeakBytes / Rows;
            Bench.PrintRow($"{verb}, one series of 1e8 rows", trial,
                $"engine {result.GetProperty("seconds").GetDouble():F1} s, "
                + $"{bytes:F0} bytes a row {Bench.Target(bytes <= 48, "at most 48")}");
            IEnumerable<double> found =
                result.GetProperty("changepoints").EnumerateArray().Select(row => Math.Round(row.GetDouble() / 1000) * 1000);
            bench.CheckAgreement(found.SequenceEqual(Enumerable.Range(1, (int)Segments - 1).Select(k => k * Rows / Segments)),
                "the changes found and the true ones");
        }
    }

    private Trial Run(string verb, string arguments)
    {
        bench.EmptyStore();
        return bench.Run($"{verb} {arguments}{(verb == "submit" ? " --store store" : "")}");
    }

    private static JsonElement[] Results(Trial trial) =>
        [.. trial.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<JsonElement>(line))];
}
