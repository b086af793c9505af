using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>The extremes and the plain mean of the cells that are present. All are 0 if every cell is missing.</summary>
internal readonly record struct ColumnSummary(double Lowest, double Highest, double Mean, int Present)
{
    [MethodImpl(Hot.Loop)]
    public static ColumnSummary Of(ReadOnlySpan<double> values)
    {
        Lanes256 infinity = Lanes256.Of(double.PositiveInfinity);
        Lanes256 low = infinity;
        Lanes256 negatedHigh = infinity;
        Lanes256 sum = default;
        Lanes256 count = default;
        for (int i = 0; i < values.Length; i += FourCells.Count)
        {
            Lanes256 cells = FourCells.Read(values, i);
            Lanes256 present = FourCells.Present(cells);
            low = Lanes256.Min(low, Lanes256.Select(present, cells, infinity));
            negatedHigh = Lanes256.Min(negatedHigh, Lanes256.Select(present, Lanes256.Of(0) - cells, infinity));
            sum += cells & present;
            count += Lanes256.Of(1) & present;
        }

        int presentCount = (int)FourCells.Total(count);
        if (presentCount == 0)
            return default;

        // Adding to 0, or subtracting from it, turns a negative zero into a positive one.
        double lowest = low.Least + 0;
        double highest = 0 - negatedHigh.Least;
        return new(lowest, highest, Math.Clamp(FourCells.Total(sum) / presentCount, lowest, highest), presentCount);
    }

    /// <summary>The greatest distance of a cell from a centre.</summary>
    public double Reach(double centre) => Math.Max(Highest - centre, centre - Lowest);

    /// <summary>Whether every cell is a whole number or missing.</summary>
    [MethodImpl(Hot.Loop)]
    public static bool AreWhole(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i += FourCells.Count)
        {
            Lanes256 cells = FourCells.Read(values, i);
            if ((new Lanes256(Vector256.Floor(cells.Value)) < cells).Bits != 0)
                return false;
        }

        return true;
    }
}
