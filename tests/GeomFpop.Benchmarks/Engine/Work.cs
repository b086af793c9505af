using System.Diagnostics;
using System.Globalization;
using GeomFpop.Engine;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Benchmarks.Engine;

/// <summary>Seeded data and options, from text such as <c>steps,p=2,n=1e6,model=poisson,penalty=2bic</c>.</summary>
/// <remarks>
/// The first word is the signal. The keys are p, n, model, mean (of counts), noise (the sd of the data; the search always assumes
/// 1), round (to whole numbers), weights, missing (a share), uneven (positions), covariates (how many), trials (in each row),
/// min, floor, penalty, changes, method, confidence and seed. The signal <c>season</c> is for <c>engine auto</c>.
/// </remarks>
internal sealed class Work
{
    private readonly Dictionary<string, string> settings;

    public Work(string text)
    {
        string[] words = (Text = text).Split(',');
        settings = words[1..].Select(word => word.Split('='))
            .ToDictionary(pair => pair[0], pair => pair.ElementAtOrDefault(1) ?? "1");
        (int rows, int columns, var random) = ((int)Number("n", 1e6), (int)Number("p", 1), new Random((int)Number("seed", 1)));
        (double noise, double baseline, double missing) = (Number("noise", 1), Number("mean", 10), Number("missing", 0));
        bool round = Number("round", 0) > 0;
        string name = Take("model", "gaussian");
        SegmentModel model = Array.Find(ModelCatalogue.All, known => known.Name == name)
            ?? throw new FormatException($"'{name}' is not a model.");
        double trials = Number("trials", Draws.Trials);
        Func<int, double> level = Signal(words[0], rows);
        Series = Draws.Table(rows, columns, row => missing > 0 && random.NextDouble() < missing ? double.NaN : Draw(level(row)));
        if (Number("weights", 0) > 0)
            Series = Series.WithWeights(Draws.Column(rows, _ => 0.5 + random.NextDouble()));
        if (model.UsesTrials)
            Series = Series.WithTrials(Draws.Column(rows, _ => trials));
        if (Number("uneven", 0) > 0)
            Series = Series.WithPositions(Draws.Column(rows, row => 1.7e9 + 60.0 * row + random.Next(60)));
        int covariates = (int)Number("covariates", model.UsesCovariates ? 2 : 0);
        Series = Series.WithCovariates(
            Enumerable.Range(0, covariates).Select(_ => new ReadOnlyMemory<double>(Draws.Column(rows, _ => random.Normal()))));
        Changes = (int)Number("changes", -1);
        Options = new SegmenterOptions
        {
            Models = [model.Kind],
            Sigma = [1],
            Dispersion = [Draws.Phi],
            SigmaFloor = [Number("floor", 0.1)],
            Confidence = Number("confidence", 0) is > 0 and double confidence ? confidence : null,
            Penalty = Penalty.Parse(Take("penalty", "bic")),
            Method = Method.Parse(Take("method", "auto")),
        };
        if (Number("min", 0) is > 0 and double minLength)
            Options = Options with { MinLength = (int)minLength };
        if (settings.Count > 0)
            throw new FormatException($"'{settings.Keys.First()}' is not a key.");

        double Draw(double shift)
        {
            double value = noise == 1 || model.TakesCounts
                ? random.Value(model.Kind, shift, baseline, trials)
                : shift + noise * random.Normal();
            return round ? Math.Round(value) : value;
        }
    }

    public string Text { get; }

    public Series Series { get; }

    public SegmenterOptions Options { get; }

    /// <summary>It is -1 under a penalty.</summary>
    public int Changes { get; }

    /// <summary>The fastest of several runs, from the raw columns to the finished segments. Slow work runs only once.</summary>
    public Timing Time(Method? method = null, int? width = null, CancellationToken token = default) => Fastest(() =>
    {
        PreparedSeries series = Segmenter.Prepare(Series, Options);
        series.Width = width ?? series.Width;
        return Changes < 0
            ? series.Segment(Options.Penalty, method ?? Options.Method, null, token)
            : series.SegmentWithChanges(Changes, method ?? Options.Method, null, token);
    });

    /// <summary>The same for any way of getting a result.</summary>
    public Timing Fastest(Func<Segmentation> solve)
    {
        (double fastest, long begun, int runs) = (double.MaxValue, Stopwatch.GetTimestamp(), 0);
        while (true)
        {
            long start = Stopwatch.GetTimestamp();
            Segmentation result = solve();
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(start).TotalSeconds);
            if (Stopwatch.GetElapsedTime(begun).TotalSeconds > (++runs < 3 ? 2 : 0.4))
                return new(fastest, result);
            if (Series.Length >= 100_000)
                GC.Collect();
        }
    }

    private static Func<int, double> Signal(string name, int rows) => name switch
    {
        "flat" => _ => 0,
        "steps" => row => row / 1000 % 2,
        "weak" => row => 0.05 * (20L * row / rows % 2),
        "trend" => row => 5.0 * row / rows,
        "drift" => row => 0.05 * row / rows,
        "busy" => row => 3 * (row / 20 % 2),
        "cliffs" => row => 1000 * (row / 1000 % 2),
        "season" => row => 3 * double.SinPi(row / 144.0) + 20L * row / rows % 2,
        "walk" => Walk(),
        _ => throw new FormatException($"'{name}' is not a signal. Use flat, steps, weak, trend, drift, busy, cliffs or walk."),
    };

    private static Func<int, double> Walk()
    {
        var random = new Random(2);
        double level = 0;
        return _ => level += random.Normal();
    }

    private string Take(string key, string otherwise) => settings.Remove(key, out string? value) ? value : otherwise;

    private double Number(string key, double otherwise) =>
        settings.Remove(key, out string? value) ? double.Parse(value, CultureInfo.InvariantCulture) : otherwise;
}

internal readonly record struct Timing(double Seconds, Segmentation Result)
{
    public double Total => Result.Cost + Result.Penalty * Result.ChangePoints.Count;
}
