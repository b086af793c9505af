using System.Diagnostics;
using GeomFpop.Benchmarks.Commands;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;

namespace GeomFpop.Benchmarks.Cluster;

/// <summary>What a long history costs a folder store: many stored jobs, and many old files in a live folder.</summary>
internal sealed class HistoryBenchmark(string program, string folder)
{
    private const int Few = 10;
    private const int Many = 10_000;
    private const int Rounds = 9;

    public void Run()
    {
        Directory.CreateDirectory(Path.Combine(folder, "incoming"));
        WriteFiles(first: 0, Few);
        Measure(Few);
        ((double Status, double Launch) few, (double Status, double Launch) many) = (Measure(Few), Measure(Many));
        Report("status latest", few.Status, many.Status);
        Report("Starting a run", few.Launch, many.Launch);
        MeasureNewFiles();
    }

    private static void Report(string what, double few, double many) => Console.WriteLine(
        $"{what}: {1000 * few:F1} ms with {Few} stored jobs and {1000 * many:F1} ms with {Many:N0}, {many / few:F2} times "
        + $"{Bench.Target(many <= 2 * few, "at most 2")}.");

    private static double Fastest(Action work) => Enumerable.Range(0, Rounds).Min(_ =>
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    });

    private void WriteFiles(int first, int count)
    {
        foreach (int seed in Enumerable.Range(first, count))
        {
            var random = new Random(seed);
            IEnumerable<string> rows = Enumerable.Range(0, 200).Select(row => $"{random.Next(100) + (row < 100 ? 0 : 200)}");
            File.WriteAllLines(Path.Combine(folder, "incoming", $"{seed}.tsv"), ["y", .. rows]);
        }
    }

    private (double Status, double Launch) Measure(int jobs)
    {
        var store = new FolderStore(Path.Combine(folder, $"{Guid.NewGuid():N}"));
        var schedule = new ScheduleRecord(
            "nightly", "bench", "0 0 * * *", "UTC", "{}", [new(null, null, Path.Combine(folder, "incoming"))], default)
        {
            SettleSeconds = 0,
        };
        int day = 0;
        JobRecord first = Launch();
        while (day < jobs)
            new JobStore(store).AddAsync(first with { Submitted = NextDay() }, "bench", default).Await();
        return (Fastest(() => Trial.Of(folder, [program, "status", "latest", "--store", store.Root])), Fastest(() => Launch()));

        DateTimeOffset NextDay() => DateTimeOffset.UnixEpoch.AddDays(++day);

        JobRecord Launch()
        {
            var run = new ScheduleRun(JobId.Create(NextDay(), StoreLayout.Key("nightly")), default, null);
            return new RunLaunch(store, schedule, new([folder], store.Root), default).Queue(run, earlierJob: null);
        }
    }

    private void MeasureNewFiles()
    {
        WriteFiles(Few, Many - Few);
        File.WriteAllText(Path.Combine(folder, "nightly.yaml"), "inputs: incoming\noutput: nightly.tsv\n");
        string[] options = ["--store", Path.Combine(folder, "live")];
        Trial.Of(folder, [program, "schedule", "add", "nightly", "nightly.yaml", "--cron", "0 0 29 2 *", "--live", .. options]);
        using var cluster = new SiloProcesses(program, [.. options, "--allow-folder", folder]);
        SiloProcesses.Silo silo = cluster.Start(1)[0];
        double all = Trial.Of(folder, [program, "schedule", "run", "nightly", "--wait", .. options]).Seconds;
        long before = silo.Metric("points_total");
        WriteFiles(Many, Few);
        double again = Trial.Of(folder, [program, "schedule", "run", "nightly", "--wait", .. options]).Seconds;
        long solved = (silo.Metric("points_total") - before) / 200;
        Console.WriteLine($"A live folder: {all:F1} s for {Many:N0} files, and {again:F1} s with {Few} more, of which it solved "
            + $"{solved} {Bench.Target(solved == Few, $"{Few}")}.");
    }
}
