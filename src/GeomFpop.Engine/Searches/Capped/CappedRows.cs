using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Capped;

/// <summary>Rows without a missing value, and their loss.</summary>
/// <param name="values">The values.</param>
/// <param name="weights">The weights, all above 0. It is empty if they are all 1.</param>
/// <param name="loss">The loss of a row.</param>
internal readonly ref struct CappedRows(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, CappedLoss loss)
{
    public readonly ReadOnlySpan<double> Values = values;
    public readonly ReadOnlySpan<double> Weights = weights;
    public readonly CappedLoss Loss = loss;

    public int Count => Values.Length;

    [MethodImpl(Hot.Inline)]
    public double Weight(int row) => Weights.IsEmpty ? 1 : Weights[row];

    /// <summary>A row's loss at the levels at which it is an inlier.</summary>
    [MethodImpl(Hot.Inline)]
    public Parabola Squares(int row) => new(least: 0, Weight(row), anchor: Values[row]);

    /// <summary>A row's loss at all other levels.</summary>
    [MethodImpl(Hot.Inline)]
    public double OutlierLoss(int row) => Weight(row) * Loss.Most;

    /// <summary>The levels at which a row is an inlier.</summary>
    [MethodImpl(Hot.Inline)]
    public LevelRange InlierLevels(int row) => LevelRange.Around(Values[row], Loss.Reach);

    public CappedRows Slice(int start, int end) => new(Values[start..end], Weights.IsEmpty ? [] : Weights[start..end], Loss);

    /// <summary>The levels from the lowest value to the highest. The best level of every segment is among them.</summary>
    [MethodImpl(Hot.Loop)]
    public LevelRange Levels()
    {
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach (double value in Values)
        {
            lowest = Branchless.Min(lowest, value);
            highest = Branchless.Max(highest, value);
        }

        return LevelRange.Closed(lowest, highest);
    }
}
