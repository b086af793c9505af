using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Modelling;

/// <summary>The extremes and the plain mean of the cells that are present. All are 0 where none is.</summary>
internal readonly record struct ColumnSummary(double Lowest, double Highest, double Mean, int Present)
{
    [MethodImpl(Hot.Loop)]
    public static ColumnSummary Of(ReadOnlySpan<double> values)
    {
        Lanes256 infinity = Lanes256.Of(double.PositiveInfinity), low = infinity, negatedHigh = infinity;
        Lanes256 sum = default, count = default;
        for (int i = 0; i < values.Length; i += FourCells.Count)
        {
            Lanes256 cells = FourCells.Read(values, i), present = FourCells.Present(cells);
            low = Lanes256.Min(low, Lanes256.Select(present, cells, infinity));
            negatedHigh = Lanes256.Min(negatedHigh, Lanes256.Select(present, Lanes256.Of(0) - cells, infinity));
            sum += cells & present;
            count += Lanes256.Of(1) & present;
        }

        (double lowest, double highest, int held) = (low.Least + 0, 0 - negatedHigh.Least, (int)FourCells.Total(count));
        return held == 0 ? default : new(lowest, highest, Math.Clamp(FourCells.Total(sum) / held, lowest, highest), held);
    }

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
