using GeomFpop.Engine;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Benchmarks.Engine;

/// <summary>Simulates how often the defaults find a change in noise, and how often an interval holds the true change.</summary>
internal static class ErrorRates
{
    private const double Level = 0.95;

    /// <summary>How many series of each length are drawn.</summary>
    private static readonly (int Rows, int Series)[] Sizes =
        [(50, 4000), (100, 4000), (200, 4000), (1000, 2000), (10_000, 300), (100_000, 40), (1_000_000, 5)];

    private static readonly Kind[] Kinds =
    [
        .. ModelCatalogue.All.Select(model => new Kind(model.Name, model.Kind) { Columns = model.SpansColumns ? 2 : 1 }),
        new("covariance, 5 columns", Model.Covariance) { Columns = 5 },
        new("regression, 6 covariates", Model.Regression) { Covariates = 6 },
        new("regression, 1 lag", Model.Regression) { Covariates = 0, Lags = 1 },
        new("binomial, 1 trial", Model.Binomial) { Trials = 1 },
    ];

    /// <summary>Prints the share of series of noise in which the defaults find any change.</summary>
    public static int FalseChanges(int seed, int mostRows)
    {
        (int Rows, int Series)[] sizes = Array.FindAll(Sizes, size => size.Rows <= mostRows);
        PrintHeader(sizes.Select(size => $"{size.Rows:N0} rows"));
        foreach (Kind kind in Kinds)
        {
            PrintRow(kind, sizes.Select(size => Share(size.Series, seed, random =>
                Segmenter.Segment(kind.Draw(random, size.Rows, _ => 0), kind.Options).ChangePoints.Count > 0)));
        }

        return 0;
    }

    /// <summary>Prints the share of intervals that hold the truth, among series with one change in which one is found.</summary>
    public static int Coverage(int seed)
    {
        const int Rows = 1000, Series = 2000;
        double[] shifts = [0.3, 0.5, 1, 1.5];
        PrintHeader(shifts.Select(shift => $"A change of {shift}"));
        foreach (Kind kind in Kinds)
        {
            PrintRow(kind, shifts.Select(shift => Share(Series, seed, random =>
            {
                int truth = random.Next(Rows / 4, 3 * Rows / 4);
                Series series = kind.Draw(random, Rows, row => row < truth ? 0 : shift);
                return Segmenter.Segment(series, kind.Options with { Confidence = Level }).Intervals is [var (first, last)]
                    ? first <= truth && truth <= last
                    : null;
            })));
        }

        return 0;
    }

    /// <summary>The share of true outcomes. A null outcome does not count, and the cell then says how many do.</summary>
    private static string Share(int count, int seed, Func<Random, bool?> outcome)
    {
        // Neighbouring seeds give Random related numbers, so the seeds are drawn too.
        var seeds = new Random(seed);
        Random[] sources = [.. Enumerable.Range(0, count).Select(_ => new Random(seeds.Next()))];
        bool[] outcomes = [.. sources.AsParallel().Select(outcome).OfType<bool>()];
        double share = 100.0 * outcomes.Count(isTrue => isTrue) / outcomes.Length;
        return outcomes.Length < count / 2 ? $"{share:F1}% of {outcomes.Length}" : $"{share:F1}%";
    }

    private static void PrintHeader(IEnumerable<string> titles) => Console.WriteLine(
        $"| Model | {string.Join(" | ", titles)} |\n|---|{string.Concat(titles.Select(_ => "---|"))}");

    private static void PrintRow(Kind kind, IEnumerable<string> cells) =>
        Console.WriteLine($"| {kind.Title} | {string.Join(" | ", cells)} |");

    /// <summary>
    /// A model, with the shape of its data. Only the negative binomial's dispersion is given, and not estimated.
    /// </summary>
    private sealed record Kind(string Title, Model Model)
    {
        public int Columns { get; init; } = 1;

        public int Covariates { get; init; } = 2;

        public int Lags { get; init; }

        public int Trials { get; init; } = Draws.Trials;

        public SegmenterOptions Options => new() { Models = [Model], Lags = Lags, Dispersion = [Draws.Phi] };

        public Series Draw(Random random, int rows, Func<int, double> shift)
        {
            SegmentModel model = ModelCatalogue.Of(Model);
            Series series = Draws.Table(rows, Columns, row => random.Value(Model, shift(row), trials: Trials));
            if (model.UsesTrials)
                return series.WithTrials(Draws.Column(rows, _ => Trials));
            return series.WithCovariates(Enumerable.Range(0, model.UsesCovariates ? Covariates : 0)
                .Select(_ => new ReadOnlyMemory<double>(Draws.Column(rows, _ => random.Normal()))));
        }
    }
}
