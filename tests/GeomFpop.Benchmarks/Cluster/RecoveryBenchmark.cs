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
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public void Run()
    {
        Trial.Of(folder, [program, "simulate", "--rows", "18000", "--segments", "1", "--output", "endless.tsv"]);
        Measure("A worker's silo is killed, until its unit is free", (silos, _) => Kill(silos, coordinator: false));
        Measure("The coordinator's silo is killed, until its unit is free", (silos, _) => Kill(silos, coordinator: true));
        Measure("Every silo is killed and one starts on new ports, until it has finished a unit", (silos, cluster) =>
        {
            Array.ForEach(silos, silo => silo.Kill());
            string heir = cluster.Start(1)[0].Name;
            return status => status.Silos.Any(silo => silo.Name == heir && silo.Done > 0);
        });
    }

    private static Predicate<JobStatus> Kill(Silo[] silos, bool coordinator)
    {
        Silo victim = silos.First(silo => silo.HasCoordinated == coordinator);
        victim.Kill();
        return status => !status.Silos.Any(silo => silo.Name == victim.Name && silo.Running > 0);
    }

    /// <param name="what">For the printed line.</param>
    /// <param name="strike">Does the harm, and says how to tell that the job is over it.</param>
    private void Measure(string what, Func<Silo[], SiloProcesses, Predicate<JobStatus>> strike)
    {
        string account = azurite.NewAccount();
        string[] where = ["--store", account, "--cluster", "bench"];
        using var cluster = new SiloProcesses(program, where);
        Silo[] silos = cluster.Start(2);
        Trial.Of(folder, [program, "submit", "endless.tsv", "--method", "op", "--penalty", "20..200:2000", "--detach", .. where]);
        var jobs = new JobStore(StoreAddress.Open(account, Patience));
        string job = jobs.ResolveAsync(JobId.Latest, default).Await();
        WaitFor(status => status.Silos.Count(silo => silo is { Done: > 0, Running: > 0 }) == 2);

        var clock = Stopwatch.StartNew();
        WaitFor(strike(silos, cluster));
        double seconds = clock.Elapsed.TotalSeconds;
        Console.WriteLine($"{what}: {seconds:F1} s {Bench.Target(seconds <= LimitSeconds, $"at most {LimitSeconds}")}.");

        void WaitFor(Predicate<JobStatus> isThere)
        {
            for (var waited = Stopwatch.StartNew(); !isThere(jobs.StatusAsync(job, default).Await()); Thread.Sleep(250))
            {
                if (waited.Elapsed > Patience)
                    throw new TimeoutException($"{what}: the job stands still.");
            }
        }
    }
}
