using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling.Lines;

/// <summary>The weighted least-squares line through one segment, fitted from its rows.</summary>
/// <remarks>
/// The values are in column 0. The positions are in column 1, or are the rows' indices if there is no such column.
/// </remarks>
/// <param name="MeanX">The mean position.</param>
/// <param name="MeanY">The mean value, which the line passes through there.</param>
/// <param name="Slope">It is 0 if all the rows have one position.</param>
internal readonly record struct LineFit(double MeanX, double MeanY, double Slope)
{
    private const int MostRefinements = 4;

    /// <summary>The total weight of the rows that have a value. If it is 0, so is everything else.</summary>
    public double Weight { get; private init; }

    /// <summary>The squares of the residuals, in the caller's unit.</summary>
    public double Squares { get; private init; }

    /// <summary>Whether the rows have more than one position.</summary>
    public bool HasSlope { get; private init; }

    /// <summary>Whether the last pass moved the line so far that the squares lost digits.</summary>
    private bool HasMoved { get; init; }

    /// <summary>Fits the line in doubles, and refines it with exact residuals until the squares are accurate.</summary>
    public static LineFit Of(Series rows, int start, int end, double unit)
    {
        LineFit line = Rough(rows, start, end, unit);
        for (int pass = 0; pass < MostRefinements && line.Weight > 0 && (pass == 0 || line.HasMoved); pass++)
            line = line.Refit<Wide<Lanes256>>(rows, start, end, unit);
        return line;
    }

    /// <summary>One pass in doubles, measured from the segment's first value. Its squares may be far off.</summary>
    public static LineFit Rough(Series rows, int start, int end, double unit)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span;
        int first = start;
        while (first < end && double.IsNaN(values[first]))
            first++;
        if (first == end)
            return default;
        return new LineFit(rows.ColumnCount > 1 ? rows.Column(1).Span[first] : first, values[first], 0)
            .Refit<Lanes256>(rows, start, end, unit);
    }

    /// <summary>How far four values lie above the line. In wide precision they lose nothing to a steep slope.</summary>
    [MethodImpl(Hot.Inline)]
    public Lanes256 Residuals<TNumber>(Lanes256 values, Lanes256 positions) where TNumber : struct, INumber<TNumber, Lanes256> =>
        TNumber.Round(TNumber.Join(values, default) - TNumber.Of(MeanY)
            - TNumber.Of(Slope) * (TNumber.Join(positions, default) - TNumber.Of(MeanX)));

    /// <summary>Fits a line to the residuals about this one, and adds the two.</summary>
    [MethodImpl(Hot.Loop)]
    private LineFit Refit<TNumber>(Series rows, int start, int end, double unit)
        where TNumber : struct, INumber<TNumber, Lanes256>
    {
        ReadOnlySpan<double> values = rows.Column(0).Span[start..end], weights = rows.WeightsOf(start, end);
        ReadOnlySpan<double> positions = rows.ColumnCount > 1 ? rows.Column(1).Span[start..end] : [];
        Lanes256 total = default, sumX = default, sumXX = default, sumY = default, sumXY = default, sumYY = default;
        Lanes256 scale = Lanes256.Of(1 / unit);
        for (int i = 0; i < values.Length; i += FourCells.Count)
        {
            Lanes256 cells = FourCells.Read(values, i), present = FourCells.Present(cells);
            Lanes256 position = positions.IsEmpty ? Lanes.From<Lanes256>(start + i) : FourCells.Read(positions, i);
            Lanes256 weight = FourCells.Weights(weights, i, present);
            Lanes256 x = (position - Lanes256.Of(MeanX)) & present, y = Residuals<TNumber>(cells, position) * scale & present;
            total += weight;
            sumX += weight * x;
            sumXX += weight * x * x;
            sumY += weight * y;
            sumXY += weight * x * y;
            sumYY += weight * y * y;
        }

        double totalWeight = FourCells.Total(total), shiftX = FourCells.Total(sumX) / totalWeight;
        double shiftY = FourCells.Total(sumY) / totalWeight;
        double spread = FourCells.Total(sumXX) - shiftX * FourCells.Total(sumX);
        double products = FourCells.Total(sumXY) - shiftX * FourCells.Total(sumY);
        bool hasSlope = spread > 1e-14 * FourCells.Total(sumXX);
        double tilt = hasSlope ? products / spread : 0;
        double explained = shiftY * FourCells.Total(sumY) + tilt * products;
        double squares = Math.Max(0, FourCells.Total(sumYY) - explained);
        double meanX = MeanX + shiftX;
        return new(meanX, MeanY + (Slope * (meanX - MeanX) + shiftY * unit), Slope + tilt * unit)
        {
            Weight = totalWeight,
            Squares = squares,
            HasSlope = hasSlope,
            HasMoved = explained > 100 * squares || FourCells.Total(sumXX) > 100 * spread,
        };
    }
}
