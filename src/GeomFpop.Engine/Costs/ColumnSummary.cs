using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Costs;

/// <summary>The extremes and the plain mean of the cells that are present. All are 0 where none is.</summary>
internal readonly record struct ColumnSummary(double Lowest, double Highest, double Mean, int Present)
{
    /// <summary>The sum runs in four fixed strands, so that it is the same on every processor.</summary>
    [MethodImpl(Hot.Loop)]
    public static ColumnSummary Of(ReadOnlySpan<double> values)
    {
        Strand even = new(), odd = new();
        int i = 0;
        for (; i + 4 <= values.Length; i += 4)
        {
            even.Add(Vector128.Create(values.Slice(i, 2)));
            odd.Add(Vector128.Create(values.Slice(i + 2, 2)));
        }

        for (; i < values.Length; i++)
            even.Add(Vector128.Create(values[i], double.NaN));

        int present = (int)Vector128.Sum(even.Count + odd.Count);
        if (present == 0)
            return default;
        Vector128<double> low = Vector128.Min(even.Low, odd.Low), high = Vector128.Max(even.High, odd.High);
        double lowest = Math.Min(low[0], low[1]), highest = Math.Max(high[0], high[1]);
        return new(lowest, highest, Math.Clamp(Vector128.Sum(even.Sum + odd.Sum) / present, lowest, highest), present);
    }

    private struct Strand()
    {
        public Vector128<double> Low = Vector128.Create(double.PositiveInfinity);
        public Vector128<double> High = Vector128.Create(double.NegativeInfinity);
        public Vector128<double> Sum;

        public Vector128<long> Count;

        [MethodImpl(Hot.Inline)]
        public void Add(Vector128<double> cells)
        {
            Vector128<double> present = Vector128.Equals(cells, cells);
            Low = Vector128.ConditionalSelect(Vector128.LessThan(cells, Low), cells, Low);
            High = Vector128.ConditionalSelect(Vector128.GreaterThan(cells, High), cells, High);
            Sum += cells & present;
            Count -= present.AsInt64(); // A true mask is -1.
        }
    }
}
