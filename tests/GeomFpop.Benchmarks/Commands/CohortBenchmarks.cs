using System.Text.Json;

namespace GeomFpop.Benchmarks.Commands;

/// <summary>Times the main job: segmenting a folder of profiles, of 3,960 probes each, into one .seg file.</summary>
internal sealed class CohortBenchmarks(Bench bench)
{
    private const int Penalties = 50;

    private string Cohort => bench.Input("cohort1000", "--profiles 1000");

    /// <param name="peer">A command that segments {folder} to {output} under the default penalty, or null.</param>
    public void Segment(string? peer)
    {
        if (peer is null)
        {
            Bench.PrintRow("segment, 1,000 files", bench.MedianRuns(Ours)[0]);
            return;
        }

        string[] command = [.. peer.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(PeerArgument)];
        Trial[] trials = bench.MedianRuns(Ours, () => Trial.Of(bench.Folder, command));
        Bench.PrintRow("segment, 1,000 files", trials[0]);
        double ratio = trials[1].Seconds / trials[0].Seconds;
        Bench.PrintRow("the peer, 1,000 files", trials[1], $"{ratio:F1} times ours {Bench.Target(ratio >= 4, "at least 4")}");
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

    /// <summary>Times a sweep on one thread, so that the engine's seconds can be subtracted from the wall time.</summary>
    public void Sweep()
    {
        string segment = $"segment {Cohort} --threads 1";
        Trial[] trials = bench.MedianRuns(
            () => bench.Run($"{segment} --cohort --format jsonl"),
            () => bench.Run($"{segment} --penalty bic..20bic:{Penalties} --summary --output sweep.tsv"));
        JsonElement one = JsonSerializer.Deserialize<JsonElement>(trials[0].Output);
        double engine = one.GetProperty("seconds").GetDouble();
        double reading = trials[0].Seconds - engine;
        double allowed = Penalties * engine + reading;
        Bench.PrintRow("segment, 1,000 files, one thread", trials[0], $"engine {engine:F2} s, the rest {reading:F2} s");
        Bench.PrintRow($"the same under {Penalties} penalties", trials[1],
            Bench.Target(trials[1].Seconds <= allowed, $"at most {allowed:F2} s"));

        string[] header = File.ReadLines(bench.PathOf("sweep.tsv")).First().Split('\t');
        double changes = File.ReadLines(bench.PathOf("sweep.tsv")).Select(line => line.Split('\t'))
            .Where(row => row[Array.IndexOf(header, "setting")] == "bic")
            .Average(row => int.Parse(row[Array.IndexOf(header, "changes")], null));
        bench.CheckAgreement(changes == one.GetProperty("changes_mean").GetDouble(), "bic alone and bic in the sweep");
    }

    /// <summary>The peer runs in the folder of data, so any file that its command names is given its full path.</summary>
    private string PeerArgument(string word) => word switch
    {
        "{folder}" => Cohort,
        "{output}" => "peer.seg",
        _ => File.Exists(word) ? Path.GetFullPath(word) : word,
    };

    private Trial Ours() => bench.Run($"segment {Cohort} --output segment.seg");

    /// <summary>
    /// Each segment's sample, chromosome, start, end and probes. A peer may leave the extension on a sample's name.
    /// </summary>
    private IEnumerable<string> Segments(string file) => File.ReadLines(bench.PathOf(file)).Skip(1)
        .Select(line => line[..line.LastIndexOf('\t')].Replace(".tsv\t", "\t", StringComparison.Ordinal));
}
