using GeomFpop.Engine.Estimation;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Detection;

/// <summary>One way to describe a column. <see cref="Settle"/> finds the penalty that its own residuals call for.</summary>
/// <remarks>
/// The penalty is bic times a factor. For levels and lines the factor is the long-run variance of the noise. For the other
/// candidates it says how much wilder the noise is than their model assumes.
/// </remarks>
internal abstract class Candidate(StandardColumn column)
{
    /// <summary>A shorter series counts as this many rows in the penalty, or noise would often get a change.</summary>
    private const int LeastRowsInPenalty = 200;

    private const int MostRounds = 10;

    /// <summary>The factor has settled when the residuals call for no more than this many times it.</summary>
    private const double Tolerance = 1.1;

    /// <summary>A factor that grows this much in a round is running away, and then leaps this much further.</summary>
    private const double RunawayGrowth = 2, Leap = 10;

    private const double LeastWanderingCorrelation = 0.6;

    public abstract Model Model { get; }

    /// <summary>What the plain line calls the candidate.</summary>
    public abstract string Name { get; }

    public int ParameterCount => ModelCatalogue.Of(Model).ParameterCount;

    /// <summary>A segment is longer than a spike, unless the series is very short or the user allows less.</summary>
    /// <remarks>A longer minimum plays no part in the choice, or a brief event would look like a change of spread.</remarks>
    public int MinLength => Math.Min(
        column.GivenMinLength ?? int.MaxValue,
        Math.Max(ModelCatalogue.Of(Model).DefaultMinLength, Math.Clamp(column.Count / 4, 2, Spikes.HalfWindow + 1)));

    /// <summary>The rows that it is fitted to.</summary>
    public virtual Series Rows => column.Rows;

    /// <summary>The floor of a model of the spread, in the column's sds.</summary>
    public virtual double SigmaFloor => 1;

    /// <summary>The factor that <see cref="Settle"/> ended with.</summary>
    public double Factor { get; private set; } = 1;

    /// <summary>The fit that <see cref="Settle"/> ended with.</summary>
    public CandidateFit Fit { get; private set; } = null!;

    /// <summary>Whether the residuals wander so much that the factor stopped at its limit.</summary>
    public bool Wanders { get; private set; }

    /// <summary>The rule takes the candidate for which this is least.</summary>
    public virtual double Score => Fit.Bic(column.LeastVariance);

    protected StandardColumn Column => column;

    /// <summary>The penalty before its factor.</summary>
    public static double Bic(int rows, int columns, int parameters) =>
        (columns + parameters) * Logarithm.Of(Math.Max(rows, LeastRowsInPenalty), 1);

    /// <summary>Solves with a rising factor, until the residuals call for no more.</summary>
    public Candidate Settle(CancellationToken token)
    {
        var options = new SegmenterOptions { Models = [Model], MinLength = MinLength, SigmaFloor = [SigmaFloor] };
        Factor = FirstFactor(options);
        PreparedSeries prepared = Segmenter.Prepare(Rows, options with { Sigma = [1] });
        double[] residuals = HugePages.Allocate<double>(column.Count);
        bool isGuess = true, mayLeap = column.IsLong;
        for (int round = 1; ; round++)
        {
            double penalty = Math.Clamp(Factor * Bic(column.Count, columns: 1, ParameterCount), 1e-100, 1e100);
            Fit = new CandidateFit(this, prepared.Try(penalty, token), residuals);
            double wanted = WantedFactor(Fit), limit = LargestFactor(Fit), next = Math.Min(wanted, limit);
            Wanders = wanted > limit && Fit.Shape.Correlation > LeastWanderingCorrelation;

            // Only a guess may be too high. Otherwise the factor only rises, so the rounds cannot go in circles.
            bool falls = isGuess && next < Factor / (Tolerance * Tolerance * Tolerance);
            if (!falls && next <= Factor * Tolerance || round == MostRounds)
                return this;

            // In a long series the factor may have a long way to go. While it keeps running away, the next value is guessed.
            mayLeap &= !falls || round == 1;
            isGuess = mayLeap && round > 1 && next > RunawayGrowth * Factor && Fit.Changes > 0;
            Factor = isGuess ? Math.Min(limit, next * Leap) : next;
            if (!falls && Fit.Changes == 0)
                return this;
        }
    }

    /// <summary>A segment's line, and the sd of its rows relative to those of other segments.</summary>
    public abstract (double Intercept, double Slope, double Sd) Describe(Segment segment);

    /// <summary>How much heavier the tails are than Gaussian ones, and how much the noise is correlated.</summary>
    protected static double Allowance(CandidateFit fit) =>
        Math.Max(1, fit.Shape.Kurtosis / 3) * fit.Shape.CorrelationFactor(fit.Parameters);

    /// <summary>
    /// Noise that held its value for longer than half a segment would be a change itself. Without this limit, the ramps between
    /// clear levels could pass for correlation.
    /// </summary>
    protected static double WithinASegment(double allowance, CandidateFit fit) =>
        Math.Min(allowance, Math.Max(1, fit.Shape.Count / (fit.Changes + 1.0) / 2));

    protected virtual double FirstFactor(SegmenterOptions options) => column.MeanWeight;

    /// <summary>The factor that a fit's residuals call for.</summary>
    protected abstract double WantedFactor(CandidateFit fit);

    protected virtual double LargestFactor(CandidateFit fit) => double.MaxValue;
}
