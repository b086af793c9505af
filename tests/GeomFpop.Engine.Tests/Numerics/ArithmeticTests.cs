using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Tests.Support;
using Number = GeomFpop.Engine.Numerics.Wide<GeomFpop.Engine.Numerics.Lanes64>;

namespace GeomFpop.Engine.Tests.Numerics;

[Trait("Kind", "Exactness")]
public sealed class ArithmeticTests
{
    [Fact]
    public void The_logarithm_is_right_to_a_few_last_bits_and_the_same_at_every_width() => Case.ForSeeds(5000, seed =>
    {
        var random = new Random(seed);
        double b = Math.Exp(60 * random.Normal()), a = b * Math.Exp(random.Pick(0.3, 2, 30) * random.Normal());
        double expected = Math.Log(a / b), found = Log<Lanes64>(a, b);

        Assert.InRange(found - expected, -5e-16 * (1 + Math.Abs(expected)), 5e-16 * (1 + Math.Abs(expected)));
        Assert.Equal([found, found, found], [Log<Lanes128>(a, b), Log<Lanes256>(a, b), Log<Lanes512>(a, b)]);
    });

    [Fact]
    public void The_logarithm_of_a_ratio_near_one_keeps_its_digits() =>
        Assert.Equal(1e-9 - 5e-19, Log<Lanes64>(1e9 + 1, 1e9), 1e-24);

    [Fact]
    public void The_wide_logarithm_has_thirty_digits()
    {
        Number found = Number.LogRatio(Number.Of(10), Number.Of(1), Number.Of(9));

        // ln 10 = 2.30258509299404568401799145468436...
        Assert.Equal(2.302585092994046, found.High.First);
        Assert.Equal(-2.1707562233822494e-16, found.Low.First, 1e-30);
    }

    [Fact]
    public void The_median_is_the_middle_of_the_sorted_values() => Case.ForSeeds(1500, seed =>
    {
        var random = new Random(seed);
        (double ties, int count) = (random.Pick(0, 0.5, 1), random.Next(1, random.Pick(20, 300, 300, 6000)));
        double[] values = Draws.Column(count, _ => random.NextDouble() < ties ? random.Next(3) : random.Normal());
        double[] sorted = [.. values.Order()];

        Assert.Equal(
            (sorted[(count - 1) / 2] + sorted[count / 2]) / 2, Selection.Median(random.Next(4) > 0 ? values : [.. sorted]));
    });

    private static double Log<T>(double a, double b)
        where T : struct, ILanes<T> => T.LogRatio(T.Of(a), T.Of(b), T.Of(a - b)).First;
}
