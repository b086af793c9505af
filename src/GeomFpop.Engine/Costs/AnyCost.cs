using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The cost of columns under any models, in doubles.</summary>
internal readonly struct AnyCost(ColumnSums[] columns) : ICost<AnyCost>
{
    public static AnyCost Over(Sums sums) => new(sums.Columns);

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T cost = T.Of(0);
        foreach (ref readonly ColumnSums column in columns.AsSpan())
        {
            cost += column.Family.Model is null
                ? CompiledCost<T, TSegments>.For(in column).Narrow(in column, segments)
                : MeanCost<T, TSegments>(in column, segments);
        }

        return cost;
    }

    [MethodImpl(Hot.Loop)]
    private static T MeanCost<T, TSegments>(in ColumnSums column, TSegments segments)
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        var sums = new NarrowSegmentSums<T, TSegments>(in column, segments);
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
            if (column.Family.Model is null)
            {
                cost += CompiledCost<T, TSegments>.For(in column).Wide(in column, segments);
                continue;
            }

            var own = new WideSegmentSums<T, TSegments>(in column, segments);
            cost -= column.Family.Deviance(own[0], own.Weight, Wide<T>.Of(column.Centre));
        }

        return cost.High;
    }
}
