using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Costs;

/// <summary>
/// What one prefix sum adds for each row: its weight times up to two inputs. A row without a value adds nothing.
/// </summary>
internal readonly record struct SumTerm(SumInput? First, SumInput? Second = null)
{
    public static SumTerm Weight => default;

    /// <summary>For each input in turn: the input, and then its products with those before it and with itself.</summary>
    public static SumTerm[] Moments(params SumInput[] inputs)
    {
        List<SumTerm> terms = [];
        for (int j = 0; j < inputs.Length; j++)
        {
            terms.Add(new(inputs[j]));
            for (int i = 0; i <= j; i++)
                terms.Add(new(inputs[j], inputs[i]));
        }

        return [.. terms];
    }

    /// <summary>Where <see cref="Moments"/> has an input. Its product with input i is i + 1 places later.</summary>
    [MethodImpl(Hot.Inline)]
    public static int IndexOf(int input) => input * (input + 3) / 2;

    /// <summary>Builds the prefix sums in doubles. Each entry is rounded once.</summary>
    [MethodImpl(Hot.Loop)]
    public Prefix Accumulate(Series rows, out double largestSum)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span, weights = rows.Weights.Span;
        InputReader<Lanes64> first = new(rows, First), second = new(rows, Second);
        double[] prefix = Lanes.Allocate<double>(rows.Length + 1);
        RunningTotal total = default;
        double largest = 0;
        prefix[0] = 0;
        for (int row = 0; row < values.Length; row++)
        {
            double product = (first[row] * second[row]).First;
            total.Add(Branchless.WherePresent(values[row], weights.IsEmpty ? product : product * weights[row]));
            prefix.At(row + 1) = total.High + total.Low;
            largest = Branchless.Max(largest, Math.Abs(total.High));
        }

        largestSum = largest;
        return new(prefix);
    }

    public Prefix AccumulateWide(Series rows)
    {
        var prefix = Prefix.AllocateWide(rows.Length);
        AddUp(rows, prefix);
        return prefix;
    }

    /// <summary>The sum over all the rows, in wide precision.</summary>
    public Number Total(Series rows) => AddUp(rows, null);

    [MethodImpl(Hot.Loop)]
    private Number AddUp(Series rows, Prefix? target)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span, weights = rows.Weights.Span;
        InputReader<Number> first = new(rows, First), second = new(rows, Second);
        Prefix prefix = target.GetValueOrDefault();
        bool hasSecond = Second is not null;
        RunningTotal total = default;
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]))
            {
                Number product = hasSecond ? first[row] * second[row] : first[row];
                total.Add(weights.IsEmpty ? product : product * Number.Of(weights[row]));
            }

            if (target.HasValue)
                prefix[row + 1] = total.Wide;
        }

        return total.Wide;
    }
}
