using GeomFpop.Engine.Detection;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>Gathers the diagnoses of a run, and words the one hint that it gets if its answer is implausible.</summary>
internal sealed class Hints
{
    private const string OrDetect = "'geomfpop detect' chooses the options for you.";

    private readonly long[] seriesWithCause = new long[Enum.GetValues<MisfitCause>().Length];
    private double correlationSum;
    private double pairs;
    private string? period;
    private bool hasChromosomes;

    public void Add(Diagnosis diagnosis, bool hasChromosome)
    {
        if (diagnosis == default)
            return;
        correlationSum += diagnosis.CorrelationSum;
        pairs += diagnosis.Pairs;
        seriesWithCause[(int)diagnosis.Cause]++;
        period ??= diagnosis.Period;
        hasChromosomes |= hasChromosome;
    }

    /// <summary>The hint, or null if the answer is plausible. A cause counts if a fifth of the series have it.</summary>
    public string? Text()
    {
        long all = seriesWithCause.Sum(), most = seriesWithCause[1..].Max();
        if (most > 0 && 5 * most >= all)
        {
            var cause = (MisfitCause)Array.IndexOf(seriesWithCause, most, 1);
            return $"{(all > 1 ? $"in {most:N0} of {all:N0} series, " : "")}{Explain(cause)} {OrDetect}";
        }

        if (!Misfit.IsPlain(correlationSum / pairs, pairs))
            return null;
        return "neighbouring residuals are correlated. If that is noise, such as waves, the default penalty finds too many "
            + "changes. " + (hasChromosomes
                ? "Try --preset copy-number, or 'geomfpop tune' with a few labels."
                : $"Try --noise long-run. {OrDetect}");
    }

    private string Explain(MisfitCause cause) => cause switch
    {
        MisfitCause.FewValues => "neighbouring values are often equal, so the estimate of the noise has collapsed and most "
            + "changes are false. Try --noise hall with --min-length 10, or --model poisson for counts.",
        MisfitCause.UnevenSpread => "the spread is uneven, so the noisier parts get false changes. Try --model meanvar.",
        MisfitCause.Season => $"the values repeat in a season, which is cut into false changes. Try --period {period}.",
        MisfitCause.Trend => "the values follow a trend, which is cut into false steps. Try --model trend.",
        MisfitCause.Outliers => "many segments have only one or two rows, so they are probably outliers. "
            + "Try --outliers despike with --noise hall, or --model robust.",
        MisfitCause.LargeWeights => "a weight counts as that many rows, so large weights make noise look like changes. "
            + "Scale them to a mean of 1, or give the --sigma of a row of weight 1.",
        _ => "there are far too many changes for the noise to be independent. Try --noise long-run, or a larger --penalty.",
    };
}
