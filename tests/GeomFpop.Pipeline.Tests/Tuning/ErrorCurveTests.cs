using GeomFpop.Pipeline.Tuning;

namespace GeomFpop.Pipeline.Tests.Tuning;

public class ErrorCurveTests
{
    private static readonly LabelErrors TooMany = new(1, 0);
    private static readonly LabelErrors TooFew = new(0, 1);
    private static readonly LabelErrors None = new(0, 0);

    [Fact]
    public void The_best_interval_is_the_widest_on_a_log_scale()
    {
        // No errors from 2 to 8, nor from 50 to 90.
        var curve = new ErrorCurve(
            [new(1, 0, TooMany), new(2, 0, None - TooMany), new(8, 0, TooFew), new(50, 0, None - TooFew), new(90, 0, TooFew)], 1,
            100);

        Assert.Equal((2, 8), curve.Best());
        Assert.Equal([TooMany, None, TooFew], new[] { 1.5, 4, 20 }.Select(penalty => curve.At(penalty)));
    }

    [Fact]
    public void Cross_validation_scores_each_sample_at_the_penalty_that_the_others_choose()
    {
        // Sample 0 is right below 4, and sample 1 above 3: together they find 3..4, and alone each misleads the other.
        var curve = new ErrorCurve([new(4, 0, TooFew), new(1, 1, TooMany), new(3, 1, None - TooMany)], 1, 100);

        Assert.Equal((3, 4), curve.Best());
        Assert.Equal(2, curve.CrossValidated(samples: 2));
    }
}
