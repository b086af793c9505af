using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The cost of columns under any models. Models of the mean have their sums in doubles.</summary>
internal readonly struct AnyCost(ColumnSums[] columns) : ICost<AnyCost>
{
    public static AnyCost Over(Sums sums) => new(sums.Columns);

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T cost = T.Of(0);
        foreach (ref readonly ColumnSums column in columns.AsSpan())
        {
            cost += column.Formula is null
                ? MeanCost<T, TSegments>(in column, segments)
                : CompiledCost<T, TSegments>.Of(in column, segments);
        }

        return cost;
    }

    [MethodImpl(Hot.Loop)]
    private static T MeanCost<T, TSegments>(in ColumnSums column, TSegments segments)
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        var sums = new SegmentSums<T, T, TSegments>(in column, segments);
        return T.Of(0) - column.Family.Deviance(sums[0], sums.Weight, T.Of(column.Centre));
    }
}

/// <summary>
/// The cost of columns under any models, in wide precision. It leaves no amount out, so that totals stay small beside a huge
/// jump.
/// </summary>
internal readonly struct WideCost(Sums sums) : ICost<WideCost>
{
    public static bool IsWide => true;

    public static WideCost Over(Sums sums) => new(sums);

    [MethodImpl(Hot.Loop)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        Wide<T> cost = sums.OmittedCost.GetValueOrDefault().Over<T, TSegments>(segments);
        foreach (ref readonly ColumnSums column in sums.Columns.AsSpan())
        {
            if (column.Formula is not null)
            {
                cost += new Wide<T>(CompiledCost<T, TSegments>.Of(in column, segments), T.Of(0));
                continue;
            }

            var own = new SegmentSums<T, Wide<T>, TSegments>(in column, segments);
            cost -= column.Family.Deviance(own[0], own.Weight, Wide<T>.Of(column.Centre));
        }

        return cost.High;
    }
}
