namespace GeomFpop.Native.Tests;

public class HostWordingTests
{
    [Theory]
    [InlineData("Try --noise hall with --min-length 10, or --model poisson.",
        "Try noise=\"hall\" with min_length=10, or model=\"poisson\".")]
    [InlineData("Leave --noise out.", "Leave `noise` out.")]
    [InlineData("Give --sigma-floor.", "Give `sigma_floor`.")]
    [InlineData("--model trend,meanvar --sigma 1,2.5 --period 1d", "model=\"trend,meanvar\", sigma=\"1,2.5\", period=\"1d\"")]
    [InlineData("give --missing -999.", "give missing=-999.")]
    [InlineData("give --position 'the day'.", "give position='the day'.")]
    [InlineData("'geomfpop detect' chooses.", "detect() chooses.")]
    [InlineData("Look at it with --plot.", "Look at it with --plot.")]
    [InlineData("column '--sigma 1' is empty", "column '--sigma 1' is empty")]
    public void Options_are_respelled_as_arguments_and_all_else_stays(string message, string expected) =>
        Assert.Equal(expected, HostWording.Of(message));
}
