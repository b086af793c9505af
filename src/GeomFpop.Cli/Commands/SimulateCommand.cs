using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Engine;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Cli.Commands;

internal sealed class SimulateCommand : Verb
{
    /// <summary>Drawing a count takes time in proportion to its mean.</summary>
    private const double LargestShift = 1000;

    private readonly Option<string> rowsOption = TextOption.Create("--rows", "N",
        "Rows of a signal (default 10000), or probes of a profile (3960).");
    private readonly Option<string> columnsOption = TextOption.Create("--columns", "P", "Signal: columns (default 1).");
    private readonly Option<string> segments = TextOption.Create("--segments", "K",
        "Signal: segments of equal length (default 5; 1 is flat).");
    private readonly Option<string> jump = TextOption.Create("--jump", "D",
        "Signal: how much every second segment is raised (default 1).");
    private readonly Option<string> trend = TextOption.Create("--trend", "D",
        "Signal: how much the mean drifts from end to end (default 0).");
    private readonly Option<string> changing = TextOption.Create("--changing-columns", "P",
        "Signal: columns with the changes (default all).");
    private readonly Option<string> modelOption = TextOption.Create("--model", "MODEL",
        "Signal: gaussian (default), poisson or negbin; or a list.");
    private readonly Option<string> dispersion = TextOption.Create("--dispersion", "PHI",
        "Signal: the negative binomial's phi (default 1).");
    private readonly Option<string> profiles = TextOption.Create("--profiles", "N",
        "Makes a cohort of N copy-number profiles, not a signal.");
    private readonly Option<string> waves = TextOption.Create("--waves", "SIZE",
        "Cohort: waves' sd over the noise's (default 0; try 0.5).");
    private readonly Option<string> outliers = TextOption.Create("--outliers", "SHARE",
        "Cohort: share of outliers (default 0; try 0.01).");
    private readonly Option<string> labelsOption = TextOption.Create("--labels", "FILE",
        "Cohort: also writes true region labels, for tune.");
    private readonly Option<string> truthOption = TextOption.Create("--truth", "FILE", "Also writes the true changes.");
    private readonly Option<string> seed = TextOption.Create("--seed", "N", "The same seed gives the same data (default 1).");
    private readonly Option<string> outputOption = TextOption.Create("--output", "PATH",
        "A .tsv, .csv or .parquet file, in place of standard output. For a cohort, "
        + "any other name is a folder with a file for each profile.");

    public SimulateCommand()
        : base("simulate", "Writes the paper's test signals, or a cohort of copy-number profiles, with their true changes.",
            "geomfpop simulate --rows 1e6 --columns 2 --segments 50 --output steps.tsv --truth changes.tsv",
            "geomfpop simulate --profiles 100 --waves 0.5 --outliers 0.01 --output cohort --labels labels.tsv")
    {
        outputOption.Aliases.Add("-o");
        Option[] options = [rowsOption, .. SignalOptions, profiles, .. CohortOptions, seed, outputOption, truthOption];
        Array.ForEach(options, Add);
    }

    public override bool MayBlockOnPipes => true;

    private Option[] SignalOptions => [columnsOption, segments, jump, trend, changing, modelOption, dispersion];

    private Option[] CohortOptions => [waves, outliers, labelsOption];

    public override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool isCohort = parsed.GetValue(profiles) is not null;
        if (Array.Find(isCohort ? SignalOptions : CohortOptions, option => parsed.GetResult(option) is not null) is { } stray)
            throw new UsageException(
                isCohort ? $"{stray.Name} shapes a signal. Leave it or --profiles out." : $"{stray.Name} needs --profiles.");
        CheckFiles(parsed);
        if (isCohort)
            WriteCohort(parsed, cancellation);
        else
            WriteSignal(parsed, cancellation);
        return Task.FromResult(ExitCode.Done);
    }

    private static void Write(string? path, Action<SimulationFiles> write, CancellationToken cancellation)
    {
        using var standardOutput = new StandardOutput();
        using OutputFile? file = path is null or "-" ? null : OutputFile.Create(path);
        OutputFormat format = OutputFormats.OfFile(path ?? "") ?? OutputFormat.Tsv;
        write(new SimulationFiles(file?.Stream ?? standardOutput, format, cancellation));
        file?.Commit();
    }

    private static void CreateFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw OptionText.Bad("--output", folder, $"the folder cannot be made. {error.Message}");
        }
    }

    private static int Whole(ParseResult parsed, Option<string> option, int usual, int least, int most = int.MaxValue) =>
        parsed.GetValue(option) is { } text ? OptionText.Whole(option.Name, text, least, most) : usual;

    private static double Number(ParseResult parsed, Option<string> option, double usual, double least, double most) =>
        parsed.GetValue(option) is not { } text ? usual
        : OptionText.Number(option.Name, text) is var number && number >= least && number <= most ? number
        : throw OptionText.Bad(option.Name, text, $"give a number from {least} to {most}.");

    private void CheckFiles(ParseResult parsed)
    {
        HashSet<string> taken = [];
        foreach (Option<string> option in (Option<string>[])[outputOption, truthOption, labelsOption])
        {
            if ((parsed.GetValue(option) ?? (option == outputOption ? "-" : null)) is not { } path)
                continue;
            if (OutputOptions.FormatOf(option.Name, path).IsGenomic())
                throw OptionText.Bad(option.Name, path, "simulations are tables. Name a .tsv, .csv or .parquet file.");
            if (!taken.Add(Path.GetFullPath(path)))
                throw OptionText.Bad(option.Name, path, "another table is written there. Give each a file of its own.");
        }
    }

    private void WriteSignal(ParseResult parsed, CancellationToken cancellation)
    {
        int rows = Whole(parsed, rowsOption, 10_000, 1, Limits.SeriesRows);
        int columns = Whole(parsed, columnsOption, 1, 1, Limits.Columns);
        Model[] models = OptionText.List("--model", parsed.GetValue(modelOption) ?? "gaussian",
            text => OptionText.Choice("--model", text, Names.Models));
        if (models.Length != 1 && models.Length != columns)
            throw new UsageException(
                $"--model has {models.Length} values, and --columns is {columns}. Give one, or one for each column.");
        bool counts = Array.Exists(models, model => model != Model.Gaussian);
        (double least, double most) = counts ? (0, LargestShift) : (-1e12, 1e12);
        var signal = new Signal
        {
            Rows = rows,
            Columns = columns,
            Segments = Whole(parsed, segments, Math.Min(5, rows), 1, rows),
            Jump = Number(parsed, jump, 1, least, most),
            Trend = Number(parsed, trend, 0, least, most),
            ChangingColumns = Whole(parsed, changing, columns, 1, columns),
            Models = models,
            Dispersion = Number(parsed, dispersion, 1, 0.001, 1e9),
            Seed = Whole(parsed, seed, 1, 0),
        };
        if (parsed.GetValue(truthOption) is { } truth)
            Write(truth, files => files.WriteTruth(signal), cancellation);
        Write(parsed.GetValue(outputOption), files => files.WriteSignal(signal), cancellation);
    }

    private void WriteCohort(ParseResult parsed, CancellationToken cancellation)
    {
        var cohort = new Cohort
        {
            Samples = Whole(parsed, profiles, 1, 1, 1_000_000),
            Probes = Whole(parsed, rowsOption, 3960, Cohort.FewestProbes, 100_000_000),
            Waves = Number(parsed, waves, 0, 0, 100),
            Outliers = Number(parsed, outliers, 0, 0, 1),
            Seed = Whole(parsed, seed, 1, 0),
        };
        string? output = parsed.GetValue(outputOption);
        string? folder = output is null or "-" || OutputFormats.OfFile(output) is not null || File.Exists(output) ? null : output;
        if (folder is not null)
            CreateFolder(folder);
        if (parsed.GetValue(truthOption) is { } truth)
            Write(truth, files => files.WriteTruth(cohort), cancellation);
        if (parsed.GetValue(labelsOption) is { } labels)
            Write(labels, files => files.WriteLabels(cohort), cancellation);
        if (folder is null)
        {
            Write(output, files => files.WriteCohort(cohort), cancellation);
            return;
        }

        using var progress = new ProgressDisplay("profiles");
        for (int sample = 0; sample < cohort.Samples; progress.Report(++sample, cohort.Samples))
            Write(Path.Join(folder, $"{cohort.NameOf(sample)}.tsv"), files => files.WriteProfile(cohort, sample), cancellation);
    }
}
