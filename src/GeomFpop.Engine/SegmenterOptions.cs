namespace GeomFpop.Engine;

/// <summary>What to solve, and how. The defaults are the paper's.</summary>
/// <remarks>Each list holds one entry for all columns, or one for each column.</remarks>
public sealed record SegmenterOptions
{
    /// <summary>What one change costs. The default is <see cref="Penalty.Bic"/>; a larger one gives fewer changes.</summary>
    public Penalty Penalty { get; init; }

    /// <summary>The search. The default is <see cref="Method.Auto"/>; another changes the time, not the optimum.</summary>
    public Method Method { get; init; }

    /// <summary>The distribution of each column. Empty, the default, means <see cref="Model.Gaussian"/>.</summary>
    public IReadOnlyList<Model> Models { get; init; } = [];

    /// <summary>The noise sd of each Gaussian column. Empty, the default, estimates it. Other columns ignore theirs.</summary>
    public IReadOnlyList<double> Sigma { get; init; } = [];

    /// <summary>
    /// Phi for each negative binomial column, whose variance is mean + mean² / phi. Empty, the default, estimates it.
    /// Other columns ignore theirs.
    /// </summary>
    public IReadOnlyList<double> Dispersion { get; init; } = [];

    /// <summary>
    /// How <see cref="Sigma"/> is estimated where it is empty. The default is <see cref="NoiseEstimator.Mad"/>.
    /// </summary>
    public NoiseEstimator Noise { get; init; }

    /// <summary>The fewest rows with a value in a segment. The default is 1. A shorter series is one segment.</summary>
    public int MinLength { get; init; } = 1;

    /// <summary>Seeds the random strategies of <see cref="Method.GeomFpop"/>. The default is 1.</summary>
    public long Seed { get; init; } = 1;

    internal Model ModelOf(int column) => Models.Count == 0 ? Model.Gaussian : Entry(Models, column);

    internal static T Entry<T>(IReadOnlyList<T> list, int column) => list[list.Count == 1 ? 0 : column];

    /// <exception cref="SeriesException">A list does not fit the number of columns.</exception>
    /// <exception cref="ArgumentException">A value would be wrong for any series.</exception>
    internal void Validate(int columns)
    {
        if (MinLength < 1)
            throw new ArgumentException($"{nameof(MinLength)} is {MinLength}, but must be at least 1.");
        if (!Enum.IsDefined(Noise))
            throw new ArgumentException($"{nameof(Noise)} is {Noise}, which names no estimator.");
        CheckLength(Models.Count, "models", columns);
        CheckLength(Sigma.Count, "sigma values", columns);
        CheckLength(Dispersion.Count, "dispersion values", columns);
        for (int k = 0; k < columns; k++)
        {
            Model model = ModelOf(k);
            if (model == Model.Gaussian)
                CheckScale(Sigma, nameof(Sigma), k, 1e-300, 1e101);
            else if (model == Model.NegativeBinomial)
                CheckScale(Dispersion, nameof(Dispersion), k, 1e-50, 1e101);
            else if (!Enum.IsDefined(model))
                throw new ArgumentException($"{nameof(Models)} holds {model}, which names no model.");
        }
    }

    private static void CheckLength(int count, string what, int columns)
    {
        if (count > 1 && count != columns)
        {
            throw new SeriesException(
                $"There are {count} {what} for {columns} column{(columns == 1 ? "" : "s")}. Give one, or one for each column.");
        }
    }

    private static void CheckScale(IReadOnlyList<double> list, string name, int column, double lowest, double highest)
    {
        if (list.Count > 0 && !(Entry(list, column) >= lowest && Entry(list, column) <= highest))
            throw new ArgumentException(
                $"{name} is {Entry(list, column)} for column {column}, but must lie between {lowest} and {highest}.");
    }
}

/// <summary>The distribution of a column within a segment (paper, Table 1).</summary>
public enum Model
{
    /// <summary>Real values, with a changing mean and a fixed sd.</summary>
    Gaussian,

    /// <summary>Counts, whose variance is their mean.</summary>
    Poisson,

    /// <summary>Counts, whose variance is mean + mean² / phi.</summary>
    NegativeBinomial,
}

/// <summary>
/// How the noise sd of a Gaussian column is estimated. Each works on differences, so level shifts matter little.
/// </summary>
public enum NoiseEstimator
{
    /// <summary>The median absolute deviation of successive differences. It resists outliers.</summary>
    Mad,

    /// <summary>Hall, Kay and Titterington's third-order differences. It is more precise on clean data.</summary>
    Hall,

    /// <summary>The MAD of differences between block means. It counts waves and autocorrelation as noise.</summary>
    LongRun,
}
