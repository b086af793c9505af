using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling.Lines;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The lookahead for a column that is fitted by a line.</summary>
/// <remarks>
/// <para>
/// It follows two running sums over the coming rows: of the residuals about the incumbent's line, and of their moments, which are
/// the residuals times their distance from a position near the present row.
/// </para>
/// <para>
/// Let R be the vector of those two sums, d a candidate's fit less the incumbent's, and M the candidate's matrix of weighted
/// squares. A cost is concave in its sums, so the candidate gains at most 2 dᵀR + RᵀM⁻¹R.
/// </para>
/// </remarks>
/// <typeparam name="T">The lanes.</typeparam>
/// <typeparam name="TNumber">Wide numbers read the sums of <see cref="LineCost"/>, and lanes those of
/// <see cref="EvenLineCost"/>.</typeparam>
internal sealed class LineLookahead<T, TNumber>(ColumnSums column) : ILookahead<T>
    where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T>
{
    private readonly ColumnSums column = column;

    private LineMoments<TNumber> incumbentLine;
    private TNumber incumbentSlope;
    private TNumber origin;
    private double minResidualSum;
    private double maxResidualSum;
    private double minMoment;
    private double maxMoment;

    [MethodImpl(Hot.Loop)]
    public double Measure(int incumbent, int now, int rows)
    {
        Focus(incumbent, now);
        T leastSum = T.Of(0), mostSum = T.Of(0), leastMoment = T.Of(0), mostMoment = T.Of(0), mostDeviance = T.Of(0);
        for (int t = now + 1; t <= now + rows; t += T.Count)
        {
            Rows coming = Compare(new SameStart<T>(now, t), side: 1);
            T sum = coming.Weight * coming.Offset, moment = coming.Tilt + coming.Distance * sum;
            mostDeviance = T.Max(mostDeviance, sum * coming.Offset + coming.Tilt * coming.Tilt / T.Positive(coming.Squares));
            leastSum = T.Min(leastSum, sum);
            mostSum = T.Max(mostSum, sum);
            leastMoment = T.Min(leastMoment, moment);
            mostMoment = T.Max(mostMoment, moment);
        }

        minResidualSum = leastSum.Least;
        maxResidualSum = Lanes.Most(mostSum);
        minMoment = leastMoment.Least;
        maxMoment = Lanes.Most(mostMoment);
        return Lanes.Most(mostDeviance);
    }

    [MethodImpl(Hot.Loop)]
    public T CatchUp(int firstCandidate, int now)
    {
        // The candidate's line may lie nearer to the coming rows than the incumbent's does.
        Rows own = Compare(new SameEnd<T>(firstCandidate, now), side: -1);
        T inverseSquares = T.Of(1) / T.Positive(own.Squares);
        T slopeGap = own.Tilt * inverseSquares, levelGap = own.Offset - slopeGap * own.Distance;
        T nearness = T.Max(levelGap * T.Of(minResidualSum), levelGap * T.Of(maxResidualSum))
            + T.Max(slopeGap * T.Of(minMoment), slopeGap * T.Of(maxMoment));

        // Its level and its slope may also follow those rows.
        T largestSum = T.Of(Branchless.Max(-minResidualSum, maxResidualSum));
        T largestMoment = T.Of(Branchless.Max(-minMoment, maxMoment)) + Lanes.Abs(own.Distance) * largestSum;
        T quickness = largestSum * largestSum / T.Positive(own.Weight) + largestMoment * largestMoment * inverseSquares;
        return nearness + nearness + quickness;
    }

    [MethodImpl(Hot.Loop)]
    private void Focus(int incumbent, int now)
    {
        incumbentLine = Moments(new OneSegment<T>(incumbent, now), side: -1);
        incumbentSlope = incumbentLine.Slope;
        origin = Moments(new OneSegment<T>(now, now + CandidateTree.LeafSize), side: 1).MeanX;
    }

    /// <param name="segments">Segments that start or end at the present row.</param>
    /// <param name="side">1 if they start there, and -1 if they end there.</param>
    [MethodImpl(Hot.Inline)]
    private Rows Compare<TSegments>(TSegments segments, double side) where TSegments : struct, ISegments<T> =>
        typeof(TNumber) == typeof(T) ? Compare(Moments(segments, side)) : CompareWide(segments);

    /// <summary>Wide arithmetic is too long to be inlined in a loop.</summary>
    [MethodImpl(Hot.Loop)]
    private Rows CompareWide<TSegments>(TSegments segments) where TSegments : struct, ISegments<T> =>
        Compare(LineCost.Moments<T, TNumber, SegmentSums<T, TNumber, TSegments>>(new(in column, segments)));

    [MethodImpl(Hot.Inline)]
    private Rows Compare(in LineMoments<TNumber> rows) => new(
        TNumber.Round(rows.Weight),
        TNumber.Round(rows.Squares),
        TNumber.Round(rows.MeanX - origin),
        TNumber.Round(rows.MeanY - incumbentLine.MeanY - incumbentSlope * (rows.MeanX - incumbentLine.MeanX)),
        TNumber.Round(rows.Products - incumbentSlope * rows.Squares));

    [MethodImpl(Hot.Inline)]
    private LineMoments<TNumber> Moments<TSegments>(TSegments segments, double side) where TSegments : struct, ISegments<T>
    {
        var sums = new SegmentSums<T, TNumber, TSegments>(in column, segments);
        return typeof(TNumber) != typeof(T)
            ? LineCost.Moments<T, TNumber, SegmentSums<T, TNumber, TSegments>>(sums)
            : EvenLineCost.Moments<T, TNumber, SegmentSums<T, TNumber, TSegments>>(sums, side);
    }

    /// <summary>Some rows, beside the incumbent's line.</summary>
    /// <param name="Weight">Their total weight.</param>
    /// <param name="Squares">The squares of their positions about their mean.</param>
    /// <param name="Distance">How far their mean position lies past the origin.</param>
    /// <param name="Offset">Their mean residual.</param>
    /// <param name="Tilt">The products of their residuals and positions, about their means.</param>
    private readonly record struct Rows(T Weight, T Squares, T Distance, T Offset, T Tilt);
}
