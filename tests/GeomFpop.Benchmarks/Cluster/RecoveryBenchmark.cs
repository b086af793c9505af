using System.Diagnostics;
using GeomFpop.Benchmarks.Commands;
using GeomFpop.Jobs.Records;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;
using Silo = GeomFpop.Benchmarks.Cluster.SiloProcesses.Silo;

namespace GeomFpop.Benchmarks.Cluster;

/// <summary>How long a job on two silos is held up by their deaths, as its status shows.</summary>
internal sealed class RecoveryBenchmark(string program, string folder, Azurite azurite)
{
    private const int LimitSeconds = 30;
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(3);

    public void Run()
    {
        Trial.Of(folder, [program, "simulate", "--rows", "18000", "--segments", "1", "--output", "endless.tsv"]);
        Measure("A worker's silo is killed, until its unit is free", (silos, _) => Kill(silos, coordinator: false));
        Measure("The coordinator's silo is killed, until its unit is free", (silos, _) => Kill(silos, coordinator: true));
        Measure("Every silo is killed and one starts on new ports, until it has finished a unit", (silos, cluster) =>
        {
            Array.ForEach(silos, silo => silo.Kill());
            string replacement = cluster.Start(1)[0].Name;
            return status => status.Silos.Any(silo => silo.Name == replacement && silo.Done > 0);
        });
    }

    private static Predicate<JobStatus> Kill(Silo[] silos, bool coordinator)
    {
        Silo victim = silos.First(silo => silo.HasCoordinated == coordinator);
        victim.Kill();
        return status => !status.Silos.Any(silo => silo.Name == victim.Name && silo.Running > 0);
    }

    /// <param name="what">Begins the line that is printed.</param>
    /// <param name="kill">Kills silos, and gives the test of whether the job has recovered.</param>
    private void Measure(string what, Func<Silo[], SiloProcesses, Predicate<JobStatus>> kill)
    {
        string account = azurite.NewAccount();
        string[] clusterOptions = ["--store", account, "--cluster", "bench"];
        using var cluster = new SiloProcesses(program, clusterOptions);
        Silo[] silos = cluster.Start(2);
        string[] endlessJob = ["endless.tsv", "--method", "op", "--penalty", "20..200:2000"];
        Trial.Of(folder, [program, "submit", .. endlessJob, "--detach", .. clusterOptions]);
        var jobs = new JobStore(StoreAddress.Open(account, Timeout, flushedPrefixes: []));
        string job = jobs.ResolveAsync(JobId.Latest, default).Await();
        WaitFor(status => status.Silos.Count(silo => silo is { Done: > 0, Running: > 0 }) == 2);

        var clock = Stopwatch.StartNew();
        WaitFor(kill(silos, cluster));
        double seconds = clock.Elapsed.TotalSeconds;
        Console.WriteLine($"{what}: {seconds:F1} s {Bench.Target(seconds <= LimitSeconds, $"at most {LimitSeconds}")}.");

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
