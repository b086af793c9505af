using GeomFpop.Engine;

namespace GeomFpop.Study.Simulation;

/// <summary>
/// The paper's test signal (section 4): segments of equal length, whose mean is raised in every second one. A Gaussian
/// column has mean 0 and sd 1; a column of counts has mean 1. Under other models, what is raised is what the model lets change.
/// </summary>
internal sealed record Signal
{
    /// <summary>Drawing a count takes time in proportion to its mean, so counts may shift only this far.</summary>
    private const double LargestShiftOfCounts = 1000;

    private const double LargestShift = 1e12;

    /// <summary>Under the robust model, this share of the rows has noise with a far larger sd.</summary>
    private const double OutlierShare = 0.02, OutlierSd = 20;

    public int Rows { get; init; } = 10_000;

    public int Columns { get; init; } = 1;

    /// <summary>With 1, the signal is pure noise.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>How much the mean, or the model's own parameter, is raised.</summary>
    public double Jump { get; init; } = 1;

    /// <summary>How much the same number drifts, evenly, from the first row to the last.</summary>
    public double Trend { get; init; }

    /// <summary>How many columns, from the first on, have the changes. Null is all of them.</summary>
    public int? ChangingColumns { get; init; }

    /// <summary>One for all columns, or one for each.</summary>
    public IReadOnlyList<Model> Models { get; init; } = [Model.Gaussian];

    /// <summary>Phi of the negative binomial columns.</summary>
    public double Dispersion { get; init; } = 1;

    public long Seed { get; init; } = 1;

    /// <summary>For each true change, how many rows lie before it.</summary>
    public IEnumerable<int> ChangePoints => Enumerable.Range(1, Segments - 1).Select(StartOf);

    /// <summary>The names of the columns of covariates, which follow the values.</summary>
    public string[] CovariateNames =>
        Models.Any(model => ModelCatalogue.Of(model).UsesCovariates) ? SharedDraws.CovariateNames : [];

    /// <summary>The name of the column of trials, which comes last, or null if no model has trials.</summary>
    public string? TrialsName => Models.Any(model => ModelCatalogue.Of(model).UsesTrials) ? SharedDraws.TrialsName : null;

    /// <summary>The range of <see cref="Jump"/> and of <see cref="Trend"/> under some models.</summary>
    public static (double Least, double Most) AllowedShifts(Model[] models)
    {
        bool mayBeNegative = Array.TrueForAll(models, model => ModelCatalogue.Of(model).NonNegativeValueName is null);
        bool hasCounts = Array.Exists(models, model => ModelCatalogue.Of(model).TakesCounts);
        return (mayBeNegative ? -LargestShift : 0, hasCounts ? LargestShiftOfCounts : LargestShift);
    }

    /// <summary>A column's values. They do not depend on the other columns.</summary>
    public IEnumerable<double> Column(int column)
    {
        var draws = new Draws(Seed, column);
        var shared = new SharedDraws(Seed);
        Model model = Models[Models.Count == 1 ? 0 : column];
        double jump = column < (ChangingColumns ?? Columns) ? Jump : 0;
        for (int segment = 0; segment < Segments; segment++)
        {
            int start = StartOf(segment);
            int end = StartOf(segment + 1);
            double raise = segment % 2 * jump;
            for (int row = start; row < end; row++)
            {
                double drift = Trend * row / Math.Max(1, Rows - 1);
                double shift = raise + drift;
                yield return model switch
                {
                    Model.Gaussian => shift + draws.Normal(),
                    Model.Poisson => draws.Poisson(1 + shift),
                    Model.NegativeBinomial => draws.NegativeBinomial(1 + shift, Dispersion),
                    Model.MeanVariance => shift + (1 + Math.Abs(shift)) * draws.Normal(),
                    Model.Variance => (1 + Math.Abs(shift)) * draws.Normal(),
                    Model.Covariance => shift * shared.Factor() + draws.Normal(),
                    Model.Trend => raise * Ramp(row - start, end - start) + drift + draws.Normal(),
                    Model.Regression => (1 + shift) * shared.Covariate(0) - shared.Covariate(1) + draws.Normal(),
                    Model.Binomial => draws.Binomial(shared.Trials(), logOdds: shift - 1),
                    Model.Exponential => draws.Exponential(1 + shift),
                    Model.Robust => shift + draws.Normal() * (draws.Uniform() < OutlierShare ? OutlierSd : 1),
                    _ => throw new NotSupportedException($"The model {model} has no way to draw a value."),
                };
            }
        }
    }

    /// <summary>The columns of a file, with their names: the values, then any covariates, then any trials.</summary>
    public IEnumerable<(string Name, IEnumerable<double> Values)> Table()
    {
        for (int column = 0; column < Columns; column++)
            yield return ($"y{column + 1}", Column(column));
        foreach ((int index, string name) in CovariateNames.Index())
            yield return (name, SharedColumn(shared => shared.Covariate(index)));
        if (TrialsName is not null)
            yield return (TrialsName, SharedColumn(shared => shared.Trials()));
    }

    /// <summary>Climbs from -1 to 1 over a segment. Its mean is 0, so only a model of lines describes it.</summary>
    private static double Ramp(int row, int length) => (2.0 * row + 1) / length - 1;

    private IEnumerable<double> SharedColumn(Func<SharedDraws, double> draw)
    {
        var shared = new SharedDraws(Seed);
        for (int row = 0; row < Rows; row++)
            yield return draw(shared);
    }

    private int StartOf(int segment) => (int)((long)Rows * segment / Segments);
}
