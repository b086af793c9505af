using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The prefix sums of one column, with what the searches need to know of its model.</summary>
internal readonly struct ColumnSums(SegmentModel model, Prefix[] sums, double[]? weight, double[]? weightLow = null)
{
    /// <summary>It is a field, so that loops can refer to it in place. It is empty unless the model is a mean model.</summary>
    public readonly MeanFamily Family = model is MeanModel mean ? mean.Family : default;

    public SegmentModel Model { get; } = model;

    /// <summary>What turns the sums into a cost. It is null for a mean model, which has a <see cref="Family"/>.</summary>
    public Formula? Formula { get; init; }

    /// <inheritdoc cref="ISegmentSums{TNumber}.Resolutions"/>
    public double[] Resolutions { get; init; } = [];

    public bool IsWide => SumLow is not null;

    public Prefix[] Sums { get; private init; } = sums;

    /// <summary>The first of <see cref="Sums"/>, which is the only one of a mean model.</summary>
    public double[] Sum { get; private init; } = sums[0].High;

    /// <summary>The low parts of <see cref="Sum"/>, in wide precision only.</summary>
    public double[]? SumLow { get; private init; } = sums[0].Low;

    /// <summary>The sums of the weights, or null where a segment's weight is its length.</summary>
    public double[]? Weight { get; private init; } = weight;

    /// <summary>The low parts of <see cref="Weight"/>, in wide precision only.</summary>
    public double[]? WeightLow { get; private init; } = weightLow;

    /// <summary>For a mean model: the mean that costs are measured from, in the units of the sums.</summary>
    public double Centre { get; init; }

    /// <summary>For a mean model: the smallest value, in the units of the sums.</summary>
    public double Lowest { get; init; }

    /// <summary>For a mean model: the largest value, in the units of the sums.</summary>
    public double Highest { get; init; }

    /// <summary>A bound on the size of the terms that cancel in a cost. Each model derives its own.</summary>
    public double Magnitude { get; init; }

    /// <summary>For a mean model: the total weight times a bound on mean² / variance.</summary>
    public double MeanSensitivity { get; init; }

    /// <summary>The same column with other tables.</summary>
    public ColumnSums With(Prefix[] newSums, Prefix? newWeights) => this with
    {
        Sums = newSums,
        Sum = newSums[0].High,
        SumLow = newSums[0].Low,
        Weight = newWeights?.High,
        WeightLow = newWeights?.Low,
    };

    /// <summary>The first sum over each lane's segment, as a double, from tables of either precision.</summary>
    [MethodImpl(Hot.Inline)]
    public T SumOf<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T> =>
        Difference<T, TSegments>(segments, Sum, SumLow);

    /// <summary>The weight of each lane's segment, as a double, from tables of either precision.</summary>
    [MethodImpl(Hot.Inline)]
    public T WeightOf<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T> =>
        Weight is null ? segments.Length : Difference<T, TSegments>(segments, Weight, WeightLow);

    [MethodImpl(Hot.Inline)]
    private static T Difference<T, TSegments>(TSegments segments, double[] high, double[]? low)
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T difference = segments.AtEnd(high) - segments.AtStart(high);
        return low is null ? difference : difference + (segments.AtEnd(low) - segments.AtStart(low));
    }
}
