using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The prefix sums of some rows, from which any segment's cost follows. They serve every penalty.</summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Columns">The sums of each column.</param>
internal sealed record Sums(int Count, ColumnSums[] Columns)
{
    /// <summary>The share of a total that its own rounding may reach, which allows for about 90 roundings.</summary>
    public const double RelativeTolerance = 1e-14;

    /// <summary>
    /// A Gaussian cost takes four roundings: its difference of sums counts twice as it is squared, and then come the product
    /// and the quotient. Other models state their magnitude so that the same factor covers them.
    /// </summary>
    private const double RoundingsInACost = 4;

    /// <summary>A test weighs two totals against each other, and each is made of an entry and a cost.</summary>
    private const double CostsInAComparison = 4;

    /// <summary>A mean is off by fewer than this many roundings, after its two differences, its quotient and any shift.</summary>
    private const double RoundingsInAMean = 16;

    private readonly double costRounding = Total(Columns, column =>
        column.Magnitude < 1e280 ? RoundingsInACost * Epsilon(column.IsWide) * column.Magnitude : double.PositiveInfinity);

    /// <summary>In wide precision, the prefix sums of the amounts that the columns' formulas leave out.</summary>
    public Prefix? OmittedCost { get; init; }

    /// <summary>The weights' total over the lightest one, or 1 where their sums are exact.</summary>
    public double WeightRange { get; init; }

    /// <summary>The largest rounding error in a cost. It is infinite where the sums could lose a weight, or overflow.</summary>
    public double Rounding => WeightRange * Epsilon(IsWide) < 1e-4 ? costRounding : double.PositiveInfinity;

    /// <summary>The most that rounding a mean can add to a deviance: an error of d adds weight × d² / variance.</summary>
    public double MeanRounding { get; } =
        RoundingsInAMean * RoundingsInAMean * Lanes.Epsilon * Lanes.Epsilon * Total(Columns, column => column.MeanSensitivity);

    /// <summary>Whether every column is wide. Some models have wide sums even where the others are in doubles.</summary>
    public bool IsWide => OmittedCost is not null;

    public bool IsGaussian => Array.TrueForAll(Columns, column => column.Family.IsGaussian);

    /// <summary>Whether every column is Gaussian or holds counts. The bounded search has its best bounds for those.</summary>
    public bool IsGaussianOrCounts => Array.TrueForAll(Columns, column => column.Family.IsGaussian || column.Model is CountModel);

    /// <summary>Whether every column is Gaussian with unit weights, in doubles.</summary>
    public bool IsPlain => !IsWide && Array.TrueForAll(Columns, column => column.Family.IsGaussian && column.Weight is null);

    /// <summary>By how much a candidate must trail a total of this size before it is dropped for good.</summary>
    public double Tolerance(double total) => CostsInAComparison * Rounding + RelativeTolerance * Math.Abs(total);

    /// <summary>The same sums in other arrays. An array that columns share is mapped once.</summary>
    public Sums Map(Func<double[], double[]> map)
    {
        Dictionary<double[], double[]> mapped = [];
        return this with
        {
            OmittedCost = OmittedCost is { } omitted ? MapPrefix(omitted) : null,
            Columns = Array.ConvertAll(Columns, column => column.With(
                Array.ConvertAll(column.Sums, MapPrefix),
                column.Weight is null ? null : MapPrefix(new(column.Weight, column.WeightLow)))),
        };

        Prefix MapPrefix(Prefix prefix) => new(MapOnce(prefix.High), prefix.Low is null ? null : MapOnce(prefix.Low));

        double[] MapOnce(double[] array) => mapped.TryGetValue(array, out double[]? known) ? known : mapped[array] = map(array);
    }

    /// <summary>The relative error of one operation. A wide one rounds its low part several times.</summary>
    private static double Epsilon(bool isWide) => isWide ? 8 * Lanes.Epsilon * Lanes.Epsilon : Lanes.Epsilon;

    private static double Total(ColumnSums[] columns, Func<ColumnSums, double> share)
    {
        double total = 0;
        foreach (ColumnSums column in columns)
            total += share(column);
        return total;
    }
}
