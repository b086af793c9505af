using System.Globalization;
using CsCheck;
using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Modelling.Lines;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Solving;

namespace GeomFpop.Engine.Tests.Support;

/// <summary>A random problem, made from a seed, that leans towards ties, zeros, spikes, gaps and extreme penalties.</summary>
internal sealed record Case(int Seed, Series Series, SegmenterOptions Options)
{
    public double Penalty => Options.Penalty.Multiple;

    /// <summary>Checks a property on the same cases in every run. GEOMFPOP_TEST_SCALE multiplies their number.</summary>
    public static void Check(int cases, int maxRows, Action<Case> property) => ForSeeds(cases, seed =>
    {
        Case problem = From(seed, maxRows);
        try
        {
            property(problem);
        }
        catch (SeriesException refusal) when (refusal.Problem.Contains("orders of magnitude") && problem.IsPastLimit())
        {
            // A refusal is right only where the docs allow it.
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException(problem.Describe(), failure);
        }
    });

    public static void ForSeeds(int count, Action<int> property)
    {
        double scale =
            double.Parse(Environment.GetEnvironmentVariable("GEOMFPOP_TEST_SCALE") ?? "1", CultureInfo.InvariantCulture);
        var source = new PCG(1, 2024);
        for (int i = 0; i < count * scale; i++)
        {
            int seed = Gen.Int.Uniform.Generate(source, null, out _);
            Exception? failure = Record.Exception(() => property(seed));
            Assert.True(failure is null, $"Seed {seed}: {failure}");
        }
    }

    public static Case From(int seed, int maxRows)
    {
        var random = new Random(seed);
        Model[] kinds = Enum.GetValues<Model>();
        int rows = random.Next(4) == 0 ? random.Next(1, 12) : random.Next(1, maxRows), columns = random.Pick(1, 1, 1, 2, 2, 3, 5);
        Model? shared = random.Next(3) == 0 ? random.Pick(Model.Gaussian, Model.Gaussian, Model.Poisson, Model.NegativeBinomial)
            : random.Next(5) == 0 ? null
            : random.Pick(kinds);
        Model[] models = [.. Enumerable.Range(0, columns).Select(_ => shared ?? random.Pick(kinds))];
        if (models.Any(model => ModelCatalogue.Of(model) is ModelWithoutSums))
            models = models[..1];
        double changeRate = random.Pick(0, 0.003, 0.02, 0.2), missingRate = random.Pick(0, 0, 0, 0.05, 0.5);
        bool[] changes = [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble() < changeRate)];
        double[]? trials = Trials(random, rows);
        var series = Series.FromColumns([.. models.Select(model => Column(random, model, changes, missingRate, trials))]);
        series = WithInputs(random, trials is null ? series : series.WithTrials(trials));
        series = random.Next(8) switch
        {
            0 => series.WithWeights(Draws.Column(rows, _ => random.Next(4))),
            1 => series.WithWeights(Draws.Column(rows, _ => 0.1 + 2 * random.NextDouble())),
            2 => series.WithWeights(Draws.Column(rows, _ => Math.Exp(5 * random.Normal()))),
            _ => series,
        };
        return new(seed, series, new SegmenterOptions
        {
            Penalty = random.Pick(1e-9, 0.01, 0.5, 1, 2, 4, 8, 8, 15, 15, 40, 1e4, 1e30) * random.Pick(1, columns),
            Models = models,
            Sigma = [random.Pick(1, 1, 0.3)],
            Dispersion = [random.Pick(0.2, 3, 1e6)],
            SigmaFloor = [random.Pick(0.1, 0.1, 1, 0.003)],
            Lags = series.Inputs.Covariates.Length == 0 ? random.Next(1, 3) : random.Pick(0, 0, 0, 1),
            MinLength = random.Pick(1, 1, 1, 1, 2, 3, 7, 40),
            Cap = random.Pick(3, 3, 1, 0.2, 1e3),
            Seed = seed,
        });
    }

    /// <summary>Every method that suits the models, apart from auto.</summary>
    public Method[] Methods => [.. Method.All(1).Where(method => Options.ProblemWith(method, Series.ColumnCount) is null)];

    public PreparedSeries Prepare() => Segmenter.Prepare(Series, Options);

    /// <summary>
    /// How far the reference's own rounding may move a total. Rotations lose digits to the range of the values, and a
    /// logarithm's rounding is multiplied by the weight.
    /// </summary>
    public double Slack => Options.AnyModel(model => model is LinearModel or Covariance)
        ? 1e-12 + 1e-14 * Math.Sqrt(Squares) + 1e-15 * Series.Weights.ToArray().Sum()
        : 0;

    /// <summary>A bound on the weighted squares of the values, in units of their scales.</summary>
    private double Squares
    {
        get
        {
            double weight = Series.Weights.IsEmpty ? Series.Length : Series.Weights.ToArray().Sum();
            return Enumerable.Range(0, Series.ColumnCount).Sum(k =>
            {
                IEnumerable<double> values = Series.Column(k).ToArray().Where(double.IsFinite).DefaultIfEmpty();
                double scale = Options.ModelOf(k) is SpreadModel ? Options.SigmaFloor[0] : Options.Sigma[0];
                return weight * Math.Pow((values.Max() - values.Min()) / scale, 2);
            });
        }
    }

    public SeriesSlice Whole()
    {
        var rows = new NonEmptyRows(Series, Options);
        return new Problem(rows, Calibration.Complete([rows.Rows], Options)).Whole;
    }

    private string Describe() =>
        $"{Series.Length} rows of {string.Join(", ", Options.Models)}, {(Series.Weights.IsEmpty ? "unweighted" : "weighted")}, "
        + $"at a penalty of {Penalty} and a minimum length of {Options.MinLength}. Their squares are {Squares:G3}.";

    private bool IsPastLimit() => Squares > 1e24 * Math.Min(Penalty, 1);

    private static double[]? Trials(Random random, int rows) => random.Next(4) switch
    {
        0 => null,
        1 => Draws.Column(rows, _ => random.Next(20) == 0 ? double.NaN : random.Next(5)),
        2 => Draws.Column(rows, _ => random.Next(1, 60)),
        _ => Draws.Column(rows, _ => random.Pick(2.5, 1e3, 1e8)),
    };

    /// <summary>Adds positions that may be uneven or tied, and covariates that may be constant, collinear or missing.</summary>
    private static Series WithInputs(Random random, Series series)
    {
        int rows = series.Length;
        double position = random.Pick(0, 1.7e9);
        series = random.Next(5) switch
        {
            0 => series.WithPositions(Draws.Column(rows, row => position + 60.0 * row)),
            1 => series.WithPositions(Draws.Column(rows, _ => position += random.Next(1, 900))),
            2 => series.WithPositions(Draws.Column(rows, _ => position += random.Next(2))),
            _ => series,
        };
        double[] first = Draws.Column(rows, _ => Math.Round(64 * random.Normal()) / 64);
        return series.WithCovariates(Enumerable.Range(0, random.Next(4)).Select<int, ReadOnlyMemory<double>>(k =>
            (k == 0 ? 0 : random.Next(1, 6)) switch
            {
                0 => first,
                1 => Draws.Column(rows, row => 1e6 + 3 * first[row]),
                2 => Draws.Column(rows, _ => 7),
                3 => Draws.Column(rows, row => row / 15 % 2),
                _ => Draws.Column(rows, _ => random.Next(30) == 0 ? double.NaN : 1e3 * random.Normal()),
            }).ToArray());
    }

    private static double[] Column(Random random, Model model, bool[] changes, double missingRate, double[]? trials)
    {
        int style = random.Next(10);
        double level = 0, drift = style == 0 ? 0.02 : 0, size = random.Pick(0.3, 1, 3), spikeRate = random.Pick(0, 0, 0, 0, 0.02);
        double scale = random.Pick(0.02, 0.5, 5, 5, 200, 1e9), spike = random.Pick(30, 1e4, 1e9), offset = random.Pick(0, 0, 1e9);
        return Draws.Column(changes.Length, row =>
        {
            level = changes[row] ? size * random.Normal() : level + drift;
            double mean = scale * Math.Exp(Math.Min(level, 4) / Math.Sqrt(1 + scale));
            if (model == Model.Binomial)
            {
                double count =
                    trials?[row] ?? 1, share = style == 1 ? Math.Clamp(level, 0, 1) : 1 / (1 + scale * Math.Exp(-level));
                return random.NextDouble() < missingRate ? double.NaN : double.IsNaN(count) ? 1 : random.Binomial(count, share);
            }

            double value = (IsReal: ModelCatalogue.Of(model).NonNegativeValueName is null, style) switch
            {
                (true, 1) => offset + Math.Round(level + random.Normal()),
                (true, 2) => offset + level,
                (true, 3) => row % 2,
                (true, 4) => random.Normal() + (level > 0 ? spike : level),
                (true, 5) => offset + Math.Exp(level) * random.Normal(),
                (true, 6) => Math.Min(spike, 1e4) * level * row + random.Normal(),
                (true, _) => offset + level + random.Normal(),
                (_, 1) => level > 0 ? random.Poisson(mean) : 0,
                (_, 2) => Math.Round(mean),
                (_, 3) => 0.7 * random.Poisson(mean),
                _ when model == Model.Exponential => -mean * Math.Log(1 - random.NextDouble()),
                _ when model == Model.Poisson => random.Poisson(mean),
                _ => random.NegativeBinomial(mean, 3),
            };
            return random.NextDouble() < missingRate ? double.NaN : random.NextDouble() < spikeRate ? value + spike : value;
        });
    }
}
