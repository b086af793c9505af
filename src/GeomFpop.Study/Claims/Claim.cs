using GeomFpop.Study.Experiments;

namespace GeomFpop.Study.Claims;

/// <summary>One measured part of a claim, such as what it says of one dimension.</summary>
/// <param name="Text">The measurement.</param>
/// <param name="Holds">Whether it is as the paper says; null if it does not test the claim.</param>
internal sealed record Evidence(string Text, bool? Holds);

/// <summary>What the paper says, beside what the study measured.</summary>
internal sealed record Claim(Experiment Experiment, string Paper, IReadOnlyList<Evidence> Parts)
{
    public const string Agrees = "agrees";

    /// <summary>Whether it rests on timings that an earlier run of the job took.</summary>
    public bool Cached { get; private init; }

    public string Measured => Parts.Count == 0 ? "nothing to compare" : string.Join("; ", Parts.Select(part => part.Text));

    public string Verdict => (Parts.Any(part => part.Holds == true), Parts.Any(part => part.Holds == false)) switch
    {
        (true, false) => Agrees,
        (true, true) => "partly",
        (false, true) => "differs",
        _ => "untested",
    };

    /// <summary>The claims of the study's experiments, in the paper's order.</summary>
    public static Claim[] All(Measurements found)
    {
        ILookup<Experiment, Claim> claims = CountClaims.Of(found)
            .Concat(TimeClaims.Of(found).Select(claim => claim with
            {
                Cached = found.Of(claim.Experiment).Any(curve => curve.Key.IsTimed && curve.Cached > 0),
            }))
            .ToLookup(claim => claim.Experiment);
        return [.. found.Study.Experiments.SelectMany(experiment => claims[experiment])];
    }

    /// <summary>Two or three digits, which is all that a timing has.</summary>
    public static string Round(double value) => value switch
    {
        >= 10 => $"{value:N0}",
        >= 1 => $"{value:0.0}",
        _ => $"{value:G2}",
    };
}
