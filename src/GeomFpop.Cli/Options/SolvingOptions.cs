using System.CommandLine;
using GeomFpop.Formats;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Options;

/// <summary>The options that say what is solved. Their values stay text here; <see cref="Analysis"/> checks them.</summary>
internal sealed class SolvingOptions
{
    private readonly Option<string> penalty = TextOption.Create("--penalty", "PENALTY",
        "The price of a change: a number, or a multiple of a unit: bic (default), 2.5bic, 3logn, 0.003n. A list (5,10,2bic) or "
        + "a log-spaced grid (1..1000:20) is a sweep. A range (0.5bic..20bic) gives every optimal segmentation in it.");

    private readonly Option<string> changes = TextOption.Create("--changes", "K",
        "The best segmentation with exactly K changes, in place of a penalty. A list (1,2,5) or a run (0..10) is a sweep.");

    private readonly Option<string> preset = TextOption.Create("--preset", "NAME",
        "copy-number: the noise, outliers and penalty that suit real arrays and sequencing.", "copy-number");

    private readonly Option<string> model = TextOption.Create("--model", "MODEL",
        "gaussian (default), poisson or negbin. A list gives one for each column.", "gaussian", "poisson", "negbin");

    private readonly Option<string> sigma = TextOption.Create("--sigma", "SD",
        "The Gaussian noise's sd: one value, or one for each column. Estimated for each sample if absent.");

    private readonly Option<string> dispersion = TextOption.Create("--dispersion", "PHI",
        "The negative binomial's phi: one value, or one for each column. Estimated for each sample if absent.");

    private readonly Option<string> noise = TextOption.Create("--noise", "HOW",
        "How the sd is estimated: mad (default), hall, or long-run, which allows for waves.", "mad", "hall", "long-run");

    private readonly Option<string> outliers = TextOption.Create("--outliers", "HOW",
        "keep (default), or clip them towards a running median first.", "keep", "clip");

    private readonly Option<string> minLength = TextOption.Create("--min-length", "M",
        "The fewest rows with a value that a segment may have (default 1).");

    private readonly Option<string> method = TextOption.Create("--method", "METHOD",
        "auto (default), op, pelt, fpop, bounded, or geomfpop-SHAPE:INTERSECTION/EXCLUSION. All are exact. "
        + "A list, or all, is a sweep.",
        "auto", "op", "pelt", "fpop", "bounded", "geomfpop", "all");

    private readonly Option<string> seed = TextOption.Create("--seed", "N",
        "Seeds the random pruning strategies (fixed by default).");

    private readonly Option<bool> stats = new("--stats")
    {
        Description = "Adds the engine's seconds and the candidates it kept.",
    };

    /// <param name="command">Gets the options.</param>
    /// <param name="forTuning">Leaves out those that make no sense when a penalty is sought.</param>
    public void AddTo(Command command, bool forTuning = false)
    {
        Option[] options =
            [penalty, changes, preset, model, sigma, dispersion, noise, outliers, minLength, method, seed, stats];
        if (forTuning)
            penalty.Description = "The range to search (default 0.5bic..50bic).";
        foreach (Option option in options)
        {
            if (!forTuning || (option != changes && option != method && option != seed && option != stats))
                command.Add(option);
        }
    }

    public bool HasPenalty(ParseResult parsed) => parsed.GetResult(penalty) is not null;

    public AnalysisSpec Bind(ParseResult parsed, ReadOptions read) => Presets.Apply(parsed.GetValue(preset), new AnalysisSpec
    {
        Read = read,
        Penalty = parsed.GetValue(penalty),
        Changes = parsed.GetValue(changes),
        Method = parsed.GetValue(method),
        Model = parsed.GetValue(model),
        Sigma = parsed.GetValue(sigma),
        Dispersion = parsed.GetValue(dispersion),
        Noise = parsed.GetValue(noise),
        Outliers = parsed.GetValue(outliers),
        MinLength = parsed.GetValue(minLength),
        Seed = parsed.GetValue(seed),
        Stats = parsed.GetValue(stats),
    });
}
