using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Cli.Commands.Simulation;

/// <summary>The options that describe what is simulated: a signal or, with <c>--profiles</c>, a cohort.</summary>
internal sealed class SimulationOptions
{
    private readonly Option<string> rowsOption = TextOption.Create("--rows", "N",
        "Rows of a signal (default 10000), or probes of a profile (3960).");

    private readonly Option<string> columnsOption = TextOption.Create("--columns", "P", "Signal: columns (default 1).");

    private readonly Option<string> segments = TextOption.Create("--segments", "K",
        "Signal: segments of equal length (default 5; 1 is flat).");

    private readonly Option<string> jump = TextOption.Create("--jump", "D",
        "Signal: how much every second segment's mean, or what else the model changes, is raised (default 1).");

    private readonly Option<string> trend = TextOption.Create("--trend", "D",
        "Signal: how much the same drifts from end to end (default 0).");

    private readonly Option<string> changingColumns = TextOption.Create("--changing-columns", "P",
        "Signal: columns with the changes (default all).");

    private readonly Option<string> modelOption = TextOption.Create("--model", "MODEL",
        $"Signal: {Names.ModelChoices}; or a list.");

    private readonly Option<string> dispersion = TextOption.Create("--dispersion", "PHI",
        "Signal: the negative binomial's phi (default 1).");

    private readonly Option<string> profiles = TextOption.Create("--profiles", "N",
        "Makes a cohort of N copy-number profiles, not a signal.");

    private readonly Option<string> waves = TextOption.Create("--waves", "SIZE",
        "Cohort: waves' sd over the noise's (default 0; try 0.5).");

    private readonly Option<string> outliers = TextOption.Create("--outliers", "SHARE",
        "Cohort: share of outliers (default 0; try 0.01).");

    private readonly Option<string> focal = TextOption.Create("--focal", "SHARE",
        "Cohort: share of chromosomes with a focal amplification or deletion (default 0; try 0.2).");

    private readonly Option<bool> baf = new("--baf")
    {
        Description = "Cohort: adds B-allele frequencies, and loss of heterozygosity at two copies.",
    };

    private readonly Option<string> seed = TextOption.Create("--seed", "N", "The same seed gives the same data (default 1).");

    /// <summary>Names the file of a cohort's labels.</summary>
    public Option<string> Labels { get; } = TextOption.Create("--labels", "FILE",
        "Cohort: also writes true region labels, for tune.");

    private Option[] SignalOptions => [columnsOption, segments, jump, trend, changingColumns, modelOption, dispersion];

    private Option[] CohortOptions => [waves, outliers, focal, baf, Labels];

    public void AddTo(Command command)
    {
        Option[] options = [rowsOption, .. SignalOptions, profiles, .. CohortOptions, seed];
        Array.ForEach(options, command.Add);
    }

    public bool IsCohort(ParseResult parsed) => parsed.GetValue(profiles) is not null;

    /// <exception cref="UsageException">A cohort was given an option of a signal, or a signal one of a cohort.</exception>
    public void CheckAreOfOneKind(ParseResult parsed)
    {
        bool isCohort = IsCohort(parsed);
        Option[] ofOtherKind = isCohort ? SignalOptions : CohortOptions;
        if (Array.Find(ofOtherKind, option => parsed.GetResult(option) is { Implicit: false }) is not { } stray)
            return;
        throw new UsageException(
            isCohort ? $"{stray.Name} shapes a signal. Leave it or --profiles out." : $"{stray.Name} needs --profiles.");
    }

    /// <exception cref="UsageException">An option is wrong.</exception>
    public Signal BindSignal(ParseResult parsed)
    {
        int rows = Whole(parsed, rowsOption, 1, Limits.SeriesRows) ?? 10_000;
        int columns = Whole(parsed, columnsOption, 1, Limits.Columns) ?? 1;
        Model[] models = SolvingOptions.Model.Parse(modelOption.Name, parsed.GetValue(modelOption) ?? "gaussian");
        if (models.Length != 1 && models.Length != columns)
        {
            throw new UsageException(
                $"--model has {models.Length} values, and --columns is {columns}. Give one, or one for each column.");
        }

        (double leastShift, double mostShift) = Signal.AllowedShifts(models);
        return new Signal
        {
            Rows = rows,
            Columns = columns,
            Segments = Whole(parsed, segments, 1, rows) ?? Math.Min(5, rows),
            Jump = Number(parsed, jump, leastShift, mostShift) ?? 1,
            Trend = Number(parsed, trend, leastShift, mostShift) ?? 0,
            ChangingColumns = Whole(parsed, changingColumns, 1, columns) ?? columns,
            Models = models,
            Dispersion = Number(parsed, dispersion, 0.001, 1e9) ?? 1,
            Seed = Whole(parsed, seed, 0, int.MaxValue) ?? 1,
        };
    }

    /// <exception cref="UsageException">An option is wrong.</exception>
    public Cohort BindCohort(ParseResult parsed) => new()
    {
        Samples = Whole(parsed, profiles, 1, 1_000_000) ?? 1,
        Probes = Whole(parsed, rowsOption, Cohort.FewestProbes, 100_000_000) ?? 3960,
        Waves = Number(parsed, waves, 0, 100) ?? 0,
        Outliers = Number(parsed, outliers, 0, 1) ?? 0,
        Focal = Number(parsed, focal, 0, 1) ?? 0,
        HasBaf = parsed.GetValue(baf),
        Seed = Whole(parsed, seed, 0, int.MaxValue) ?? 1,
    };

    private static int? Whole(ParseResult parsed, Option<string> option, int least, int most) =>
        parsed.GetValue(option) is { } text ? OptionText.Whole(option.Name, text, least, most) : null;

    private static double? Number(ParseResult parsed, Option<string> option, double least, double most) =>
        parsed.GetValue(option) is { } text ? OptionText.Number(option.Name, text, least, most) : null;
}
