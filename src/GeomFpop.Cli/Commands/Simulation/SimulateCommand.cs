using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Cli.Commands.Simulation;

/// <summary><c>geomfpop simulate</c> writes a simulated signal or cohort, with its true changes and labels.</summary>
internal sealed class SimulateCommand : Verb
{
    private readonly SimulationOptions simulation = new();
    private readonly Option<string> truthOption = TextOption.Create("--truth", "FILE", "Also writes the true changes.");

    private readonly Option<string> outputOption = TextOption.Create("--output", "PATH",
        "A .tsv, .csv or .parquet file, in place of standard output. For a cohort, "
        + "any other name is a folder with a file for each profile.");

    public SimulateCommand()
        : base("simulate", "Writes the paper's test signals, or a cohort of copy-number profiles, with their true changes.",
            "geomfpop simulate --rows 1e6 --columns 2 --segments 50 --output steps.tsv --truth changes.tsv",
            "geomfpop simulate --model regression --output sales.csv",
            "geomfpop simulate --profiles 100 --waves 0.5 --outliers 0.01 --output cohort --labels labels.tsv")
    {
        outputOption.Aliases.Add("-o");
        simulation.AddTo(this);
        Add(outputOption);
        Add(truthOption);
    }

    public override bool MayBlockOnPipes => true;

    public override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        simulation.CheckAreOfOneKind(parsed);
        CheckFiles(parsed);
        if (simulation.IsCohort(parsed))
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

    /// <summary>Whether a cohort's output is a folder, with a file for each profile.</summary>
    private static bool NamesFolder(string output) =>
        output != "-" && OutputFormats.OfFile(output) is null && !File.Exists(output);

    /// <summary>The options with which <c>segment</c> fits a signal's models to its file.</summary>
    private static string SegmentOptionsFor(Signal signal) =>
        $"--model {string.Join(',', signal.Models.Select(Names.Of))}"
        + (signal.CovariateNames.Length == 0 ? "" : $" --covariates {string.Join(',', signal.CovariateNames)}")
        + (signal.TrialsName is null ? "" : $" --trials {signal.TrialsName}");

    private void CheckFiles(ParseResult parsed)
    {
        HashSet<string> taken = [];
        Check(outputOption, parsed.GetValue(outputOption) ?? "-");
        Check(truthOption, parsed.GetValue(truthOption));
        Check(simulation.Labels, parsed.GetValue(simulation.Labels));

        void Check(Option option, string? path)
        {
            if (path is null)
                return;
            if (OutputOptions.FormatOf(option.Name, path).IsGenomic())
                throw OptionText.Bad(option.Name, path, "simulations are tables. Name a .tsv, .csv or .parquet file.");
            if (!taken.Add(Path.GetFullPath(path)))
                throw OptionText.Bad(option.Name, path, "another table is written there. Give each a file of its own.");
        }
    }

    private void WriteSignal(ParseResult parsed, CancellationToken cancellation)
    {
        Signal signal = simulation.BindSignal(parsed);
        if (parsed.GetValue(truthOption) is { } truth)
            Write(truth, files => files.WriteTruth(signal), cancellation);
        Write(parsed.GetValue(outputOption), files => files.WriteSignal(signal), cancellation);
        if (signal.Models.Any(model => model != ModelScope.DefaultModel))
            StandardError.WriteLine($"note: segment this data with {SegmentOptionsFor(signal)}");
    }

    private void WriteCohort(ParseResult parsed, CancellationToken cancellation)
    {
        Cohort cohort = simulation.BindCohort(parsed);
        string? output = parsed.GetValue(outputOption);
        string? folder = output is not null && NamesFolder(output) ? output : null;
        if (folder is not null)
            CreateFolder(folder);
        if (parsed.GetValue(truthOption) is { } truth)
            Write(truth, files => files.WriteTruth(cohort), cancellation);
        if (parsed.GetValue(simulation.Labels) is { } labels)
            Write(labels, files => files.WriteLabels(cohort), cancellation);
        if (folder is null)
        {
            Write(output, files => files.WriteCohort(cohort), cancellation);
            return;
        }

        using var progress = new ProgressDisplay("profiles");
        for (int sample = 0; sample < cohort.Samples; sample++)
        {
            Write(Path.Join(folder, $"{cohort.NameOf(sample)}.tsv"), files => files.WriteProfile(cohort, sample), cancellation);
            progress.Report(sample + 1, cohort.Samples);
        }
    }
}
