using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling.Lines;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The lookahead for a column that is fitted by a line. docs/methods.md derives its bounds.</summary>
/// <remarks>
/// It follows two running sums over the coming rows: of the residuals about the incumbent's line, and of their moments, which
/// are the residuals times their distance from a position near the present row.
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
        incumbentLine = Moments(new OneSegment<T>(incumbent, now), side: -1);
        incumbentSlope = incumbentLine.Slope;
        origin = Moments(new OneSegment<T>(now, now + CandidateTree.LeafSize), side: 1).MeanX;
        T leastSum = T.Of(0), mostSum = T.Of(0), leastMoment = T.Of(0), mostMoment = T.Of(0), mostDeviance = T.Of(0);
        for (int t = now + 1; t <= now + rows; t += T.Count)
        {
            LineMoments<TNumber> coming = Moments(new SameStart<T>(now, t), side: 1);
            T offset = Offset(in coming);
            T sum = TNumber.Round(coming.Weight) * offset;
            T tilt = TNumber.Round(coming.Products - incumbentSlope * coming.Squares);
            T moment = tilt + TNumber.Round(coming.MeanX - origin) * sum;
            mostDeviance = T.Max(mostDeviance, sum * offset + tilt * tilt / T.Positive(TNumber.Round(coming.Squares)));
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
        LineMoments<TNumber> line = Moments(new SameEnd<T>(firstCandidate, now), side: -1);
        T slopeGap = TNumber.Round(line.Slope - incumbentSlope);
        T distance = TNumber.Round(origin - line.MeanX);
        T levelGap = Offset(in line) + slopeGap * distance;
        T nearness = T.Max(levelGap * T.Of(minResidualSum), levelGap * T.Of(maxResidualSum))
            + T.Max(slopeGap * T.Of(minMoment), slopeGap * T.Of(maxMoment));

        // Its level and its slope may also follow those rows.
        T largestSum = T.Of(Branchless.Max(-minResidualSum, maxResidualSum));
        T largestMoment = T.Of(Branchless.Max(-minMoment, maxMoment)) + Lanes.Abs(distance) * largestSum;
        return nearness + nearness + largestSum * largestSum / T.Positive(TNumber.Round(line.Weight))
            + largestMoment * largestMoment / T.Positive(TNumber.Round(line.Squares));
    }

    /// <summary>How far the mean of some rows lies above the incumbent's line.</summary>
    [MethodImpl(Hot.Inline)]
    private T Offset(in LineMoments<TNumber> rows) =>
        TNumber.Round(rows.MeanY - incumbentLine.MeanY - incumbentSlope * (rows.MeanX - incumbentLine.MeanX));

    /// <param name="segments">Segments that start or end at the present row.</param>
    /// <param name="side">1 if they start there, and -1 if they end there.</param>
    [MethodImpl(Hot.Inline)]
    private LineMoments<TNumber> Moments<TSegments>(TSegments segments, double side) where TSegments : struct, ISegments<T> =>
        TNumber.IsWide
            ? WideMoments(segments)
            : EvenLineCost.Moments<T, TNumber, SegmentSums<T, TNumber, TSegments>>(new(in column, segments), side);

    [MethodImpl(Hot.Loop)]
    private LineMoments<TNumber> WideMoments<TSegments>(TSegments segments) where TSegments : struct, ISegments<T> =>
        LineCost.Moments<T, TNumber, SegmentSums<T, TNumber, TSegments>>(new(in column, segments));
}
