using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Models;

/// <summary>
/// The total weight of each count. Most counts are small whole numbers, so each can be priced once for all its rows.
/// </summary>
internal readonly ref struct Tally
{
    public const int Size = 1024;

    private static readonly double[] Naturals = [.. Enumerable.Range(0, Size).Select(count => (double)count)];

    /// <summary>0, 1, 2 and so on, up to the largest count.</summary>
    public ReadOnlySpan<double> Counts => Naturals.AsSpan(0, Weights.Length);

    public ReadOnlySpan<double> Weights { get; private init; }

    /// <summary>Whether every cell was missing or a small whole number. If not, the tally is empty.</summary>
    public bool IsWhole { get; private init; }

    /// <param name="values">The cells.</param>
    /// <param name="weights">Their weights, or none.</param>
    /// <param name="totals">Room for <see cref="Size"/> numbers, all 0.</param>
    [MethodImpl(Hot.Loop)]
    public static Tally Of(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Span<double> totals)
    {
        for (int i = 0; i < values.Length; i++)
        {
            double value = Branchless.OrZero(values[i]);
            int count = double.ConvertToIntegerNative<int>(value);
            if ((uint)count >= (uint)totals.Length || count < value)
                return default;
            totals[count] += Branchless.WherePresent(values[i], weights.IsEmpty ? 1 : weights[i]);
        }

        return new() { Weights = totals[..(totals.LastIndexOfAnyExcept(0) + 1)], IsWhole = true };
    }
}
