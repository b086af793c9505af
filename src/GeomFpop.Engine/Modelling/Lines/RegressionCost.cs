using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Modelling.Lines;

/// <summary>The squares about a regression, from the <see cref="SumTerm.Moments"/> of the inputs and then the values.</summary>
/// <remarks>
/// An input is left out of a segment in which it is constant, or in which the inputs before it explain it. The inputs are scaled
/// so that their squares total 1. The sums must be wide.
/// </remarks>
internal readonly struct RegressionCost : IFormula
{
    [MethodImpl(Hot.Loop)]
    public static T Cost<T, TNumber, TSums>(TSums sums)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        int size = CrossProducts<TNumber>.SizeFor(sums.Count);
        var products = new CrossProducts<TNumber>(stackalloc double[CrossProducts<TNumber>.Doubles(size)], size);
        return Eliminate<T, TNumber, TSums>(sums, products, size - 1);
    }

    /// <summary>Fits one segment. An input that is left out gets a coefficient of 0, and does not count in the rank.</summary>
    public static (double Squares, double[] Coefficients, int Rank) Solve(SegmentTotals totals)
    {
        int inputs = CrossProducts<Number>.SizeFor(totals.Count) - 1;
        var products = new CrossProducts<Number>(new double[CrossProducts<Number>.Doubles(inputs + 1)], inputs + 1);
        double squares = Eliminate<Lanes64, Number, SegmentTotals>(totals, products, inputs).First;
        var coefficients = new Number[inputs];
        int rank = 0;
        for (int k = inputs - 1; k >= 0; k--)
        {
            Number rest = products[inputs, k];
            for (int later = k + 1; later < inputs; later++)
                rest -= products[later, k] * coefficients[later];
            coefficients[k] = rest * products[k, k];
            rank += products[k, k].High.First > 0 ? 1 : 0;
        }

        return (squares, Array.ConvertAll(coefficients, coefficient => coefficient.High.First + 0), rank);
    }

    /// <summary>Returns the unexplained squares. Each input's diagonal entry is replaced by its inverse, or by 0.</summary>
    [MethodImpl(Hot.Loop)]
    public static T Eliminate<T, TNumber, TSums>(TSums sums, CrossProducts<TNumber> products, int inputs)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        // Each input's squares must exceed their rounding. An input takes that on from the others as they are subtracted from it.
        Span<T> rounding = MemoryMarshal.Cast<double, T>(stackalloc double[(inputs + 1) * T.Count]);
        T weight = TNumber.Round(sums.Weight);
        for (int k = 0; k < inputs; k++)
            rounding[k] = T.Of(LineCost.LeastSquares) + weight * T.Of(sums.Resolutions[k]);

        products.Load(sums);
        for (int k = 0; k < inputs; k++)
        {
            ref TNumber pivot = ref products[k, k];
            pivot = TNumber.Where(TNumber.Round(pivot) > rounding[k], TNumber.Of(1) / TNumber.Positive(pivot));
            for (int later = k + 1; later <= inputs; later++)
            {
                T factor = TNumber.Round(products[later, k]) * TNumber.Round(pivot);
                rounding[later] += factor * factor * rounding[k];
            }

            products.Eliminate(k, pivot);
        }

        T squares = TNumber.Round(products[inputs, inputs]);
        return squares & (squares > rounding[inputs] * T.Of(1 / LineCost.Margin));
    }
}
