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
        InputReader<Lanes256> first = new(rows, First), second = new(rows, Second);
        double[] prefix = Lanes.Allocate<double>(rows.Length + 1);
        for (int row = 0; row < values.Length; row += FourCells.Count)
        {
            Lanes256 present = FourCells.Present(FourCells.Read(values, row));
            Lanes256 product = first.ReadInline(row) * second.ReadInline(row) * FourCells.Weights(weights, row, present);
            (product & present).Store(ref prefix.At(row + 1));
        }

        RunningTotal total = default;
        double largest = 0;
        prefix[0] = 0;
        for (int row = 1; row <= values.Length; row++)
        {
            total.Add(prefix.At(row));
            prefix.At(row) = total.High + total.Low;
            largest = Branchless.Max(largest, Math.Abs(total.High));
        }

        largestSum = largest;
        return new(prefix);
    }

    /// <summary>Builds the prefix sums in wide precision. Each entry is rounded once.</summary>
    [MethodImpl(Hot.Loop)]
    public Prefix AccumulateWide(Series rows)
    {
        var prefix = Prefix.AllocateWide(rows.Length);
        var terms = new WideTerms(this, rows);
        RunningTotal total = default;
        for (int first = 0; first < rows.Length; first += FourCells.Count)
        {
            // The padding takes the rows past the end, which add nothing.
            Wide<Lanes256> four = terms.Read(first);
            for (int lane = 0; lane < FourCells.Count; lane++)
            {
                total.Add(new Number(four.High.Value[lane], four.Low.Value[lane]));
                prefix[first + lane + 1] = total.Wide;
            }
        }

        return prefix;
    }

    /// <summary>The sum over all the rows, in wide precision.</summary>
    [MethodImpl(Hot.Loop)]
    public Number Total(Series rows)
    {
        var terms = new WideTerms(this, rows);
        Wide<Lanes256> sums = default;
        for (int first = 0; first < rows.Length; first += FourCells.Count)
            sums += terms.Read(first);
        Number total = default;
        for (int lane = 0; lane < FourCells.Count; lane++)
            total += new Number(sums.High.Value[lane], sums.Low.Value[lane]);
        return total;
    }

    /// <summary>Computes the terms of four rows at a time, in wide precision.</summary>
    private readonly ref struct WideTerms(SumTerm term, Series rows)
    {
        private readonly ReadOnlySpan<double> values = rows.Column(0).Span;
        private readonly ReadOnlySpan<double> weights = rows.Weights.Span;
        private readonly InputReader<Wide<Lanes256>> first = new(rows, term.First);
        private readonly InputReader<Wide<Lanes256>> second = new(rows, term.Second);
        private readonly bool hasSecond = term.Second is not null;

        [MethodImpl(Hot.Loop)]
        public Wide<Lanes256> Read(int row)
        {
            Wide<Lanes256> product = hasSecond ? first.Read(row) * second.Read(row) : first.Read(row);
            if (!weights.IsEmpty)
                product *= new Wide<Lanes256>(FourCells.Read(weights, row), default);
            return Wide<Lanes256>.Where(FourCells.Present(FourCells.Read(values, row)), product);
        }
    }
}
