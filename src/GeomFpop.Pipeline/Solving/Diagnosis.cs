using GeomFpop.Engine;
using GeomFpop.Engine.Detection;

namespace GeomFpop.Pipeline.Solving;

/// <summary>What a series' Gaussian columns say of the default penalty. <see cref="Aggregation.Hints"/> adds these up.</summary>
/// <param name="CorrelationSum">Each column's lag-1 autocorrelation of residuals, times its number of pairs.</param>
/// <param name="Pairs">The number of pairs.</param>
/// <param name="Cause">Why the answer is implausible, by the first column that shows a cause.</param>
/// <param name="Period">If that is a season, its period as <c>--period</c> takes it.</param>
internal readonly record struct Diagnosis(double CorrelationSum, double Pairs, MisfitCause Cause = default, string? Period = null)
{
    public static Diagnosis Of(Series series, Segmentation found, SegmenterOptions options, bool namesCause)
    {
        Diagnosis total = default;
        for (int column = 0; column < series.ColumnCount; column++)
        {
            if (options.ModelOf(column).Kind != Model.Gaussian)
                continue;
            bool seeksCause = namesCause && total.Cause == MisfitCause.None;
            var misfit = Misfit.Of(series, column, found, seeksCause);
            total = new(total.CorrelationSum + misfit.Correlation * misfit.Pairs, total.Pairs + misfit.Pairs,
                seeksCause ? misfit.Cause : total.Cause, total.Period ?? misfit.Period?.ToString());
        }

        return total;
    }
}
