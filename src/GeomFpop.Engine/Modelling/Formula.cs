using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches;

namespace GeomFpop.Engine.Modelling;

/// <summary>The cost of a <see cref="SumModel"/>, written once for every vector width and both precisions.</summary>
internal interface IFormula
{
    /// <summary>The cost of one column of a segment, for each lane. A segment of weight 0 must cost 0.</summary>
    static abstract T Cost<T, TNumber, TSums>(TSums sums)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>;
}

/// <summary>The sums over one column of a segment, as a formula reads them.</summary>
internal interface ISegmentSums<TNumber>
{
    /// <summary>The number of the model's terms.</summary>
    int Count { get; }

    /// <summary>For each input of a regression, the variance that the last bits of its cells have.</summary>
    double[] Resolutions { get; }

    /// <summary>The total weight of the rows that have a value.</summary>
    TNumber Weight { get; }

    /// <summary>The weighted sum of one of the model's terms.</summary>
    TNumber this[int index] { get; }

    /// <summary>A term's prefix sum at the segment's start, plus the one at its end.</summary>
    TNumber SumOfEnds(int index);
}

/// <summary>An <see cref="IFormula"/> as an object, so that each column can have its own.</summary>
internal abstract class Formula
{
    public const int MaxCount = 64;

    private static int count;

    /// <summary>Tells the formulas apart, from 0.</summary>
    public int Index { get; } = Interlocked.Increment(ref count) - 1;

    public static Formula Of<TFormula>() where TFormula : struct, IFormula => Known<TFormula>.Instance;

    /// <summary>The cost of one segment.</summary>
    public abstract double Cost(SegmentTotals totals);

    public abstract CompiledCost<T, TSegments> Compile<T, TSegments>()
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T>;

    /// <summary>Runs a search on one column, with this formula inlined.</summary>
    public abstract int Run<T>(Search search, Sums sums, OptimumTable table) where T : struct, ILanes<T>;

    private sealed class Known<TFormula> : Formula where TFormula : struct, IFormula
    {
        public static readonly Formula Instance = new Known<TFormula>();

        public override double Cost(SegmentTotals totals) => TFormula.Cost<Lanes64, Wide<Lanes64>, SegmentTotals>(totals).First;

        public override CompiledCost<T, TSegments> Compile<T, TSegments>() => new CompiledCost<T, TSegments, TFormula>();

        public override int Run<T>(Search search, Sums sums, OptimumTable table) =>
            search.RunMixed<T, FormulaCost<TFormula>>(sums, table);
    }
}

/// <summary>A formula, compiled for one vector width and one way of reading segments.</summary>
/// <remarks>It is kept in a table for the reason that <see cref="CompiledDeviance{T}"/> gives.</remarks>
internal abstract class CompiledCost<T, TSegments> where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
{
    private static readonly CompiledCost<T, TSegments>?[] ByFormula = new CompiledCost<T, TSegments>?[Formula.MaxCount];

    /// <summary>The cost of a column that has a formula, in the precision of its sums.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Of(in ColumnSums column, TSegments segments)
    {
        CompiledCost<T, TSegments> compiled = ByFormula[column.Formula!.Index] ?? Add(column.Formula);
        return column.IsWide ? compiled.Wide(in column, segments) : compiled.Narrow(in column, segments);
    }

    protected abstract T Narrow(in ColumnSums column, TSegments segments);

    protected abstract T Wide(in ColumnSums column, TSegments segments);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static CompiledCost<T, TSegments> Add(Formula formula) => ByFormula[formula.Index] = formula.Compile<T, TSegments>();
}

internal sealed class CompiledCost<T, TSegments, TFormula> : CompiledCost<T, TSegments>
    where T : struct, ILanes<T> where TSegments : struct, ISegments<T> where TFormula : struct, IFormula
{
    [MethodImpl(Hot.Loop)]
    protected override T Narrow(in ColumnSums column, TSegments segments) =>
        TFormula.Cost<T, T, SegmentSums<T, T, TSegments>>(new(in column, segments));

    [MethodImpl(Hot.Loop)]
    protected override T Wide(in ColumnSums column, TSegments segments) =>
        TFormula.Cost<T, Wide<T>, SegmentSums<T, Wide<T>, TSegments>>(new(in column, segments));
}
