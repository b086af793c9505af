using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Estimation;

public sealed class StuckRunsTests
{
    [Theory]
    [InlineData(Model.Robust)]
    [InlineData(Model.Trend)]
    [InlineData(Model.Regression)]
    public void A_stuck_sensor_leaves_sigma_as_it_is_elsewhere(Model model)
    {
        var random = new Random(1);
        Series series = Draws.Table(3000, 1, row => row is >= 600 and < 2700 ? 0.3 : random.Normal());

        Assert.Equal(1, Segmenter.Calibrate([series], new() { Models = [model], Lags = 1 }).Sigma[0], 0.12);
    }
}
