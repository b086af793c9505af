namespace GeomFpop.Engine.Tests.Models;

/// <summary>Welford's update for a model of the mean: a new row adds the deviance of both parts about the new mean.</summary>
internal abstract class MeanReference : ModelReference
{
    public override AddRow NewSegment(Series series, int column, SegmenterOptions options)
    {
        double scale = options.GivenScale(column) ?? double.NaN, shift = Shift(series, column);

        // The mean is kept relative to the first value, so that a large offset costs no digits.
        double origin = 0, mean = 0, sum = 0, weight = 0, cost = 0;
        return (row, rowWeight) =>
        {
            double value = series.Column(column).Span[row] + shift;
            if (weight == 0)
                origin = value;

            double total = weight + rowWeight;
            double gap = value - origin - mean;
            double meanBefore = weight == 0 ? value : sum / weight;
            sum += rowWeight * value;
            cost += weight * Deviance(meanBefore, sum / total, -gap * (rowWeight / total), scale)
                + rowWeight * Deviance(value, sum / total, gap * (weight / total), scale);
            mean += gap * (rowWeight / total);
            weight = total;
            return cost;
        };
    }

    /// <summary>What the model adds to every value of the column.</summary>
    protected virtual double Shift(Series series, int column) => 0;

    /// <summary>The deviance of one value about a mean. The excess is their difference, computed without cancellation.</summary>
    protected abstract double Deviance(double value, double theta, double excess, double scale);

    public static double PoissonDeviance(double value, double theta, double excess)
    {
        if (value == 0)
            return 2 * theta;
        double x = excess / theta;
        return Math.Abs(x) < 1e-3
            ? excess * x * (1 - x * (1.0 / 3 - x * (1.0 / 6 - x / 10)))
            : 2 * (value * Math.Log(value / theta) - (value - theta));
    }
}

internal sealed class GaussianReference : MeanReference
{
    public override Model Kind => Model.Gaussian;

    protected override double Deviance(double value, double theta, double excess, double scale) =>
        excess * excess / (scale * scale);
}

internal sealed class PoissonReference : MeanReference
{
    public override Model Kind => Model.Poisson;

    protected override double Deviance(double value, double theta, double excess, double scale) =>
        PoissonDeviance(value, theta, excess);
}

internal sealed class NegativeBinomialReference : MeanReference
{
    public override Model Kind => Model.NegativeBinomial;

    protected override double Deviance(double value, double theta, double excess, double scale) =>
        PoissonDeviance(value, theta * (value + scale) / (theta + scale), excess * scale / (theta + scale))
        + PoissonDeviance(scale, scale * (value + scale) / (theta + scale), -excess * scale / (theta + scale));
}

internal sealed class ExponentialReference : MeanReference
{
    public override Model Kind => Model.Exponential;

    protected override double Shift(Series series, int column)
    {
        double[] present =
            [.. series.Column(column).ToArray().Where((value, row) => value >= 0 && WeightOf(series, row) > 0).Order()];
        double[] positive = Array.FindAll(present, value => value > 0);
        if (positive.Length == 0 || positive.Length == present.Length)
            return positive.Length == 0 ? 1 : 0;
        double median = (positive[(positive.Length - 1) / 2] + positive[positive.Length / 2]) / 2;
        return Math.Max(positive[0] / 2, (1 - (double)positive.Length / present.Length) * median);
    }

    /// <summary>It is the Poisson deviance of a count of 1 about the value over theta.</summary>
    protected override double Deviance(double value, double theta, double excess, double scale) =>
        PoissonDeviance(1, value / theta, -excess / theta);
}
