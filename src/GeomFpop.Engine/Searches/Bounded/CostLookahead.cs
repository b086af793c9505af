using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The lookahead for any model. It knows nothing but the cost.</summary>
internal readonly struct CostLookahead<T, TCost>(Sums sums) : ILookahead<T, CostLookahead<T, TCost>>
    where T : struct, ILanes<T> where TCost : struct, ICost<TCost>
{
    private readonly TCost cost = TCost.Over(sums);

    public static CostLookahead<T, TCost> Over(Sums sums) => new(sums);

    [MethodImpl(Hot.Loop)]
    public double Measure(int incumbent, int now, int rows)
    {
        T most = T.Of(double.NegativeInfinity);
        for (int t = now + 1; t <= now + rows; t += T.Count)
            most = T.Max(most, cost.Of<T, SameStart<T>>(new(incumbent, t)) - cost.Of<T, SameStart<T>>(new(now, t)));
        return Lanes.Most(most) - cost.Of<Lanes64, SameEnd<Lanes64>>(new(incumbent, now)).First;
    }

    public double InnerGain(int now) => double.PositiveInfinity;

    public T CatchUp(int firstCandidate, int now) => T.Of(double.PositiveInfinity);
}
