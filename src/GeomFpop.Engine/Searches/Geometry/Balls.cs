using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>S-type testing sets that are balls, which are compared by their radii (paper, Definition 4 and appendix B).</summary>
/// <remarks>The testing set is the newest future set, so nothing is kept between rows.</remarks>
internal sealed class Balls<T> : ITestingSet<T> where T : struct, ILanes<T>
{
    /// <summary>The sets are balls if the columns are Gaussian and have the same weights.</summary>
    public static bool AppliesTo(Sums sums) =>
        Array.TrueForAll(sums.Columns, column => column.Family.IsGaussian && column.Weight == sums.Columns[0].Weight);

    /// <summary>Prunes where the future ball is empty, or does not meet the newest one.</summary>
    [MethodImpl(Hot.Loop)]
    public void Intersect(Sets<T> newest, Sets<T> future, T[] alive)
    {
        for (int v = future.First; v < future.End; v++)
        {
            T sumOfRadii = Radius(newest, v, newest.OuterDelta) + Radius(future, v, future.OuterDelta);
            alive[v] &= ~((future.OuterDelta[v] < T.Of(0)) | (CentreDistance(newest, future, v) > sumOfRadii));
        }
    }

    /// <summary>Prunes where the past ball contains the newest future ball.</summary>
    [MethodImpl(Hot.Loop)]
    public void Exclude(Sets<T> newest, Sets<T> past, T[] alive)
    {
        for (int v = past.First; v < past.End; v++)
        {
            T farthest = CentreDistance(newest, past, v) + Radius(newest, v, newest.OuterDelta);
            alive[v] &= ~(farthest < Radius(past, v, past.InnerDelta));
        }
    }

    [MethodImpl(Hot.Inline)]
    private static T Radius(Sets<T> balls, int v, Aligned<T> delta) =>
        T.Sqrt(T.Max(delta[v], T.Of(0)) * balls.Axes[0][v].InverseWeight);

    [MethodImpl(Hot.Inline)]
    private static T CentreDistance(Sets<T> one, Sets<T> other, int v)
    {
        T squaredDistance = T.Of(0);
        for (int k = 0; k < one.Axes.Length; k++)
        {
            T difference = one.Axes[k][v].Mean - other.Axes[k][v].Mean;
            squaredDistance += difference * difference;
        }

        return T.Sqrt(squaredDistance);
    }
}
