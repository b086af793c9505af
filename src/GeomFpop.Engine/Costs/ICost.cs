using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The cost of segments, up to an amount for each row that no segmentation changes.</summary>
/// <remarks>Searches are generic over a struct of this kind, so the JIT puts the formula inside their loops.</remarks>
internal interface ICost<TSelf> where TSelf : struct, ICost<TSelf>
{
    /// <summary>Whether every column is Gaussian with unit weights. The JIT drops the code that this rules out.</summary>
    static virtual bool IsPlain => false;

    /// <summary>Whether every column is Gaussian, in doubles.</summary>
    static virtual bool IsGaussian => TSelf.IsPlain;

    /// <summary>Whether some columns are counts, in doubles. Their logarithms are worth avoiding.</summary>
    static virtual bool HasTangents => false;

    /// <summary>Whether the sums have low parts.</summary>
    static virtual bool IsWide => false;

    static abstract TSelf Over(Sums sums);

    /// <summary>A lane whose segment has no rows gives a meaningless value, which may be NaN.</summary>
    T Of<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T>;
}

/// <summary>One Gaussian column with unit weights.</summary>
internal readonly struct SingleCost(double[] sum) : ICost<SingleCost>
{
    public static bool IsPlain => true;

    public static SingleCost Over(Sums sums) => new(sums.Columns[0].Sum);

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        T start = spans.AtStart(sum), end = spans.AtEnd(sum);
        return (start - end) * (end - start) / spans.Length;
    }
}

/// <summary>Gaussian columns with unit weights.</summary>
internal readonly struct PlainCost(double[][] columns) : ICost<PlainCost>
{
    public static bool IsPlain => true;

    public static PlainCost Over(Sums sums) => new(Array.ConvertAll(sums.Columns, column => column.Sum));

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        T squares = T.Of(0);
        foreach (double[] column in columns)
        {
            T sum = spans.AtEnd(column) - spans.AtStart(column);
            squares -= sum * sum;
        }

        return squares / spans.Length;
    }
}

/// <summary>Gaussian columns, with weights or missing cells.</summary>
internal readonly struct WeightedCost(SumColumn[] columns) : ICost<WeightedCost>
{
    public static bool IsGaussian => true;

    public static WeightedCost Over(Sums sums) => new(sums.Columns);

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        T cost = T.Of(0);
        foreach (ref readonly SumColumn column in columns.AsSpan())
        {
            T sum = spans.AtEnd(column.Sum) - spans.AtStart(column.Sum);
            T weight = column.Weight is { } weights ? spans.AtEnd(weights) - spans.AtStart(weights) : spans.Length;
            cost -= sum * sum / T.Positive(weight);
        }

        return cost;
    }
}

/// <summary>Any models, weights and missing cells.</summary>
internal readonly struct ColumnCost(SumColumn[] columns) : ICost<ColumnCost>
{
    public static bool HasTangents => true;

    public static ColumnCost Over(Sums sums) => new(sums.Columns);

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        T cost = T.Of(0);
        foreach (ref readonly SumColumn column in columns.AsSpan())
        {
            T sum = spans.AtEnd(column.Sum) - spans.AtStart(column.Sum);
            T weight = column.Weight is { } weights ? spans.AtEnd(weights) - spans.AtStart(weights) : spans.Length;
            cost -= column.Model.Deviance(sum, weight, T.Of(column.Centre));
        }

        return cost;
    }
}

/// <summary>Any columns, in wide precision. It leaves no amount out, so that totals stay small beside a huge jump.</summary>
internal readonly struct WideCost(Sums sums) : ICost<WideCost>
{
    public static bool IsWide => true;

    public static WideCost Over(Sums sums) => new(sums);

    [MethodImpl(Hot.Loop)]
    public T Of<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        (double[] high, double[] low) = sums.Spread.GetValueOrDefault();
        Wide<T> cost = Difference<T, TSpans>(spans, high, low);
        foreach (ref readonly SumColumn column in sums.Columns.AsSpan())
        {
            Wide<T> sum = Difference<T, TSpans>(spans, column.Sum, column.SumLow!);
            Wide<T> weight = column.Weight is null
                ? new(spans.Length, T.Of(0))
                : Difference<T, TSpans>(spans, column.Weight, column.WeightLow!);
            cost -= column.Model.Deviance(sum, weight, Wide<T>.Of(column.Centre));
        }

        return cost.High;
    }

    [MethodImpl(Hot.Inline)]
    private static Wide<T> Difference<T, TSpans>(TSpans spans, double[] high, double[] low)
        where T : struct, ILanes<T> where TSpans : struct, ISpans<T> =>
        new Wide<T>(spans.AtEnd(high), spans.AtEnd(low)) - new Wide<T>(spans.AtStart(high), spans.AtStart(low));
}
