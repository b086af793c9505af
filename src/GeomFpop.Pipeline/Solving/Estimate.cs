using GeomFpop.Engine;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// What a series will cost, from its shape alone. The figures are for a series with few changes, which is the slow case for
/// every search. They are good to a small factor: enough to size units, to admit them and to warn.
/// </summary>
internal static class Estimate
{
    private const double Nanosecond = 1e-9;
    private const double SecondsWorthAWarning = 3600;

    /// <summary>The time on one thread.</summary>
    public static double Seconds(long rows, int columns, Setting setting)
    {
        double searches = setting.Target switch
        {
            FixedChanges changes => 1 + 2.0 * changes.Count,

            // CROPS solves once or twice for each segmentation on the path, and longer series have more of those.
            PenaltyRange => 3 + Math.Sqrt(rows) / 10,
            _ => 1,
        };
        double logarithms = !setting.OnCounts ? 1 : IsNearLinear(setting.Method) ? 3 : 8;
        return searches * (2000 + logarithms * Search(rows, columns, setting.Method)) * Nanosecond;
    }

    /// <summary>The memory that solving needs, besides the series itself.</summary>
    public static long Bytes(long rows, int columns, Setting setting) =>
        rows * (8L * columns + 32 + (setting.Target is FixedChanges changes ? 4L * Math.Min(changes.Count, rows) : 0));

    /// <summary>What to tell the user before a search that may take hours; null for any other.</summary>
    public static string? SlowSearchWarning(long rows, int columns, Setting setting)
    {
        if (IsNearLinear(setting.Method))
            return null;
        double seconds = Seconds(rows, columns, setting);
        return seconds < SecondsWorthAWarning
            ? null
            : $"--method {setting.Method} may take hours on {rows:N0} rows. --method auto finds the same optimum far sooner.";
    }

    private static bool IsNearLinear(Method method) => method == Method.Auto || method == Method.Bounded;

    /// <summary>Nanoseconds for one search.</summary>
    public static double Search(double n, int p, Method method)
    {
        if (IsNearLinear(method))
            return n * (15 + 5 * p);
        if (method == Method.Op || method == Method.Pelt)
            return n * n / 2 * (1 + 0.25 * p);
        if (method == Method.Fpop)
            return n * 300;

        // Geometric pruning keeps about (ln n)^p candidates, up to all of them; "all" compares each with all the others.
        string name = method.ToString();
        double perShape = name.Contains("-s:", StringComparison.Ordinal) ? 2 : 1;
        double kept = Math.Min(n / 2, perShape * 3 * Math.Pow(Math.Log(n + 2) / 3, p));

        // Without exclusions, a fixed share of the candidates stays.
        if (name.EndsWith("/empty", StringComparison.Ordinal))
            kept = Math.Max(kept, n / 8);
        return n * kept * (name.Contains("all", StringComparison.Ordinal) ? kept : 3) * 10 * p;
    }
}
