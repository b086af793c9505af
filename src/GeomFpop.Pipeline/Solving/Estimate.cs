using GeomFpop.Engine;
using GeomFpop.Engine.Modelling;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;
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

    /// <summary>
    /// Choosing a model takes about as long as this many plain searches, and as much memory as this many arrays.
    /// </summary>
    private const int SearchesOfAChoice = 25, ArraysOfAChoice = 14;

    /// <summary>How many bytes of text an input holds, once it is unpacked.</summary>
    public static long TextBytes(string name, long length) => OutputFile.IsGzipped(name) ? GzipRatio * length : length;

    public static double SecondsToRead(long textBytes) => textBytes * SecondsToParseAByte;

    /// <summary>A number takes about as much memory as its text, and a reader's buffers double that.</summary>
    public static long BytesToRead(long textBytes) => 2 * textBytes;

    /// <summary>The memory for reading an input and then searching it, when only the size of its text is known.</summary>
    public static long BytesToReadAndSolve(long textBytes) => 8 * textBytes;

    /// <summary>
    /// The memory for rows that are not loaded yet. Each is taken to have two more cells, such as its position.
    /// </summary>
    public static long BytesToHold(SeriesSize size) => BytesOfArrays(size.Columns + size.Covariates + 2, size.Rows);

    /// <summary>The memory that a loaded series takes. Clipping its outliers makes a second copy of the values.</summary>
    public static long BytesToHold(SampleSeries series, bool isClipped)
    {
        int arrays = (isClipped ? 2 : 1) * series.Values.Length;
        arrays += series.Positions is null ? 0 : 1;
        arrays += series.Ends is null ? 0 : 1;
        arrays += series.Weights is null ? 0 : 1;
        arrays += series.Trials is null ? 0 : 1;
        return BytesOfArrays(arrays + series.Covariates.Length, series.Length);
    }

    /// <summary>The memory that solving needs, besides the series itself.</summary>
    public static long BytesToSolve(SeriesSize size, Setting setting)
    {
        const int searchBytesPerRow = 32;
        long rows = size.Rows;
        long prefixSums = BytesOfArrays(size.Columns * ArraysPerColumn(size, setting.Options), rows);

        // A search for a fixed number of changes remembers, for each number up to it, the last change before every row.
        long lastChanges = setting.Target is FixedChanges changes ? sizeof(int) * rows * Math.Min(changes.Count, rows) : 0;
        return prefixSums + searchBytesPerRow * rows + lastChanges;
    }

    /// <summary>The time that solving takes on one thread.</summary>
    public static double SecondsToSolve(SeriesSize size, Setting setting)
    {
        double searches = setting.Target switch
        {
            FixedChanges changes => 1 + 2.0 * changes.Count,

            // CROPS searches once or twice for each segmentation on the path, and longer series have more of those.
            PenaltyRange => 3 + Math.Sqrt(size.Rows) / 10,
            _ => 1,
        };
        double nanoseconds = NanosecondsToStartASearch
            + ModelSlowdown(size, setting) * Search(size.Rows, size.Columns, setting.Method);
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
    public static IEnumerable<(Method Method, string Text)> SlowSearchWarnings(SeriesSize size, Analysis analysis)
    {
        foreach (Setting setting in analysis.Settings)
        {
            if (SlowSearchWarning(size, setting) is { } text)
                yield return (setting.Method, text);
        }
    }

    /// <summary>The warning for one setting, or null if it needs none.</summary>
    public static string? SlowSearchWarning(SeriesSize size, Setting setting) =>
        IsNearLinear(setting.Method) || SecondsToSolve(size, setting) < SecondsWorthAWarning
            ? null
            : $"--method {setting.Method} may take hours on {size.Rows:N0} rows. "
                + "--method auto finds the same optimum far sooner.";

    private static long BytesOfArrays(int arrays, long length) => sizeof(double) * length * arrays;

    private static bool IsNearLinear(Method method) => method.Kind is SearchKind.Auto or SearchKind.Bounded;

    /// <summary>The most arrays that solving makes for a column under any of the models. Most hold prefix sums.</summary>
    private static int ArraysPerColumn(SeriesSize size, SegmenterOptions options)
    {
        int most = SolvingOptions.ChoosesModels(options) ? ArraysOfAChoice : 1;
        for (int k = 0; k < options.Models.Count; k++)
            most = Math.Max(most, ArraysPerColumn(options.ModelOf(k), size, options.Lags));
        return most;
    }

    private static int ArraysPerColumn(SegmentModel model, SeriesSize size, int lags)
    {
        // A regression has a wide sum for each of its variables and for each product of two, and may copy every variable.
        int variables = 1 + Math.Min(size.Covariates + lags, SegmenterOptions.MaxInputs);
        if (model.UsesCovariates)
            return variables * (variables + 4);

        // The columns of a covariance share the sums of their products, which a hard series needs in wide precision too.
        return model.SpansColumns ? Math.Min(size.Columns, SegmenterOptions.MaxInputs) + 3 : model.SumCount;
    }

    /// <summary>How many times longer a search takes than on Gaussian columns, whose cost has one sum and no logarithm.</summary>
    private static double ModelSlowdown(SeriesSize size, Setting setting)
    {
        const double ArraysAsSlowAsALogarithm = 2;
        if (SolvingOptions.ChoosesModels(setting.Options))
            return IsNearLinear(setting.Method) ? SearchesOfAChoice : 8;
        if (!setting.Options.AnyModel(model => !model.IsCheap))
            return 1;
        if (setting.Options.AnyModel(model => model is ModelWithoutSums))
            return IsNearLinear(setting.Method) ? 10 : 1;
        double sumsFactor = Math.Max(1, ArraysPerColumn(size, setting.Options) / ArraysAsSlowAsALogarithm);
        return (IsNearLinear(setting.Method) ? 3 : 8) * sumsFactor;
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
