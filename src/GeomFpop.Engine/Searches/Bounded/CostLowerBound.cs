using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>A cost, or a little less. That is enough for every test that only rules candidates out.</summary>
/// <remarks>
/// For counts it comes from each column's <see cref="DevianceExpansion"/>, without logarithms. A segment whose mean is too far
/// from the expansions' gets its true cost. So does every segment under any other model.
/// </remarks>
/// <param name="sums">The rows.</param>
/// <param name="scale">A difference in cost that matters, such as the penalty.</param>
internal readonly struct CostLowerBound<TCost>(Sums sums, double scale) where TCost : struct, ICost<TCost>
{
    /// <summary>An expansion moves once its error at the incumbent passes this share of the allowed error.</summary>
    private const double ShareBeforeMoving = 1e-4;

    /// <summary>
    /// The most by which a cost is underestimated. It is small beside a penalty, and about what noise moves a cost by.
    /// </summary>
    private readonly double allowedError = Math.Min(scale / 10, 3);

    private readonly TCost cost = TCost.Over(sums);

    private readonly DevianceExpansion[] expansions =
        TCost.HasExpansions ? Array.ConvertAll(sums.Columns, column => new DevianceExpansion(column)) : [];

    /// <summary>Makes the bound tightest for means near that of this segment.</summary>
    [MethodImpl(Hot.Inline)]
    public void Focus(int start, int end)
    {
        if (!TCost.HasExpansions)
            return;
        foreach (ref DevianceExpansion expansion in expansions.AsSpan())
            expansion.Follow(new(start, end), ShareBeforeMoving * allowedError);
    }

    [MethodImpl(Hot.Inline)]
    public T Of<T, TSegments>(TSegments segments) where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        if (!TCost.HasExpansions)
            return cost.Of<T, TSegments>(segments);
        T bound = FromExpansions<T, TSegments>(segments, out T error);
        T isTight = error < T.Of(allowedError);
        return Lanes.All(isTight) ? bound : T.Select(isTight, bound, TrueCost<T, TSegments>(cost, segments));
    }

    /// <summary>The expansions' bound however loose it is, and the most by which it may be too low. Both may be NaN.</summary>
    [MethodImpl(Hot.Inline)]
    public T FromExpansions<T, TSegments>(TSegments segments, out T error)
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T>
    {
        T bound = T.Of(0);
        error = T.Of(0);
        foreach (ref DevianceExpansion expansion in expansions.AsSpan())
        {
            bound -= expansion.UpperBound(segments, out T columnError);
            error += columnError;
        }

        return bound;
    }

    /// <summary>The rare case has a method of its own, so that it does not crowd the callers' loops.</summary>
    [MethodImpl(Hot.Loop)]
    private static T TrueCost<T, TSegments>(TCost cost, TSegments segments)
        where T : struct, ILanes<T> where TSegments : struct, ISegments<T> => cost.Of<T, TSegments>(segments);
}
