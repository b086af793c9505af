using GeomFpop.Study.Experiments;

namespace GeomFpop.Study.Claims;

/// <summary>One measured part of a claim, such as what it says of one dimension.</summary>
/// <param name="Text">The measurement, in words.</param>
/// <param name="Holds">Whether it is as the paper says. It is null if the measurement does not test the claim.</param>
internal sealed record Evidence(string Text, bool? Holds);

/// <summary>What the paper says, beside what the study measured.</summary>
/// <param name="Experiment">The experiment that tests the claim.</param>
/// <param name="Paper">The claim, in one sentence.</param>
/// <param name="Parts">The measurements that bear on it.</param>
internal sealed record Claim(Experiment Experiment, string Paper, IReadOnlyList<Evidence> Parts)
{
    public const string Agrees = "agrees";

    /// <summary>Whether it rests on timings that an earlier run of the job took.</summary>
    public bool Cached { get; private init; }

    public string Measured => Parts.Count == 0 ? "nothing to compare" : string.Join("; ", Parts.Select(part => part.Text));

    public string Verdict
    {
        get
        {
            bool someHold = Parts.Any(part => part.Holds == true);
            bool someFail = Parts.Any(part => part.Holds == false);
            if (someHold)
                return someFail ? "partly" : Agrees;
            return someFail ? "differs" : "untested";
        }
    }

    /// <summary>The claims of the study's experiments, in the paper's order.</summary>
    public static Claim[] All(Measurements measurements)
    {
        IEnumerable<Claim> timeClaims = TimeClaims.Of(measurements)
            .Select(claim => claim with { Cached = measurements.CachedTimings(claim.Experiment) > 0 });
        ILookup<Experiment, Claim> claims = CountClaims.Of(measurements).Concat(timeClaims).ToLookup(claim => claim.Experiment);
        return [.. measurements.Study.Experiments.SelectMany(experiment => claims[experiment])];
    }

    /// <summary>Writes a number with few digits, since a timing is not precise enough for more.</summary>
    public static string Round(double value) => value switch
    {
        >= 10 => $"{value:N0}",
        >= 1 => $"{value:0.0}",
        _ => $"{value:G2}",
    };
}
