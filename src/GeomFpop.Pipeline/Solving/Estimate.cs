using GeomFpop.Engine;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Solving;

/// <summary>
/// Predicts the time and memory of reading and solving, from sizes alone. The times are for a series with few changes, which is
/// the slow case for every search. All are right to within a small factor, which is enough to divide work, admit it and warn.
/// </summary>
internal static class Estimate
{
    private const double Nanosecond = 1e-9;
    private const double NanosecondsToStartASearch = 2000;
    private const double SecondsToParseAByte = 4e-9;
    private const double SecondsWorthAWarning = 3600;
    private const int GzipRatio = 3;

    /// <summary>How many bytes of text an input holds, once it is unpacked.</summary>
    public static long TextBytes(string name, long length) => OutputFile.IsGzipped(name) ? GzipRatio * length : length;

    public static double SecondsToRead(long textBytes) => textBytes * SecondsToParseAByte;

    /// <summary>A number takes about as much memory as its text, and a reader's buffers double that.</summary>
    public static long BytesToRead(long textBytes) => 2 * textBytes;

    /// <summary>The memory for reading an input and then searching it, when only the size of its text is known.</summary>
    public static long BytesToReadAndSolve(long textBytes) => 8 * textBytes;

    /// <summary>The memory for rows that are not loaded yet. Each is taken to have a position and an end.</summary>
    public static long BytesToHold(long rows, int columns) => BytesOfArrays(columns + 2, rows);

    /// <summary>The memory that a loaded series takes. Clipping its outliers makes a second copy of the values.</summary>
    public static long BytesToHold(SampleSeries series, bool isClipped)
    {
        int arrays = (isClipped ? 2 : 1) * series.Values.Length;
        arrays += series.Positions is null ? 0 : 1;
        arrays += series.Ends is null ? 0 : 1;
        arrays += series.Weights is null ? 0 : 1;
        return BytesOfArrays(arrays, series.Length);
    }

    /// <summary>The memory that solving needs, besides the series itself.</summary>
    public static long BytesToSolve(long rows, int columns, Setting setting)
    {
        const int searchBytesPerRow = 32;
        long prefixSums = BytesOfArrays(columns * setting.SumsPerColumn, rows);

        // A search for a fixed number of changes remembers, for each number up to it, the last change before every row.
        long lastChanges = setting.Target is FixedChanges changes ? sizeof(int) * rows * Math.Min(changes.Count, rows) : 0;
        return prefixSums + searchBytesPerRow * rows + lastChanges;
    }

    /// <summary>The time that solving takes on one thread.</summary>
    public static double SecondsToSolve(long rows, int columns, Setting setting)
    {
        double searches = setting.Target switch
        {
            FixedChanges changes => 1 + 2.0 * changes.Count,

            // CROPS searches once or twice for each segmentation on the path, and longer series have more of those.
            PenaltyRange => 3 + Math.Sqrt(rows) / 10,
            _ => 1,
        };
        double nanoseconds = NanosecondsToStartASearch + ModelSlowdown(setting) * Search(rows, columns, setting.Method);
        return searches * nanoseconds * Nanosecond;
    }

    /// <summary>The nanoseconds for one search of <paramref name="n"/> rows and <paramref name="p"/> Gaussian columns.</summary>
    public static double Search(double n, int p, Method method) => method.Kind switch
    {
        SearchKind.Auto or SearchKind.Bounded => n * (15 + 5 * p),
        SearchKind.Op or SearchKind.Pelt => n * n / 2 * (1 + 0.25 * p),
        SearchKind.Fpop => n * 300,
        _ => GeometricSearch(n, p, method),
    };

    /// <summary>What to tell the user before searches that may take hours: a warning for each such setting, in order.</summary>
    public static IEnumerable<(Method Method, string Text)> SlowSearchWarnings(long rows, int columns, Analysis analysis)
    {
        foreach (Setting setting in analysis.Settings)
        {
            if (SlowSearchWarning(rows, columns, setting) is { } text)
                yield return (setting.Method, text);
        }
    }

    /// <summary>The warning for one setting, or null if it needs none.</summary>
    public static string? SlowSearchWarning(long rows, int columns, Setting setting) =>
        IsNearLinear(setting.Method) || SecondsToSolve(rows, columns, setting) < SecondsWorthAWarning
            ? null
            : $"--method {setting.Method} may take hours on {rows:N0} rows. --method auto finds the same optimum far sooner.";

    private static long BytesOfArrays(int arrays, long length) => sizeof(double) * length * arrays;

    private static bool IsNearLinear(Method method) => method.Kind is SearchKind.Auto or SearchKind.Bounded;

    /// <summary>How many times longer a search takes than on Gaussian columns, whose cost needs no logarithm.</summary>
    private static double ModelSlowdown(Setting setting)
    {
        if (!setting.HasSlowCost)
            return 1;
        return IsNearLinear(setting.Method) ? 3 : 8;
    }

    private static double GeometricSearch(double n, int p, Method method)
    {
        // Geometric pruning keeps about (ln n)^p candidates, up to all of them. Spheres keep twice as many as rectangles.
        double shapeFactor = method.Shape == Shape.Sphere ? 2 : 1;
        double candidates = Math.Min(n / 2, shapeFactor * 3 * Math.Pow(Math.Log(n + 2) / 3, p));

        // Without exclusions, a fixed share of the candidates stays.
        if (method.Exclusion == Exclusion.Empty)
            candidates = Math.Max(candidates, n / 8);
        bool comparesAllPairs = method.Intersection == Intersection.All || method.Exclusion == Exclusion.All;
        double comparisonsPerCandidate = comparesAllPairs ? candidates : 3;
        return n * candidates * comparisonsPerCandidate * 10 * p;
    }
}
