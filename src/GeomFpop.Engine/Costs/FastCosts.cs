using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

// These costs serve the commonest models, with their formulas inlined. AnyCost serves the rest.

/// <summary>One Gaussian column with unit weights.</summary>
internal readonly struct SingleCost(double[] sum) : ICost<SingleCost>
{
    public static bool IsPlain => true;

    public static SingleCost Over(Sums sums) => new(sums.Columns[0].Sum);

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T start = segments.AtStart(sum), end = segments.AtEnd(sum);
        return (start - end) * (end - start) / segments.Length;
    }
}

/// <summary>Gaussian columns with unit weights.</summary>
internal readonly struct PlainCost(double[][] columns) : ICost<PlainCost>
{
    public static bool IsPlain => true;

    public static PlainCost Over(Sums sums) => new(Array.ConvertAll(sums.Columns, column => column.Sum));

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T squares = T.Of(0);
        foreach (double[] column in columns)
        {
            T sum = segments.AtEnd(column) - segments.AtStart(column);
            squares -= sum * sum;
        }

        return squares / segments.Length;
    }
}

/// <summary>Gaussian columns, with weights or missing cells.</summary>
internal readonly struct WeightedCost(ColumnSums[] columns) : ICost<WeightedCost>
{
    public static bool IsGaussian => true;

    public static WeightedCost Over(Sums sums) => new(sums.Columns);

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T cost = T.Of(0);
        foreach (ref readonly ColumnSums column in columns.AsSpan())
        {
            T sum = segments.AtEnd(column.Sum) - segments.AtStart(column.Sum);
            T weight = column.Weight is { } weights ? segments.AtEnd(weights) - segments.AtStart(weights) : segments.Length;
            cost -= sum * sum / T.Positive(weight);
        }

        return cost;
    }
}

/// <summary>Gaussian columns and counts, with any weights and missing cells.</summary>
internal readonly struct CountCost(ColumnSums[] columns) : ICost<CountCost>
{
    public static bool HasExpansions => true;

    public static CountCost Over(Sums sums) => new(sums.Columns);

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T cost = T.Of(0);
        foreach (ref readonly ColumnSums column in columns.AsSpan())
        {
            T sum = segments.AtEnd(column.Sum) - segments.AtStart(column.Sum);
            T weight = column.Weight is { } weights ? segments.AtEnd(weights) - segments.AtStart(weights) : segments.Length;
            cost -= column.Family.Deviance(sum, weight, T.Of(column.Centre));
        }

        return cost;
    }
}
