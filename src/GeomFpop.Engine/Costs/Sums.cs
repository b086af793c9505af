using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>Prefix sums of a stretch of rows, from which any segment's cost follows. They serve every penalty.</summary>
internal sealed record Sums(int Count, SumColumn[] Columns)
{
    /// <summary>The share of a total that its own rounding may reach.</summary>
    public const double RelativeTolerance = 1e-14;

    /// <summary>In wide precision, the prefix sums of each row's deviance about the centres.</summary>
    public (double[] High, double[] Low)? Spread { get; init; }

    /// <summary>The size of the terms that cancel in a cost.</summary>
    public double Magnitude { get; init; }

    /// <summary>The weights' total over the lightest one, or 1 where their sums are exact.</summary>
    public double WeightRange { get; init; }

    /// <summary>The largest rounding error in a cost. It is infinite where the sums could lose a weight, or overflow.</summary>
    public double Rounding =>
        WeightRange * Epsilon < 1e-4 && Magnitude < 1e280 ? 4 * Epsilon * Magnitude : double.PositiveInfinity;

    /// <summary>The most that rounding a mean can add to a deviance, to second order.</summary>
    public double Blur { get; init; }

    public bool IsWide => Spread is not null;

    public bool IsGaussian => Array.TrueForAll(Columns, column => column.Model.IsGaussian);

    /// <summary>Whether every column is Gaussian with unit weights.</summary>
    public bool IsPlain => !IsWide && Array.TrueForAll(Columns, column => column.Model.IsGaussian && column.Weight is null);

    private double Epsilon => IsWide ? 8 * Lanes.Epsilon * Lanes.Epsilon : Lanes.Epsilon;

    /// <summary>By how much a candidate must trail a total of this size before it is dropped for good.</summary>
    public double Tolerance(double total) => 4 * Rounding + RelativeTolerance * Math.Abs(total);

    /// <summary>The same sums in other arrays. An array that columns share is mapped once.</summary>
    public Sums Map(Func<double[], double[]> map)
    {
        Dictionary<double[], double[]> mapped = [];
        return this with
        {
            Spread = Spread is var (high, low) ? (Once(high), Once(low)) : null,
            Columns = Array.ConvertAll(Columns, column => column with
            {
                Sum = Once(column.Sum),
                Weight = Maybe(column.Weight),
                SumLow = Maybe(column.SumLow),
                WeightLow = Maybe(column.WeightLow),
            }),
        };

        double[] Once(double[] array) => mapped.TryGetValue(array, out double[]? known) ? known : mapped[array] = map(array);
        double[]? Maybe(double[]? array) => array is null ? null : Once(array);
    }
}
