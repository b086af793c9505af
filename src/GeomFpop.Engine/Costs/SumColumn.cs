using System.Runtime.CompilerServices;
using GeomFpop.Engine.Models;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The prefix sums of one column. A Gaussian column is centred and divided by its sd; counts stay as they are.</summary>
internal readonly record struct SumColumn(ColumnModel Model, double[] Sum, double[]? Weight)
{
    /// <summary>A field, so that loops can refer to it in place.</summary>
    public readonly ColumnModel Model = Model;

    /// <summary>The low parts of <see cref="Sum"/>, in wide precision only.</summary>
    public double[]? SumLow { get; init; }

    /// <summary>The low parts of <see cref="Weight"/>, in wide precision only.</summary>
    public double[]? WeightLow { get; init; }

    /// <summary>The mean that costs are measured from, in the units of the sums.</summary>
    public double Centre { get; init; }

    /// <summary>The smallest value, in the units of the sums.</summary>
    public double Lowest { get; init; }

    /// <summary>The largest value, in the units of the sums.</summary>
    public double Highest { get; init; }

    [MethodImpl(Hot.Inline)]
    public T SumOf<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T> =>
        Difference<T, TSpans>(spans, Sum, SumLow);

    [MethodImpl(Hot.Inline)]
    public T WeightOf<T, TSpans>(TSpans spans) where T : struct, ILanes<T> where TSpans : struct, ISpans<T> =>
        Weight is null ? spans.Length : Difference<T, TSpans>(spans, Weight, WeightLow);

    [MethodImpl(Hot.Inline)]
    private static T Difference<T, TSpans>(TSpans spans, double[] high, double[]? low)
        where T : struct, ILanes<T> where TSpans : struct, ISpans<T>
    {
        T difference = spans.AtEnd(high) - spans.AtStart(high);
        return low is null ? difference : difference + (spans.AtEnd(low) - spans.AtStart(low));
    }
}
