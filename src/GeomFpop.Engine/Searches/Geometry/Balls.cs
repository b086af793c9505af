using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Pruned;

namespace GeomFpop.Engine.Searches.Geometry;

/// <summary>S-type testing sets where they are balls: Gaussian columns with the same weights (paper, appendix B).</summary>
/// <remarks>The testing set is the newest future set, so nothing is kept between rows.</remarks>
internal readonly struct Balls<T> : ITestingSet<Balls<T>, T> where T : struct, ILanes<T>
{
    public static bool Suit(Sums sums) =>
        Array.TrueForAll(sums.Columns, column => column.Model.IsGaussian && column.Weight == sums.Columns[0].Weight);

    public static Balls<T> Over(LiveTable live) => default;

    public void Admit(int slot)
    {
    }

    [MethodImpl(Hot.Inline)]
    public T Begin(int slot, Sets<T> newest) => ~(newest.Outer < T.Of(0));

    [MethodImpl(Hot.Loop)]
    public T Intersect(int slot, Sets<T> newest, Sets<T> future) =>
        ~((future.Outer < T.Of(0)) | (Distance(newest, future) > Radius(newest, newest.Outer) + Radius(future, future.Outer)));

    [MethodImpl(Hot.Loop)]
    public T Exclude(int slot, Sets<T> newest, Sets<T> past) =>
        ~(Distance(newest, past) + Radius(newest, newest.Outer) < Radius(past, past.Inner));

    [MethodImpl(Hot.Inline)]
    private static T Radius(Sets<T> ball, T delta) => T.Sqrt(T.Max(delta, T.Of(0)) * ball.Axes[0].Inverse);

    [MethodImpl(Hot.Inline)]
    private static T Distance(Sets<T> one, Sets<T> other)
    {
        T square = T.Of(0);
        for (int k = 0; k < one.Axes.Length; k++)
        {
            T difference = one.Axes[k].Mean - other.Axes[k].Mean;
            square += difference * difference;
        }

        return T.Sqrt(square);
    }
}
