using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Costs;

/// <summary>One column of a model's rows, less a centre and divided by a unit.</summary>
internal readonly record struct SumInput(int Column, double Centre = 0, double Unit = 1);

/// <summary>
/// What one prefix sum adds for each row: its weight times up to two inputs. A row without a value adds nothing.
/// </summary>
internal readonly record struct SumTerm(SumInput? First, SumInput? Second = null)
{
    public static SumTerm Weight => default;

    /// <summary>
    /// Builds the prefix sums in doubles. Rounding errors are carried along, so that each entry is rounded once.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public Prefix Accumulate(Series rows, out double largestSum)
    {
        ReadOnlySpan<double> values = rows.Column(0).Span, weights = rows.Weights.Span;
        NarrowInput first = new(rows, First), second = new(rows, Second);
        double[] prefix = Lanes.Allocate<double>(rows.Length + 1);
        double sum = 0, error = 0, largest = 0;
        prefix[0] = 0;
        for (int row = 0; row < values.Length; row++)
        {
            double term = Branchless.WherePresent(values[row], first[row] * second[row] * (weights.IsEmpty ? 1 : weights[row]));
            double next = sum + term;
            double added = next - sum;
            error += sum - (next - added) + (term - added);
            sum = next;
            prefix.At(row + 1) = sum + error;
            largest = Branchless.Max(largest, Math.Abs(sum));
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
        WideInput first = new(rows, First), second = new(rows, Second);
        Prefix prefix = target.GetValueOrDefault();
        Number sum = default;
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]))
                sum += first[row] * second[row] * Number.Of(weights.IsEmpty ? 1 : weights[row]);
            if (target.HasValue)
                prefix[row + 1] = sum;
        }

        return sum;
    }

    /// <summary>Reads an input in doubles. An absent input reads as 1.</summary>
    private readonly ref struct NarrowInput(Series rows, SumInput? input)
    {
        private readonly ReadOnlySpan<double> cells = input is { } present ? rows.Column(present.Column).Span : [];
        private readonly double centre = input?.Centre ?? 0;
        private readonly double scale = 1 / (input?.Unit ?? 1);

        public double this[int row] { [MethodImpl(Hot.Inline)] get => cells.IsEmpty ? 1 : (cells[row] - centre) * scale; }
    }
}

/// <summary>Reads an input in wide precision. An absent input reads as 1.</summary>
internal readonly ref struct WideInput(Series rows, SumInput? input)
{
    private readonly ReadOnlySpan<double> cells = input is { } present ? rows.Column(present.Column).Span : [];
    private readonly Number centre = Number.Of(input?.Centre ?? 0);
    private readonly Number scale = Number.Of(1) / Number.Of(input?.Unit ?? 1);

    public Number this[int row]
    {
        [MethodImpl(Hot.Inline)]
        get => cells.IsEmpty ? Number.Of(1) : (Number.Of(cells[row]) - centre) * scale;
    }
}
