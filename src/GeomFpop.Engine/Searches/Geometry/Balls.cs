using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>S-type testing sets where they are balls: Gaussian columns with the same weights (paper, appendix B).</summary>
/// <remarks>The testing set is the newest future set, so nothing is kept between rows.</remarks>
internal sealed class Balls<T> : ITestingSet<T> where T : struct, ILanes<T>
{
    public static bool Suit(Sums sums) =>
        Array.TrueForAll(sums.Columns, column => column.Family.IsGaussian && column.Weight == sums.Columns[0].Weight);

    [MethodImpl(Hot.Loop)]
    public void Intersect(Sets<T> newest, Sets<T> future, T[] alive)
    {
        for (int v = future.First; v < future.End; v++)
        {
            T reach = Radius(newest, v, newest.Outer) + Radius(future, v, future.Outer);
            alive[v] &= ~((future.Outer[v] < T.Of(0)) | (Distance(newest, future, v) > reach));
        }
    }

    [MethodImpl(Hot.Loop)]
    public void Exclude(Sets<T> newest, Sets<T> past, T[] alive)
    {
        for (int v = past.First; v < past.End; v++)
            alive[v] &= ~(Distance(newest, past, v) + Radius(newest, v, newest.Outer) < Radius(past, v, past.Inner));
    }

    [MethodImpl(Hot.Inline)]
    private static T Radius(Sets<T> balls, int v, Aligned<T> delta) =>
        T.Sqrt(T.Max(delta[v], T.Of(0)) * balls.Axes[0][v].Inverse);

    [MethodImpl(Hot.Inline)]
    private static T Distance(Sets<T> one, Sets<T> other, int v)
    {
        T square = T.Of(0);
        for (int k = 0; k < one.Axes.Length; k++)
        {
            T difference = one.Axes[k][v].Mean - other.Axes[k][v].Mean;
            square += difference * difference;
        }

        return T.Sqrt(square);
    }
}
