using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Models;

namespace GeomFpop.Engine;

/// <summary>What to solve, and how. The defaults are the paper's.</summary>
/// <remarks>Each list holds one entry for all columns, or one for each column.</remarks>
public sealed record SegmenterOptions
{
    /// <summary>The most covariates and lags of a regression, and the most columns of a covariance.</summary>
    internal const int MaxInputs = 32;

    /// <summary>What one change costs. The default is <see cref="Penalty.Bic"/>; a larger one gives fewer changes.</summary>
    public Penalty Penalty { get; init; }

    /// <summary>The search. The default is <see cref="Method.Auto"/>; another changes the time, not the optimum.</summary>
    public Method Method { get; init; }

    /// <summary>The distribution of each column. Empty, the default, means <see cref="Model.Gaussian"/>.</summary>
    public IReadOnlyList<Model> Models { get; init; } = [];

    /// <summary>The noise sd of each column whose model has a fixed one. Empty, the default, estimates it.</summary>
    public IReadOnlyList<double> Sigma { get; init; } = [];

    /// <summary>
    /// Phi for each negative binomial column, whose variance is mean + mean² / phi. Empty, the default, estimates it.
    /// Other columns ignore theirs.
    /// </summary>
    public IReadOnlyList<double> Dispersion { get; init; } = [];

    /// <summary>
    /// The least sd that the models of variance and covariance tell apart, in each column's units. Empty, the default,
    /// estimates it. Other columns ignore theirs.
    /// </summary>
    public IReadOnlyList<double> SigmaFloor { get; init; } = [];

    /// <summary>
    /// How many of a column's own previous values <see cref="Model.Regression"/> explains it by. A row that lacks one of them,
    /// as the first rows do, counts as missing. The default is 0.
    /// </summary>
    public int Lags { get; init; }

    /// <summary>
    /// Under <see cref="Model.Robust"/>, a value more than this many noise sds from its segment's level costs no more than one at
    /// that distance. The default is 3.
    /// </summary>
    public double Cap { get; init; } = Robust.DefaultCap;

    /// <summary>The level of <see cref="Segmentation.Intervals"/>, such as 0.95. Null, the default, computes none.</summary>
    public double? Confidence { get; init; }

    /// <summary>
    /// How <see cref="Sigma"/> is estimated where it is empty. The default is <see cref="NoiseEstimator.Mad"/>.
    /// </summary>
    public NoiseEstimator Noise { get; init; }

    /// <summary>
    /// The fewest rows with a value in a segment. A shorter series is one segment. The default is the largest of the models'
    /// own. It may grow with the covariates and the columns, so <see cref="PreparedSeries.MinLength"/> has the one in force.
    /// </summary>
    public int MinLength
    {
        get => GivenMinLength ?? DefaultMinLength;
        init => GivenMinLength = value;
    }

    /// <summary>Seeds the random strategies of <see cref="Method.GeomFpop"/>. The default is 1.</summary>
    public long Seed { get; init; } = 1;

    internal int? GivenMinLength { get; private init; }

    /// <summary>Rising change points that every segmentation must have, however short that makes its segments.</summary>
    internal IReadOnlyList<int> RequiredChanges { get; init; } = [];

    /// <summary>The minimum length where none is given, before any covariates or columns raise it.</summary>
    internal int DefaultMinLength
    {
        get
        {
            int largest = 1;
            for (int i = 0; i < Models.Count; i++)
                largest = Math.Max(largest, Enum.IsDefined(Models[i]) ? ModelCatalogue.Of(Models[i]).DefaultMinLength : 1);
            return largest;
        }
    }

    /// <summary>What equality compares. A minimum length of 1 equals one that is left out, where that is the default.</summary>
    private object Values => (Penalty, Method, Models, Sigma, Dispersion, SigmaFloor, Lags, Cap, Confidence, Noise, Seed,
        RequiredChanges, DefaultMinLength == 1 ? MinLength : GivenMinLength);

    /// <summary>Whether every option is the same. Lists are compared by reference.</summary>
    public bool Equals(SegmenterOptions? other) => other is not null && Values.Equals(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => Values.GetHashCode();

    internal static T Entry<T>(IReadOnlyList<T> list, int column) => list[list.Count == 1 ? 0 : column];

    internal SegmentModel ModelOf(int column) => ModelCatalogue.Of(Models.Count == 0 ? Model.Gaussian : Entry(Models, column));

    /// <summary>Whether some column's model has a property.</summary>
    internal bool AnyModel(Predicate<SegmentModel> has)
    {
        for (int k = 0; k < Math.Max(1, Models.Count); k++)
        {
            if (has(ModelOf(k)))
                return true;
        }

        return false;
    }

    /// <summary>The columns that share one cost with this one, in order and with itself.</summary>
    internal int[] ColumnsSpannedWith(int column, int columns) => ModelOf(column).SpansColumns
        ? [.. Enumerable.Range(0, columns).Where(other => ModelOf(other).Kind == ModelOf(column).Kind)]
        : [column];

    /// <summary>The scale of a column's model, or null if it has none or it is to be estimated.</summary>
    internal double? GivenScale(int column) =>
        ModelOf(column).ScaleOption?.Get(this) is { Count: > 0 } values ? Entry(values, column) : null;

    /// <summary>Says why a method cannot solve this many columns under these models, or returns null if it can.</summary>
    internal string? ProblemWith(Method method, int columns)
    {
        for (int k = 0; k < columns; k++)
        {
            if (!ModelOf(k).Suits(method))
                return $"The method {method} does not suit the model {ModelOf(k).Name}. Use the method auto.";
        }

        return method == Method.Fpop && columns > 1
            ? $"The method fpop takes one column, but there are {columns}. Use auto or geomfpop."
            : null;
    }

    /// <exception cref="SeriesException">A list does not fit the number of columns.</exception>
    /// <exception cref="ArgumentException">A value would be wrong for any series.</exception>
    internal void Validate(int columns)
    {
        if (MinLength < 1)
            throw new ArgumentException($"{nameof(MinLength)} is {MinLength}, but must be at least 1.");
        if (!Enum.IsDefined(Noise))
            throw new ArgumentException($"{nameof(Noise)} is {Noise}, which names no estimator.");
        if (Lags is < 0 or > MaxInputs)
            throw new ArgumentException($"{nameof(Lags)} is {Lags}, but must lie between 0 and {MaxInputs}.");
        if (!(Cap >= Robust.LowestCap && Cap <= Robust.HighestCap))
            throw new ArgumentException($"{nameof(Cap)} is {Cap}, but must lie between 1e-50 and 1e50.");
        if (Confidence is double level && !(level > 0 && level < 1))
            throw new ArgumentException($"{nameof(Confidence)} is {level}, but must lie strictly between 0 and 1, as 0.95 does.");
        CheckLength(Models.Count, "models", columns);
        foreach (ScaleOption option in ScaleOption.All)
            CheckLength(option.Get(this).Count, option.Plural, columns);
        for (int k = 0; k < columns; k++)
        {
            if (Models.Count > 0 && !Enum.IsDefined(Entry(Models, k)))
                throw new ArgumentException($"{nameof(Models)} holds {Entry(Models, k)}, which names no model.");
            if (columns > 1 && ModelOf(k) is ModelWithoutSums)
            {
                throw new SeriesException(
                    $"The model {ModelOf(k).Name} takes one column, but there are {columns}. "
                    + "Choose one, or segment each by itself with --separately.");
            }

            CheckScale(k);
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

    private void CheckScale(int column)
    {
        if (GivenScale(column) is double scale && ModelOf(column).ScaleOption is { } option
            && !(scale >= option.Lowest && scale <= ScaleOption.Highest))
        {
            throw new ArgumentException(
                $"{option.Name} is {scale} for column {column}, but must lie between {option.Lowest} and {ScaleOption.Highest}.");
        }
    }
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
