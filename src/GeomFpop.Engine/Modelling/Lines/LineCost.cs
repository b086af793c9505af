using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling.Lines;

/// <summary>What a segment's least-squares line follows from.</summary>
/// <param name="Weight">The total weight.</param>
/// <param name="MeanX">The mean position.</param>
/// <param name="MeanY">The mean value.</param>
/// <param name="Squares">The squares of the positions about their mean.</param>
/// <param name="Products">The products of positions and values about their means.</param>
internal readonly record struct LineMoments<TNumber>(
    TNumber Weight, TNumber MeanX, TNumber MeanY, TNumber Squares, TNumber Products) where TNumber : struct, IReal<TNumber>
{
    /// <summary>It is 0 if all the rows have one position.</summary>
    public TNumber Slope { [MethodImpl(Hot.Inline)] get => Products / TNumber.Positive(Squares); }
}

/// <summary>The squares about a line, from the <see cref="SumTerm.Moments"/> of the positions and the values.</summary>
/// <remarks>The positions are scaled so that their squares over the whole series total 1. The sums must be wide.</remarks>
internal readonly struct LineCost : IFormula
{
    /// <summary>Positions whose squares about their mean are below this count as one position.</summary>
    public const double LeastSquares = 1e-27;

    /// <summary><see cref="LeastSquares"/> is this many times the most that rounding moves those squares.</summary>
    public const double Margin = 1e3;

    [MethodImpl(Hot.Inline)]
    public static T Cost<T, TNumber, TSums>(TSums sums)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        LineMoments<TNumber> line = Moments<T, TNumber, TSums>(sums);
        TNumber slope = line.Slope;
        T squares = TNumber.Round(sums[4] - line.MeanY * sums[2] - slope * line.Products);

        // A steep line magnifies the rounding of the positions' squares, and an exact fit must still cost 0.
        return squares & (squares > TNumber.Round(slope) * TNumber.Round(slope) * T.Of(LeastSquares / Margin));
    }

    [MethodImpl(Hot.Loop)]
    public static LineMoments<TNumber> Moments<T, TNumber, TSums>(TSums sums)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        TNumber weight = sums.Weight, sumX = sums[0], sumY = sums[2];
        TNumber inverseWeight = TNumber.Of(1) / TNumber.Positive(weight);
        TNumber meanX = sumX * inverseWeight;
        TNumber squares = sums[1] - meanX * sumX, products = sums[3] - meanX * sumY;
        T hasSlope = TNumber.Round(squares) > T.Of(LeastSquares);
        return new(weight, meanX, sumY * inverseWeight, TNumber.Where(hasSlope, squares), TNumber.Where(hasSlope, products));
    }
}
