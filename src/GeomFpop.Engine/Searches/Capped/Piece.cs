using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Capped;

/// <summary>A range of levels. It is plain if one candidate and one parabola hold all over it, and otherwise a bundle.</summary>
internal struct Piece
{
    public LevelRange Levels;

    /// <summary>The total as a function of the level. For a bundle, it is the part that all of its contents share.</summary>
    public Parabola Total;

    /// <summary>Bounds on what a bundle's contents add to <see cref="Total"/>. Both are 0 for a plain piece.</summary>
    public double Floor, Ceiling;

    /// <summary>The last change, for a plain piece.</summary>
    public int Start;

    /// <summary>The piece's number in <see cref="Bundles"/>, or 0 if it is plain.</summary>
    public int Bundle;

    [MethodImpl(Hot.Inline)]
    public readonly double LowerBound(double perUnit) => Floor + Total.LeastBetween(Levels.From, Levels.To, perUnit);

    /// <remarks>
    /// The levels at the two ends are passed over if there are more, since rounding may have put them just past a kink or a cut.
    /// </remarks>
    [MethodImpl(Hot.Loop)]
    public readonly double UpperBound(double perUnit)
    {
        double last = Math.BitDecrement(Levels.To);
        double second = Math.BitIncrement(Levels.From), lastButOne = Math.BitDecrement(last);
        bool hasMore = second < lastButOne;
        return Ceiling + Total.MostBetween(hasMore ? second : Levels.From, hasMore ? lastButOne : last, perUnit);
    }
}

/// <summary>The levels from one double up to another, which is left out.</summary>
[method: MethodImpl(Hot.Inline)]
internal struct LevelRange(double from, double to)
{
    public double From = from;
    public double To = to;

    public readonly bool IsEmpty { [MethodImpl(Hot.Inline)] get => From >= To; }

    /// <summary>The levels between two, both included. It is not empty even where rounding has made them equal.</summary>
    [MethodImpl(Hot.Inline)]
    public static LevelRange Closed(double first, double last) => new(first, NextAbove(last));

    [MethodImpl(Hot.Inline)]
    public static LevelRange Around(double centre, double radius) => Closed(centre - radius, centre + radius);

    [MethodImpl(Hot.Inline)]
    public readonly bool Covers(LevelRange other) => From <= other.From && other.To <= To;

    [MethodImpl(Hot.Inline)]
    public readonly bool Misses(LevelRange other) => other.To <= From || To <= other.From;

    [MethodImpl(Hot.Inline)]
    public readonly LevelRange Within(LevelRange other) => new(Branchless.Max(From, other.From), Branchless.Min(To, other.To));

    /// <summary><see cref="Math.BitIncrement"/> for a finite number, without its call and its branches.</summary>
    [MethodImpl(Hot.Inline)]
    private static double NextAbove(double level)
    {
        // Adding 0 turns a negative zero into a positive one.
        long bits = BitConverter.DoubleToInt64Bits(level + 0.0);
        return BitConverter.Int64BitsToDouble(bits + (bits >> 63 | 1));
    }
}
