using System.Runtime.CompilerServices;

namespace GeomFpop.Engine.Numerics;

/// <summary>A total that carries its rounding errors along, so that they do not build up however many terms it takes.</summary>
internal struct RunningTotal
{
    private double lowest;

    /// <summary>The total as plain addition gives it.</summary>
    public double High { [MethodImpl(Hot.Inline)] readonly get; [MethodImpl(Hot.Inline)] private set; }

    /// <summary>What <see cref="High"/> lacks.</summary>
    public double Low { [MethodImpl(Hot.Inline)] readonly get; [MethodImpl(Hot.Inline)] private set; }

    /// <summary>The total of wide terms, rounded once.</summary>
    public readonly Wide<Lanes64> Wide
    {
        [MethodImpl(Hot.Inline)]
        get => Wide<Lanes64>.Of(High) + Wide<Lanes64>.Of(Low) + Wide<Lanes64>.Of(lowest);
    }

    [MethodImpl(Hot.Inline)]
    public void Add(double term)
    {
        High = Add(High, term, out double lost);
        Low += lost;
    }

    [MethodImpl(Hot.Inline)]
    public void Add(Wide<Lanes64> term)
    {
        High = Add(High, term.High.First, out double lostFromHigh);
        double small = Add(lostFromHigh, term.Low.First, out double lostFromSmall);
        Low = Add(Low, small, out double lostFromLow);
        lowest += lostFromSmall + lostFromLow;
    }

    /// <summary>Knuth's two-sum: the rounded sum, and exactly what the rounding lost.</summary>
    [MethodImpl(Hot.Inline)]
    private static double Add(double a, double b, out double lost)
    {
        double sum = a + b;
        double added = sum - a;
        lost = a - (sum - added) + (b - added);
        return sum;
    }
}
