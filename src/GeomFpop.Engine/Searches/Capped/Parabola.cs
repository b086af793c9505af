using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Searches.Capped;

/// <summary>A cost as a function of the level: Least + Weight × (the level's distance from the vertex, in sds)².</summary>
/// <remarks>
/// The vertex is held as one of the values and an offset from it, and terms are only ever added. So nothing cancels, however
/// far the values lie from 0 or from each other. With a weight of 0 it is a constant. The methods take 1 / sigma as
/// <c>perUnit</c>.
/// </remarks>
[method: MethodImpl(Hot.Inline)]
internal struct Parabola(double least, double weight, double anchor, double offsetInSds = 0)
{
    public double Least = least;
    public double Weight = weight;
    public double Anchor = anchor;
    public double OffsetInSds = offsetInSds;

    /// <summary>How many sds a level lies above the vertex.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly double SdsTo(double level, double perUnit) => (level - Anchor) * perUnit - OffsetInSds;

    public readonly double Vertex(double sigma) => Anchor + OffsetInSds * sigma;

    [MethodImpl(Hot.Inline)]
    public readonly double LeastBetween(double from, double to, double perUnit) =>
        At(Branchless.Max(0, Branchless.Max(SdsTo(from, perUnit), -SdsTo(to, perUnit))));

    [MethodImpl(Hot.Inline)]
    public readonly double MostBetween(double from, double to, double perUnit) =>
        At(Branchless.Max(-SdsTo(from, perUnit), SdsTo(to, perUnit)));

    [MethodImpl(Hot.Inline)]
    public void Add(Parabola other, double perUnit)
    {
        Least += other.Least;
        if (other.Weight == 0)
            return;

        // The heavier side keeps its anchor, which keeps the offset small.
        double distance = Weight > 0 ? SdsTo(other.Anchor, perUnit) + other.OffsetInSds : 0;
        double shift = Branchless.Min(Weight, other.Weight) / (Weight + other.Weight) * distance;
        Least += Branchless.Max(Weight, other.Weight) * shift * distance;
        if (other.Weight > Weight)
        {
            Anchor = other.Anchor;
            OffsetInSds = other.OffsetInSds - shift;
        }
        else
        {
            OffsetInSds += shift;
        }

        Weight += other.Weight;
    }

    [MethodImpl(Hot.Inline)]
    private readonly double At(double sds) => Least + Weight * sds * sds;
}

/// <summary>Four of <see cref="Parabola"/>, one in each lane.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly struct FourParabolas(Lanes256 least, Lanes256 weight, Lanes256 anchor, Lanes256 offsetInSds)
{
    public readonly Lanes256 Least = least;
    public readonly Lanes256 Weight = weight;
    public readonly Lanes256 Anchor = anchor;
    public readonly Lanes256 OffsetInSds = offsetInSds;

    [MethodImpl(Hot.Inline)]
    public Parabola Total(double perUnit)
    {
        Parabola total = default;
        for (int lane = 0; lane < Lanes256.Count; lane++)
            total.Add(new(Least.Value[lane], Weight.Value[lane], Anchor.Value[lane], OffsetInSds.Value[lane]), perUnit);
        return total;
    }

    [MethodImpl(Hot.Inline)]
    public Lanes256 SdsTo(Lanes256 level, Lanes256 perUnit) => (level - Anchor) * perUnit - OffsetInSds;

    /// <summary>Adds a squared residual and a constant to each. A lane whose weight is 0 gets only the constant.</summary>
    [MethodImpl(Hot.Inline)]
    public FourParabolas Plus(Lanes256 value, Lanes256 weight, Lanes256 constant, Lanes256 perUnit)
    {
        Lanes256 lighter = Lanes256.Min(Weight, weight);
        Lanes256 total = Weight + weight;
        Lanes256 distance = SdsTo(value, perUnit) & (lighter > default(Lanes256));
        Lanes256 shift = lighter / Lanes256.Positive(total) * distance;
        Lanes256 movesAnchor = weight > Weight;
        return new(
            Least + (constant + Lanes256.Max(Weight, weight) * shift * distance),
            total,
            Lanes256.Select(movesAnchor, value, Anchor),
            Lanes256.Select(movesAnchor, default(Lanes256) - shift, OffsetInSds + shift));
    }
}
