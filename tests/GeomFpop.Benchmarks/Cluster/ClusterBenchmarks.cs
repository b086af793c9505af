using GeomFpop.Benchmarks.Commands;
using GeomFpop.Cluster;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace GeomFpop.Benchmarks.Cluster;

/// <summary>How jobs scale over silos. Everything runs on this machine, on loopback.</summary>
internal sealed class ClusterBenchmarks(string program, string folder, StoreServers servers)
{
    private const string Cluster = "bench";
    private const string ScaledPenalties = "20..200:80";

    private bool disagreed;

    /// <returns>The exit code, which is 1 if two answers differed.</returns>
    public static int Run(string program, string[] names)
    {
        using var folder = new ScratchFolder();
        using var servers = new StoreServers();

        // The programs that are started find the S3 server by these variables.
        if (StoreServers.Kinds.Contains(StoreKind.S3) && (names is [] || names.Contains("recovery")))
        {
            foreach ((string name, string value) in Seaweed.Variables(servers.Seaweed.Port))
                Environment.SetEnvironmentVariable(name, value);
        }

        var bench = new ClusterBenchmarks(Path.GetFullPath(program), folder.Root, servers);
        OrderedDictionary<string, Action> all = new()
        {
            ["scale"] = () => bench.Scale(rows: 36_000),
            ["writes"] = bench.Writes,
            ["coordinator"] = bench.Coordinator,
            ["check-in"] = CheckInBenchmark.Run,
            ["idle"] = new IdleBenchmark(Path.GetFullPath(program), servers).Run,
            ["history"] = new HistoryBenchmark(Path.GetFullPath(program), folder.Root).Run,
            ["recovery"] = new RecoveryBenchmark(Path.GetFullPath(program), folder.Root, servers).Run,
        };
        if (!Array.TrueForAll(names, all.ContainsKey))
            throw new FormatException($"The names are {string.Join(", ", all.Keys)}.");
        foreach (string name in names.Length > 0 ? names : [.. all.Keys])
            all[name]();
        return bench.disagreed ? 1 : 0;
    }

    private static IStore Open(string address) => StoreAddress.Open(address, TimeSpan.FromMinutes(1), flushedPrefixes: []);

    private static JobStatus Latest(IStore store)
    {
        var jobs = new JobStore(store);
        string job = jobs.ResolveAsync(JobId.Latest, default).Await();
        return jobs.StatusAsync(job, default).Await();
    }

    /// <summary>Stands in for a job whose one reading plans many units, none of which does anything.</summary>
    private static UnitReport Trivial(UnitId unit, int units)
    {
        var report = new UnitReport(unit, UnitEnd.Finished) { Tally = Tally.Of(1, []) };
        if (unit.Key is not null)
            return report;
        IEnumerable<UnitId> planned = Enumerable.Range(0, units).Select(i => new UnitId(unit.Part, StoreLayout.Key($"{i}")));
        return report with { Planned = [.. planned.Select(id => new UnitSummary(id, "", 0, 0))] };
    }

    private Trial Run(params string[] arguments) => Trial.Of(folder, [program, .. arguments]);

    /// <summary>The same sweep on one silo and on two, each with one thread, from empty folders.</summary>
    private void Scale(int rows)
    {
        Run("simulate", "--rows", $"{rows}", "--segments", "1", "--output", "flat.tsv");
        (Trial Trial, double JobSeconds) one = Sweep(silos: 1);
        (Trial Trial, double JobSeconds) two = Sweep(silos: 2);
        double ratio = one.JobSeconds / two.JobSeconds;
        Console.WriteLine($"A sweep of {rows:N0} rows: {one.JobSeconds:F1} s on one silo, {two.JobSeconds:F1} s on two, " +
            $"{ratio:F2} times faster {Bench.Target(ratio >= 1.85, "at least 1.85")}.");
        Console.WriteLine($"With the client's start: {one.Trial.Seconds:F1} s and {two.Trial.Seconds:F1} s, " +
            $"{one.Trial.Seconds / two.Trial.Seconds:F2} times.");

        // Two virtual cores may share one real one, so the machine's own limit is measured too.
        double[] seconds = [.. "12".Select(threads =>
            Run("segment", "flat.tsv", "--method", "pelt", "--penalty", ScaledPenalties, "--threads", $"{threads}").Seconds)];
        Console.WriteLine($"Without a cluster, two threads are {seconds[0] / seconds[1]:F2} times as fast as one.");
        disagreed |= one.Trial.Output != two.Trial.Output;
    }

    private (Trial Trial, double JobSeconds) Sweep(int silos)
    {
        string address = servers.NewAddress(StoreKind.Folder);
        string[] clusterOptions = ["--store", address, "--cluster", Cluster];
        using var running = new SiloProcesses(program, clusterOptions);
        running.Start(silos);

        // A cluster is long-lived, so its first job, which waits for the compiler, is not the one that is timed.
        Run(["submit", "flat.tsv", "--method", "pelt", "--penalty", "11..19:2", .. clusterOptions]);
        Trial trial = Run(["submit", "flat.tsv", "--method", "pelt", "--penalty", ScaledPenalties, .. clusterOptions]);
        JobStatus status = Latest(Open(address));
        return (trial, (status.Updated - status.Started).TotalSeconds);
    }

    private void Writes()
    {
        string account = servers.NewAddress(StoreKind.Azure);
        Run("simulate", "--profiles", "4546", "--rows", "440", "--output", "many.tsv");
        Trial trial = Run("submit", "many.tsv", "--store", account, "--summary");
        JobStatus status = Latest(Open(account));
        Console.WriteLine($"One file of {status.Tally.Results:N0} series: {status.Units.Total} units and " +
            $"{Open(account).ListAsync("", default).Await().Count} blobs, in {trial.Seconds:F1} s.");
        disagreed |= trial.Output != Run("segment", "many.tsv", "--summary").Output;
    }

    /// <summary>
    /// Real grains, messages and grain storage, with workers that return at once. The silos share this process.
    /// </summary>
    private void Coordinator()
    {
        foreach ((int silos, int threads, int units) in ((int, int, int)[])[(2, 1, 500), (2, 64, 20_000), (4, 128, 20_000)])
        {
            IStore store = Open(servers.NewAddress(StoreKind.Azure));
            using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(10));
            SiloHost[] hosts = [.. Enumerable.Range(0, silos).Select(_ => new SiloHost(
                store, new(Cluster, new(threads, 1 << 30)) { Port = 0, GatewayPort = 0 }, NullLoggerProvider.Instance)
            {
                RunnerFor = _ => (unit, _) => Trivial(unit, units),
            })];
            Task<bool>[] runs = [.. hosts.Select(host => Task.Run(() => host.RunAsync(stop.Token)))];
            while (!Array.TrueForAll(hosts, host => host.IsReady))
                Task.WhenAny([.. runs, Task.Delay(100, stop.Token)]).Unwrap().Await();
            var client = new ClusterClient(store, Cluster, tls: null);
            client.Ready.Await();
            RunJob(store, client);
            JobStatus status = RunJob(store, client);
            Console.WriteLine($"Trivial units on {status.Silos.Count} silos of {threads} threads: " +
                $"{status.Units.Done / (status.Updated - status.Started).TotalSeconds:N0} a second.");
            disagreed |= status.Tally.Results != units + 1;
            client.DisposeAsync().AsTask().Await();
            stop.Cancel();
            Task.WhenAll(runs).Await();
        }

        static JobStatus RunJob(IStore store, ClusterClient client)
        {
            var draft = JobRecord.Draft(new(new AnalysisSpec()), [new("none", 0, null, "unused")], DateTimeOffset.UtcNow);
            JobRecord job = new JobStore(store).AddAsync(draft, Cluster, default).Await();
            client.StartAsync(job, default).Await();
            return client.WaitAsync(job.Id, _ => { }, _ => { }, default).Await();
        }
    }
}
