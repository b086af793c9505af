using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>Reads the sums of one segment for each lane, from prefix sums in doubles.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct NarrowSegmentSums<T, TSegments>(in ColumnSums column, TSegments segments) : ISegmentSums<T>
    where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
{
    private readonly Prefix[] sums = column.Sums;
    private readonly double[]? weights = column.Weight;

    public T Weight
    {
        [MethodImpl(Hot.Inline)]
        get => weights is null ? segments.Length : segments.AtEnd(weights) - segments.AtStart(weights);
    }

    public T this[int index]
    {
        [MethodImpl(Hot.Inline)]
        get => segments.AtEnd(sums[index].High) - segments.AtStart(sums[index].High);
    }
}

/// <summary>Reads the sums of one segment for each lane, from wide prefix sums.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct WideSegmentSums<T, TSegments>(in ColumnSums column, TSegments segments) : ISegmentSums<Wide<T>>
    where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
{
    private readonly Prefix[] sums = column.Sums;
    private readonly double[]? weights = column.Weight;
    private readonly double[]? weightLows = column.WeightLow;

    public Wide<T> Weight
    {
        [MethodImpl(Hot.Inline)]
        get => weights is null ? new(segments.Length, T.Of(0)) : new Prefix(weights, weightLows).Over<T, TSegments>(segments);
    }

    public Wide<T> this[int index]
    {
        [MethodImpl(Hot.Inline)]
        get => sums[index].Over<T, TSegments>(segments);
    }
}
