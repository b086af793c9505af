using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Modelling.Lines;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The lookahead for a regression on several inputs.</summary>
/// <remarks>
/// <para>
/// The last input is the residual about the incumbent's fit. A candidate gets no bound if its inputs are distributed quite unlike
/// the incumbent's, or if an input that the incumbent leaves out starts to vary.
/// </para>
/// <para>
/// In the whitened coordinates, let R be the coming rows' sums of the residual, alone and times each input. Take a candidate of
/// weight W. Let c be the mean of its own R, and δ the distance of its mean products from the identity. A cost is concave in its
/// sums, so the candidate gains at most (2 ‖c‖ ‖R‖ + ‖R‖² / W) / (1 - δ).
/// </para>
/// </remarks>
internal sealed class RegressionLookahead<T>(ColumnSums column) : WhitenedLookahead<T, Wide<T>>(column)
    where T : struct, ILanes<T>
{
    private const double LargestDistortion = 0.9;

    /// <summary>The largest <see cref="SquaredResidualSums"/> of the coming rows so far, for each lane.</summary>
    private T largest;

    protected override double Floor => 0;

    [MethodImpl(Hot.Loop)]
    protected override void Factorise(SegmentSums<T, Wide<T>, OneSegment<T>> sums, CrossProducts<Wide<T>> products)
    {
        RegressionCost.Eliminate<T, Wide<T>, SegmentSums<T, Wide<T>, OneSegment<T>>>(sums, products, Size - 1);
        for (int k = 0; k < Size - 1; k++)
            Scales[k] = T.Sqrt(sums.Weight.High * products[k, k].High);
    }

    protected override void TakeComingRows(bool isFirst) => largest = T.Max(isFirst ? default : largest, SquaredResidualSums());

    [MethodImpl(Hot.Loop)]
    protected override T Gain()
    {
        // The distortion is the distance of the candidate's mean products from the incumbent's, which are the identity.
        T inverseWeight = T.Of(1) / T.Positive(Weight), squares = default;
        for (int k = 0; k < Size - 1; k++)
        {
            T mean = Mean(k) * Scales[k];
            squares += T.Of(2) * mean * mean;
            for (int j = 0; j <= k; j++)
            {
                T entry = (Products(k, j) * inverseWeight + Mean(k) * Mean(j)) * Scales[k] * Scales[j];
                entry -= j == k ? T.Of(1) & (Scales[k] > default(T)) : default;
                squares += T.Of(j == k ? 1 : 2) * entry * entry;
            }
        }

        T distortion = T.Sqrt(squares), coming = T.Of(Lanes.Most(largest));
        T gain = (T.Of(2) * T.Sqrt(SquaredResidualSums() * coming) + coming) * inverseWeight / (T.Of(1) - distortion);
        return T.Select(distortion < T.Of(LargestDistortion), gain, T.Of(double.PositiveInfinity));
    }

    /// <summary>The squared length of the loaded segments' sums of the residual, alone and times each input.</summary>
    [MethodImpl(Hot.Loop)]
    private T SquaredResidualSums()
    {
        T sum = Weight * Mean(Size - 1), squares = sum * sum, isNew = default;
        for (int k = 0; k < Size - 1; k++)
        {
            T moment = (Products(Size - 1, k) + sum * Mean(k)) * Scales[k];
            squares += moment * moment;
            T rounding = T.Of(LineCost.LeastSquares) + Weight * T.Of(Column.Resolutions[k]);
            isNew |= ~(Scales[k] > default(T)) & (Products(k, k) + Weight * Mean(k) * Mean(k) > rounding);
        }

        return T.Select(isNew, T.Of(double.PositiveInfinity), squares);
    }
}
