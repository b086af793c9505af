using System.CommandLine;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Options;
using GeomFpop.Reports;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Cli.Options;

/// <summary>All that describes a job: inputs, reading, solving and output. It comes from options, a job file, or both.</summary>
/// <param name="detects">Whether the defaults are those of <c>detect</c>.</param>
internal sealed class JobOptions(bool detects = false)
{
    private readonly Argument<string[]> inputsArgument = new("input")
    {
        Description = "Files, folders, globs, or - for standard input; or one JOB.yaml, whose keys these options override.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly AnalysisOptions analysisOptions = new(OptionTable.Rows);
    private readonly OutputOptions outputOptions = new(detects ? View.Changes : View.Segments);
    private readonly PictureOptions pictureOptions = new();

    /// <summary>Reads a job file by itself.</summary>
    /// <exception cref="UsageException">The file cannot be read, or something in it is wrong.</exception>
    public static JobRequest Load(string path) => FromFile(path, overrides: [], detects: false);

    public void AddTo(Command command)
    {
        command.Add(inputsArgument);
        analysisOptions.AddTo(command);
        outputOptions.AddTo(command);
        pictureOptions.AddTo(command);
    }

    /// <exception cref="UsageException">An option or the job file is wrong.</exception>
    public JobRequest Bind(ParseResult parsed)
    {
        string[] inputs = parsed.GetRequiredValue(inputsArgument);
        if (!Array.Exists(inputs, JobFile.HasItsExtension))
            return Bind(parsed, inputs, baseFolder: null);
        if (inputs.Length > 1)
            throw new UsageException("a job file names its own inputs, under 'inputs:'. Give it by itself.");
        return FromFile(inputs[0], JobFileOptions.Typed(parsed), detects);
    }

    private static JobRequest FromFile(string path, Dictionary<string, string> overrides, bool detects)
    {
        var options = new JobOptions(detects);
        var command = new Command("job");
        options.AddTo(command);
        var file = JobFile.Read(path);
        return new JobFileOptions(file, command).Bind(overrides, parsed => options.Bind(parsed, file.Inputs, file.Folder));
    }

    private JobRequest Bind(ParseResult parsed, IReadOnlyList<string> inputs, string? baseFolder)
    {
        OutputSpec output = outputOptions.Bind(parsed);
        AnalysisSpec spec = analysisOptions.Bind(parsed);
        if (detects)
            spec = Presets.Detect(spec, hasPreset: parsed.GetResult(analysisOptions[SolvingOptions.Preset]) is not null);
        PictureSpec? pictures = pictureOptions.Bind(parsed, output.Calls);

        // A cohort table, and a report that compares methods, show the engine's time and candidates.
        bool comparesMethods = pictures?.Report is not null && new Choices(new Analysis(spec)).Methods.Count > 1;
        if (output.View == View.Cohort || comparesMethods)
            spec = spec with { Stats = true };
        var analysis = new Analysis(spec) { KeepsRows = pictures is not null || output.DrawsSeries };
        output.Check(analysis);
        return new JobRequest(inputs, baseFolder, analysis, output) { Pictures = pictures };
    }
}
