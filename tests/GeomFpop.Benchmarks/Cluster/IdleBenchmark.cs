using GeomFpop.Benchmarks.Commands;
using GeomFpop.Tests.Support;
using Silo = GeomFpop.Benchmarks.Cluster.SiloProcesses.Silo;

namespace GeomFpop.Benchmarks.Cluster;

/// <summary>What a cluster with no work asks of a folder or a bucket, by the silos' own metrics.</summary>
internal sealed class IdleBenchmark(string program, StoreServers servers)
{
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan MeasuredTime = TimeSpan.FromSeconds(45);

    public void Run()
    {
        using var cluster = new SiloProcesses(program, ["--store", servers.NewAddress(StoreKind.Folder)]);
        List<Silo> silos = [.. cluster.Start(2)];
        double few = Measure(silos);
        while (silos.Count < 20)
            silos.AddRange(cluster.Start(2));
        double many = Measure(silos);
        Console.WriteLine($"Store requests of an idle silo each second: {few:F2} among 2, and {many:F2} among 20 " +
            $"{Bench.Target(many <= few, "no more")}.");
    }

    private static double Measure(List<Silo> silos)
    {
        // The first answer of each silo waits for the compiler.
        CountRequests();
        Thread.Sleep(SettlingTime);
        long before = CountRequests();
        Thread.Sleep(MeasuredTime);
        return (CountRequests() - before) / MeasuredTime.TotalSeconds / silos.Count;

        long CountRequests() => silos.Sum(silo => silo.Metric("store_requests_total"));
    }
}
