using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Tests.Numerics;

[Trait("Kind", "Exactness")]
public sealed class BoundsCheckTests
{
    /// <summary>CI sets the variable for its Checked build, so that the build cannot lose its checks unnoticed.</summary>
    [Fact]
    public void A_vector_that_would_pass_the_padding_is_caught_where_bounds_are_checked()
    {
        double[] array = Lanes.Allocate<double>(10);
        bool isExpected = Environment.GetEnvironmentVariable("GEOMFPOP_TEST_BOUNDS_CHECKS") == "1";
#if DEBUG
        isExpected = true;
#endif

        Assert.Null(Record.Exception(() => array.At(array.Length - Lanes.MaxCount)));
        Assert.Equal(isExpected, Record.Exception(() => array.At(array.Length - Lanes.MaxCount + 1)) is not null);
    }
}
