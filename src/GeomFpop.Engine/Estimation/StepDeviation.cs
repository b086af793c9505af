using System.Runtime.CompilerServices;
using GeomFpop.Engine.Modelling;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>The median absolute deviation of the steps between neighbours, in two passes over cells where they lie.</summary>
internal static class StepDeviation
{
    /// <returns>Null if the cells are few or some cannot be used, and in rare other cases. They must then be copied.</returns>
    public static double? Of(Series[] series, int column)
    {
        long steps = 0;
        foreach (Series one in series)
        {
            if (!one.Weights.IsEmpty && ColumnSummary.Of(one.Weights.Span) is var weights
                && (weights.Lowest <= 0 || weights.Present < one.Length))
            {
                return null;
            }

            steps += Math.Max(0, one.Length - 1);
        }

        bool suits = steps is >= BracketedMedian<Steps>.FewestNumbers and <= Series.MaxLength;
        return suits && Median(default(Steps)) is double median ? Median(new Deviations(median)) : null;

        double? Median<TReader>(TReader reader) where TReader : struct, ICellReader
        {
            var median = new BracketedMedian<TReader>(reader, (int)steps);
            foreach (Series one in series)
                median.Sample(one.Column(column).Span);
            median.Bracket();
            foreach (Series one in series)
                median.Count(one.Column(column).Span);
            return median.Result();
        }
    }

    /// <summary>A step is NaN if one of its cells is missing or far too large.</summary>
    private readonly struct Steps : ICellReader
    {
        public static int Reach => 1;

        [MethodImpl(Hot.Inline)]
        public T Read<T>(ref double cell) where T : struct, ILanes<T>
        {
            T before = T.Load(in cell);
            T after = T.Load(in Unsafe.Add(ref cell, 1));
            return (after - before) | ~(Lanes.Abs(before) + Lanes.Abs(after) < T.Of(Series.LargestValue));
        }
    }

    private readonly struct Deviations(double median) : ICellReader
    {
        public static int Reach => 1;

        [MethodImpl(Hot.Inline)]
        public T Read<T>(ref double cell) where T : struct, ILanes<T> =>
            Lanes.Abs(T.Load(in Unsafe.Add(ref cell, 1)) - T.Load(in cell) - T.Of(median));
    }
}
