using System.Diagnostics;
using GeomFpop.Benchmarks.Commands;
using GeomFpop.Jobs.Records;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;
using Silo = GeomFpop.Benchmarks.Cluster.SiloProcesses.Silo;

namespace GeomFpop.Benchmarks.Cluster;

/// <summary>How long a job on two silos is held up by their deaths, as its status shows.</summary>
internal sealed class RecoveryBenchmark(string program, string folder, StoreServers servers)
{
    private const int LimitSeconds = 20;
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(3);

    public void Run()
    {
        Trial.Of(folder, [program, "simulate", "--rows", "18000", "--segments", "1", "--output", "endless.tsv"]);
        foreach (StoreKind kind in StoreServers.Kinds)
        {
            Measure(kind, "a worker's silo is killed", (silos, _) => Kill(silos, coordinator: false));
            Measure(kind, "the coordinator's silo is killed", (silos, _) => Kill(silos, coordinator: true));
            Measure(kind, "every silo is killed and one starts on new ports", (silos, cluster) =>
            {
                Array.ForEach(silos, silo => silo.Kill());
                string replacement = cluster.Start(1)[0].Name;
                return status => status.Silos.Any(silo => silo.Name == replacement && silo.Running > 0);
            });
        }
    }

    /// <summary>A freed unit is the largest that waits, so it is the next to run.</summary>
    private static Predicate<JobStatus> Kill(Silo[] silos, bool coordinator)
    {
        Silo victim = silos.First(silo => silo.HasCoordinated == coordinator);
        victim.Kill();
        int? doneWhenFreed = null;
        return status => !status.Silos.Any(silo => silo.Name == victim.Name && silo.Running > 0)
            && status.Units.Done > (doneWhenFreed ??= status.Units.Done);
    }

    /// <param name="kind">The store.</param>
    /// <param name="what">Begins the line that is printed.</param>
    /// <param name="kill">Kills silos, and gives the test of whether the job has recovered.</param>
    private void Measure(StoreKind kind, string what, Func<Silo[], SiloProcesses, Predicate<JobStatus>> kill)
    {
        string address = servers.NewAddress(kind);
        string[] clusterOptions = ["--store", address, "--cluster", "bench"];
        using var cluster = new SiloProcesses(program, clusterOptions);
        Silo[] silos = cluster.Start(2);
        string[] endlessJob = ["endless.tsv", "--method", "op", "--penalty", "20..200:2000"];
        Trial.Of(folder, [program, "submit", .. endlessJob, "--detach", .. clusterOptions]);
        var jobs = new JobStore(servers.Open(address));
        string job = jobs.ResolveAsync(JobId.Latest, default).Await();
        WaitFor(status => status.Silos.Count(silo => silo is { Done: > 0, Running: > 0 }) == 2);

        var clock = Stopwatch.StartNew();
        WaitFor(kill(silos, cluster));
        double seconds = clock.Elapsed.TotalSeconds;
        Console.WriteLine($"{kind}, {what}: units run again after {seconds:F1} s " +
            $"{Bench.Target(seconds <= LimitSeconds, $"at most {LimitSeconds}")}.");

        void WaitFor(Predicate<JobStatus> isAwaited)
        {
            for (var waited = Stopwatch.StartNew(); !isAwaited(jobs.StatusAsync(job, default).Await()); Thread.Sleep(250))
            {
                if (waited.Elapsed > Timeout)
                    throw new TimeoutException($"{what}: the job stands still.");
            }
        }
    }
}
