using System.Runtime.CompilerServices;
using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling.Lines;

/// <summary>The squares about a line through evenly spaced rows of weight 1, less the squares of the values.</summary>
/// <remarks>
/// A sum of positions times values would cancel far beyond a double. Summation by parts avoids it. With A for the prefix sums of
/// the values, a segment's products about its means are its length times the mean of A at its two ends, less the area under A.
/// The sums are A, and the area as a high and a low part.
/// </remarks>
internal readonly struct EvenLineCost : IFormula
{
    /// <summary>
    /// A line through a segment rises by at most six times the reach, and its products take about six roundings.
    /// </summary>
    private const double RoundingFactor = 20;

    [MethodImpl(Hot.Inline)]
    public static T Cost<T, TNumber, TSums>(TSums sums)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        // The squares of L positions about their mean are L (L² - 1) / 12. A single row has no products.
        T length =
            TNumber.Round(sums.Weight), sum = TNumber.Round(sums[0]), products = TNumber.Round(Products<TNumber, TSums>(sums));
        T spread = T.Max(length * length - T.Of(1), T.Of(1));
        return (sum * sum * spread + T.Of(12) * products * products) / (T.Of(0) - length * spread);
    }

    /// <param name="sums">Segments that all start, or all end, at the row from which positions are measured.</param>
    /// <param name="side">1 if they start there, and -1 if they end there.</param>
    [MethodImpl(Hot.Inline)]
    public static LineMoments<TNumber> Moments<T, TNumber, TSums>(TSums sums, double side)
        where T : struct, ILanes<T> where TNumber : struct, INumber<TNumber, T> where TSums : struct, ISegmentSums<TNumber>
    {
        TNumber length = sums.Weight;
        TNumber squares = (length * length - TNumber.Of(1)) * length * TNumber.Of(1.0 / 12);
        TNumber products = TNumber.Where(TNumber.Round(length) > T.Of(1), Products<TNumber, TSums>(sums));
        return new(length, length * TNumber.Of(side / 2), sums[0] / length, squares, products);
    }

    /// <summary>Builds the sums of the values' residuals about their overall line, which changes no segment's squares.</summary>
    [MethodImpl(Hot.Loop)]
    public static ColumnSums BuildSums(ModelledColumn column)
    {
        ReadOnlySpan<double> values = column.Values;
        LineFit line = LineFit.Rough(column.Rows, 0, values.Length, column.Model.Scale);
        double[] sums = Lanes.Allocate<double>(values.Length + 1);
        double[] areas = Lanes.Allocate<double>(values.Length + 1), areaLows = Lanes.Allocate<double>(values.Length + 1);
        for (int row = 0; row < values.Length; row += FourCells.Count)
            line.Residuals<Wide<Lanes256>>(FourCells.Read(values, row), Lanes.From<Lanes256>(row)).Store(ref sums.At(row + 1));

        double sum = 0, squares = 0, largestSum = 0, reach = 0, scale = 1 / column.Model.Scale;
        RunningTotal area = default;
        sums[0] = areas[0] = areaLows[0] = 0;
        for (int row = 1; row <= values.Length; row++)
        {
            double residual = sums.At(row) * scale, before = sum;
            sum += residual;
            area.Add((before + sum) * 0.5);
            sums.At(row) = sum;
            areas.At(row) = area.High;
            areaLows.At(row) = area.Low;
            squares += residual * residual;
            largestSum = Branchless.Max(largestSum, Math.Abs(sum));
            reach = Branchless.Max(reach, Math.Abs(residual));
        }

        return new ColumnSums(column.Model, [new(sums), new(areas), new(areaLows)], weight: null)
        {
            Formula = Formula.Of<EvenLineCost>(),
            Magnitude = 2 * squares + RoundingFactor * reach * largestSum,
        };
    }

    [MethodImpl(Hot.Inline)]
    private static TNumber Products<TNumber, TSums>(TSums sums)
        where TNumber : struct, IReal<TNumber> where TSums : struct, ISegmentSums<TNumber> =>
        sums.Weight * TNumber.Of(0.5) * sums.SumOfEnds(0) - sums[1] - sums[2];
}
