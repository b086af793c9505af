namespace GeomFpop.Benchmarks.Commands;

/// <summary>Times the main job: segmenting a folder of profiles, of 3,960 probes each, into one .seg file.</summary>
internal sealed class CohortBenchmarks(Bench bench)
{
    private const int Penalties = 50;

    private string Cohort => bench.Input("cohort1000", "--profiles 1000");

    public void Segment()
    {
        if (bench.Race("1,000 files", Cohort, leastRatio: 8))
            bench.CheckAgreement(Segments("segment.seg").SequenceEqual(Segments("peer.seg")), "our segments and the peer's");
    }

    public void Submit()
    {
        string submit = $"submit {Cohort} --store store --output submit.seg";
        Trial[] trials = bench.MedianRuns(Ours, Fresh, () => bench.Run(submit));
        double more = trials[1].Seconds - trials[0].Seconds;
        Bench.PrintRow("submit, 1,000 files, empty store", trials[1],
            $"{more:F2} s more than segment {Bench.Target(more <= 2, "at most 2")}");
        Bench.PrintRow("submit, 1,000 files, all cached", trials[2]);
        bench.CheckAgreement(File.ReadAllText(bench.PathOf("segment.seg")) == File.ReadAllText(bench.PathOf("submit.seg")),
            "segment and submit");

        Trial Fresh()
        {
            bench.EmptyStore();
            return bench.Run(submit);
        }
    }

    public void Growth()
    {
        string large = bench.Input("cohort10000", "--profiles 10000");
        Trial[] trials = bench.MedianRuns(Ours, () => bench.Run($"segment {large} --output large.seg"));
        double time = trials[1].Seconds / trials[0].Seconds;
        double memory = (double)trials[1].PeakBytes / trials[0].PeakBytes;
        Bench.PrintRow("segment, 10,000 files", trials[1],
            $"{time:F1} times the time of 1,000 {Bench.Target(time <= 12, "at most 12")}, "
            + $"{memory:F2} times the memory {Bench.Target(memory <= 2, "at most 2")}");

        // The first thousand profiles are the same in both cohorts, under names with one more digit.
        string[] small = [.. Segments("segment.seg").Select(line => line.Replace("tumour", "tumour0", StringComparison.Ordinal))];
        bench.CheckAgreement(small.SequenceEqual(Segments("large.seg").Take(small.Length)), "the two cohorts' common files");
    }

    public void Sweep()
    {
        string segment = $"segment {Cohort} --summary";
        Trial[] trials = bench.MedianRuns(
            () => bench.Run($"{segment} --output one.tsv"),
            () => bench.Run($"{segment} --penalty bic..20bic:{Penalties} --output sweep.tsv"));
        double ratio = trials[1].Seconds / trials[0].Seconds;
        Bench.PrintRow("segment --summary, 1,000 files", trials[0]);
        Bench.PrintRow($"the same under {Penalties} penalties", trials[1],
            $"{ratio:F1} times the time {Bench.Target(ratio <= 3, "at most 3")}");

        // The sweep's rows have one more column, the setting.
        IEnumerable<string> underBic = File.ReadLines(bench.PathOf("sweep.tsv"))
            .Where(line => line.Contains("\tbic\t", StringComparison.Ordinal))
            .Select(line => line.Replace("\tbic\t", "\t", StringComparison.Ordinal));
        bench.CheckAgreement(
            underBic.SequenceEqual(File.ReadLines(bench.PathOf("one.tsv")).Skip(1)), "bic alone and bic in the sweep");
    }

    private Trial Ours() => bench.Segment(Cohort);

    /// <summary>
    /// Each segment's sample, chromosome, start, end and probes. A peer may leave the extension on a sample's name.
    /// </summary>
    private IEnumerable<string> Segments(string file) => File.ReadLines(bench.PathOf(file)).Skip(1)
        .Select(line => line[..line.LastIndexOf('\t')].Replace(".tsv\t", "\t", StringComparison.Ordinal));
}
