using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The lookahead for a column under any model. It knows nothing but the cost.</summary>
internal sealed class CostLookahead<T>(ColumnSums column) : ILookahead<T> where T : struct, ILanes<T>
{
    private readonly AnyCost cost = new([column]);

    [MethodImpl(Hot.Loop)]
    public double Measure(int incumbent, int now, int rows)
    {
        // The wide sums of a mean model give a cost only together with the other columns.
        if (column is { Formula: null, IsWide: true })
            return double.PositiveInfinity;
        T most = T.Of(double.NegativeInfinity);
        for (int t = now + 1; t <= now + rows; t += T.Count)
            most = T.Max(most, cost.Of<T, SameStart<T>>(new(incumbent, t)) - cost.Of<T, SameStart<T>>(new(now, t)));
        return Lanes.Most(most) - cost.Of<Lanes64, SameEnd<Lanes64>>(new(incumbent, now)).First;
    }

    public T CatchUp(int firstCandidate, int now) => T.Of(double.PositiveInfinity);
}
