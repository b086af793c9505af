using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>The cost of a <see cref="SumModel"/>, written once for every vector width and both precisions.</summary>
internal interface IFormula
{
    /// <summary>The cost of one column of a segment. A segment of weight 0 must cost 0, and so must a single row.</summary>
    static abstract T Cost<T, TSums>(TSums sums) where T : struct, IReal<T> where TSums : struct, ISegmentSums<T>;
}

/// <summary>The sums over one column of a segment, as a formula reads them.</summary>
internal interface ISegmentSums<T> where T : struct, IReal<T>
{
    /// <summary>The total weight of the rows that have a value.</summary>
    T Weight { get; }

    /// <summary>The weighted sum of one of the model's terms.</summary>
    T this[int index] { get; }
}

/// <summary>A model's formula, compiled for one vector width and one way of reading segments.</summary>
/// <remarks>It is kept in a table for the reason that <see cref="CompiledDeviance{T}"/> gives.</remarks>
internal abstract class CompiledCost<T, TSegments> where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
{
    private static readonly CompiledCost<T, TSegments>?[] ByModel = new CompiledCost<T, TSegments>?[ModelCatalogue.All.Length];

    [MethodImpl(Hot.Inline)]
    public static CompiledCost<T, TSegments> For(in ColumnSums column) =>
        ByModel[(int)column.Kind] ?? Add((SumModel)column.Model);

    public abstract T Narrow(in ColumnSums column, TSegments segments);

    public abstract Wide<T> Wide(in ColumnSums column, TSegments segments);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static CompiledCost<T, TSegments> Add(SumModel model) => ByModel[(int)model.Kind] = model.Compile<T, TSegments>();
}

internal sealed class CompiledCost<T, TSegments, TFormula> : CompiledCost<T, TSegments>
    where T : struct, ILanes<T> where TSegments : struct, ISegments<T> where TFormula : struct, IFormula
{
    [MethodImpl(Hot.Loop)]
    public override T Narrow(in ColumnSums column, TSegments segments) =>
        TFormula.Cost<T, NarrowSegmentSums<T, TSegments>>(new(in column, segments));

    [MethodImpl(Hot.Loop)]
    public override Wide<T> Wide(in ColumnSums column, TSegments segments) =>
        TFormula.Cost<Wide<T>, WideSegmentSums<T, TSegments>>(new(in column, segments));
}
