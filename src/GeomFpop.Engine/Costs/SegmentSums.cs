using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>Reads the sums of one segment for each lane, from a column's prefix sums of the same precision.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct SegmentSums<T, TNumber, TSegments>(in ColumnSums column, TSegments segments) : ISegmentSums<TNumber>
    where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSegments : struct, ISegments<T>
{
    private readonly Prefix[] sums = column.Sums;
    private readonly double[]? weights = column.Weight;
    private readonly double[]? weightLows = column.WeightLow;

    public int Count { [MethodImpl(Hot.Inline)] get => sums.Length; }

    public double[] Resolutions { [MethodImpl(Hot.Inline)] get; } = column.Resolutions;

    public TNumber Weight
    {
        [MethodImpl(Hot.Inline)]
        get => weights is null
            ? TNumber.Join(segments.Length, T.Of(0))
            : AtEnd(weights, weightLows) - AtStart(weights, weightLows);
    }

    public TNumber this[int index]
    {
        [MethodImpl(Hot.Inline)]
        get => AtEnd(sums[index].High, sums[index].Low) - AtStart(sums[index].High, sums[index].Low);
    }

    [MethodImpl(Hot.Inline)]
    public TNumber SumOfEnds(int index) => AtEnd(sums[index].High, sums[index].Low) + AtStart(sums[index].High, sums[index].Low);

    [MethodImpl(Hot.Inline)]
    private TNumber AtEnd(double[] high, double[]? low) =>
        TNumber.Join(segments.AtEnd(high), typeof(TNumber) != typeof(T) ? segments.AtEnd(low!) : default);

    [MethodImpl(Hot.Inline)]
    private TNumber AtStart(double[] high, double[]? low) =>
        TNumber.Join(segments.AtStart(high), typeof(TNumber) != typeof(T) ? segments.AtStart(low!) : default);
}
