using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Bounded;

/// <summary>The lookahead for columns whose covariance changes.</summary>
/// <remarks>
/// <para>
/// It is <see cref="SpreadLookahead{T, TNumber}"/> with the lengths of vectors and matrices in place of extremes.
/// </para>
/// <para>
/// In the whitened coordinates, let r be the vector of the coming rows' summed residuals, and q the matrix of their products'
/// excess over the incumbent's covariance. Take a candidate of weight W. Let d be its mean less the incumbent's, and δ the
/// distance of its mean products from the identity. It gains at most (δ ‖q‖ + s) / (1 - δ) + W x² / (2 - 2 x), with
/// s = 2 ‖d‖ ‖r‖ + ‖r‖² / W and x = (‖q‖ + s) / (W (1 - δ)).
/// </para>
/// </remarks>
internal sealed class CovarianceLookahead<T, TNumber>(ColumnSums column) : WhitenedLookahead<T, TNumber>(column)
    where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T>
{
    /// <summary>
    /// A candidate gets no bound if its covariance differs by more than this, or if the coming rows could move it so.
    /// </summary>
    private const double LargestDistortion = 0.9;

    /// <summary>For each lane, the largest squared length so far of the coming rows' sum of residuals.</summary>
    private T largestSum;

    /// <summary>The same for the excess of their products over the incumbent's covariance.</summary>
    private T largestExcess;

    protected override double Floor => 1;

    [MethodImpl(Hot.Loop)]
    protected override void Factorise(SegmentSums<T, TNumber, OneSegment<T>> sums, CrossProducts<TNumber> products)
    {
        products.Load(sums);
        TNumber floor = TNumber.Positive(sums.Weight);
        for (int k = 0; k < Size; k++)
        {
            products[k, k] = TNumber.Of(1) / (floor + TNumber.Positive(products[k, k]));
            products.Eliminate(k, products[k, k]);
            Scales[k] = T.Sqrt(TNumber.Round(floor) * TNumber.Round(products[k, k]));
        }
    }

    [MethodImpl(Hot.Loop)]
    protected override void TakeComingRows(bool isFirst)
    {
        largestSum = T.Max(isFirst ? default : largestSum, Weight * Weight * SquaredMeans());
        largestExcess = T.Max(isFirst ? default : largestExcess, SquaredExcess(weightOfMeans: Weight));
    }

    [MethodImpl(Hot.Loop)]
    protected override T Gain()
    {
        T inverseWeight = T.Of(1) / T.Positive(Weight);
        T distortion = T.Sqrt(SquaredExcess(weightOfMeans: default)) * inverseWeight;
        T stretch = T.Of(1) / (T.Of(1) - distortion);
        T sum = T.Sqrt(T.Of(Lanes.Most(largestSum))), excess = T.Sqrt(T.Of(Lanes.Most(largestExcess)));
        T saved = (T.Of(2) * T.Sqrt(SquaredMeans()) + sum * inverseWeight) * sum;
        T move = (excess + saved) * inverseWeight * stretch;
        T gain = (distortion * excess + saved) * stretch + Weight * move * move / (T.Of(2) - move - move);
        T isBounded = (distortion < T.Of(LargestDistortion)) & (move < T.Of(LargestDistortion));
        return T.Select(isBounded, gain, T.Of(double.PositiveInfinity));
    }

    [MethodImpl(Hot.Loop)]
    private T SquaredMeans()
    {
        T squares = default;
        for (int k = 0; k < Size; k++)
            squares += Mean(k) * Scales[k] * (Mean(k) * Scales[k]);
        return squares;
    }

    /// <summary>The squared distance of the loaded segments' products from their weight times the identity.</summary>
    /// <param name="weightOfMeans">The weight takes the products about the incumbent's means, and 0 about their own.</param>
    [MethodImpl(Hot.Loop)]
    private T SquaredExcess(T weightOfMeans)
    {
        T squares = default;
        for (int k = 0; k < Size; k++)
        {
            for (int j = 0; j <= k; j++)
            {
                T entry =
                    (Products(k, j) + weightOfMeans * Mean(k) * Mean(j)) * Scales[k] * Scales[j] - (j == k ? Weight : default);
                squares += T.Of(j == k ? 1 : 2) * entry * entry;
            }
        }

        return squares;
    }
}
