using System.Diagnostics;
using GeomFpop.Benchmarks.Commands;
using GeomFpop.Jobs.Leasing;

namespace GeomFpop.Benchmarks.Cluster;

/// <summary>How a coordinator's time for a check-in grows with the waiting units, which need 1 MiB to 1 GiB.</summary>
internal static class CheckInBenchmark
{
    private const int CheckIns = 1000;
    private const int Rounds = 5;

    public static void Run()
    {
        (string, Offer)[] cases = [("no unit fits", new(1, 1000, Idle: false)), ("a unit is granted", new(1, 1L << 31, true))];
        foreach ((string what, Offer offer) in cases)
        {
            // The first measurement waits for the compiler.
            Array.ForEach([1, 2, 3], _ => Microseconds(10_000, offer));
            (double few, double many) = (Microseconds(10_000, offer), Microseconds(1_000_000, offer));
            Console.WriteLine($"A check-in where {what}: {few:F1} µs with 1e4 waiting units and {many:F1} µs with 1e6, " +
                $"{many / few:F2} times {Bench.Target(many <= 3 * few, "at most 3")}.");
        }
    }

    private static double Microseconds(int units, Offer offer)
    {
        var random = new Random(1);
        var board = new UnitBoard([.. Enumerable.Range(0, units).Select(MakeUnit)], Ledger.Empty);
        List<UnitReport> reports = [];
        GC.Collect();
        return Enumerable.Range(0, Rounds).Min(_ =>
        {
            var clock = Stopwatch.StartNew();
            for (int i = 0; i < CheckIns; i++)
                reports = [.. board.Answer(new("silo", [], reports, offer)).Start.Select(Finish)];
            return clock.Elapsed.TotalMicroseconds / CheckIns;
        });

        UnitSummary MakeUnit(int index) =>
            new(new(index), "", random.NextDouble(), (long)Math.Pow(2, 20 + (10 * random.NextDouble())));

        static UnitReport Finish(UnitSummary unit) => new(unit.Id, UnitEnd.Finished);
    }
}
