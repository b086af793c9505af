namespace GeomFpop.Engine.Tests.Models;

/// <summary>A new row adds the deviance of both parts about their common proportion, in successes and in failures.</summary>
internal sealed class BinomialReference : ModelReference
{
    public override Model Kind => Model.Binomial;

    public override bool IsPresent(Series series, int column, SegmenterOptions options, int row) =>
        base.IsPresent(series, column, options, row) && Trials(series, row) > 0;

    public override AddRow NewSegment(Series series, int column, SegmenterOptions options)
    {
        double successes = 0, failures = 0, cost = 0;
        return (row, weight) =>
        {
            double value = series.Column(column).Span[row];
            double newSuccesses = weight * value, newFailures = weight * (Trials(series, row) - value);
            double allSuccesses =
                successes + newSuccesses, allFailures = failures + newFailures, all = allSuccesses + allFailures;
            double excess = (successes * newFailures - newSuccesses * failures) / all;
            cost += Deviance(successes, failures, excess) + Deviance(newSuccesses, newFailures, -excess);
            (successes, failures) = (allSuccesses, allFailures);
            return cost;

            double Deviance(double good, double bad, double excessOfGood) =>
                MeanReference.PoissonDeviance(good, (good + bad) * allSuccesses / all, excessOfGood)
                + MeanReference.PoissonDeviance(bad, (good + bad) * allFailures / all, -excessOfGood);
        };
    }

    private static double Trials(Series series, int row) => series.Inputs.Trials.IsEmpty ? 1 : series.Inputs.Trials.Span[row];
}
