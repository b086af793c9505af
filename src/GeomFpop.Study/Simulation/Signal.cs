using GeomFpop.Engine;

namespace GeomFpop.Study.Simulation;

/// <summary>
/// The paper's test signal (section 4): segments of equal length, whose mean is raised in every second one. A Gaussian
/// column has mean 0 and sd 1; a column of counts has mean 1.
/// </summary>
internal sealed record Signal
{
    /// <summary>Drawing a count takes time in proportion to its mean, so counts may shift only this far.</summary>
    private const double LargestShiftOfCounts = 1000;

    private const double LargestShift = 1e12;

    public int Rows { get; init; } = 10_000;

    public int Columns { get; init; } = 1;

    /// <summary>With 1, the signal is pure noise.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>How much the mean is raised.</summary>
    public double Jump { get; init; } = 1;

    /// <summary>How much the mean drifts, evenly, from the first row to the last.</summary>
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
        Model model = Models[Models.Count == 1 ? 0 : column];
        double jump = column < (ChangingColumns ?? Columns) ? Jump : 0;
        for (int segment = 0; segment < Segments; segment++)
        {
            for (int row = StartOf(segment), end = StartOf(segment + 1); row < end; row++)
            {
                double shift = segment % 2 * jump + Trend * row / Math.Max(1, Rows - 1);
                yield return model switch
                {
                    Model.Gaussian => shift + draws.Normal(),
                    Model.Poisson => draws.Poisson(1 + shift),
                    Model.NegativeBinomial => draws.NegativeBinomial(1 + shift, Dispersion),
                    Model.MeanVariance or Model.Variance or Model.Covariance => (1 + shift) * draws.Normal(),
                    Model.Trend or Model.Regression => shift + draws.Normal(),
                    Model.Binomial => draws.Uniform() < (1 + shift) / (4 + shift) ? 1 : 0,
                    Model.Exponential => -(1 + shift) * Math.Log(draws.Uniform()),
                    _ => throw new NotSupportedException($"The model {model} has no way to draw a value."),
                };
            }
        }
    }

    private int StartOf(int segment) => (int)((long)Rows * segment / Segments);
}
