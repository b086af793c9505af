using System.CommandLine;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports;

namespace GeomFpop.Cli.Commands;

/// <summary><c>geomfpop tune</c> solves the labelled series over a range of penalties as a job, and prints the best.</summary>
internal sealed class TuneCommand : Verb
{
    private const string DefaultRange = "0.5bic..50bic";

    private readonly Argument<string[]> inputsArgument = new("input")
    {
        Description = "Files, folders, globs, or - for standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> labelsOption = TextOption.Create("--labels", "FILE",
        "A table of regions: sample, chromosome, from, to, and changes (0, 1 for exactly one, or 1+ for at least one).");

    private readonly Option<string> formatOption =
        TextOption.Create("--format", "FORMAT", "table (default) or json.", "table", "json");

    private readonly Option<string> curveOption =
        TextOption.Create("--curve", "FILE", "Also writes the errors over the whole range.");

    private readonly AnalysisOptions analysisOptions = new(OptionTable.Rows.Where(row => row.InTune));
    private readonly HostOptions host = new();
    private readonly PictureOptions pictureOptions = new();

    public TuneCommand()
        : base("tune", "Finds the penalty that makes the fewest errors on labelled regions.",
            "geomfpop tune profiles/ --labels labels.tsv",
            "geomfpop tune profiles/ --labels labels.tsv --preset copy-number --penalty 0.5bic..10bic --format json")
    {
        labelsOption.Required = true;
        Add(inputsArgument);
        Add(labelsOption);
        Add(formatOption);
        Add(curveOption);
        analysisOptions.AddTo(this);
        analysisOptions[SolvingOptions.Penalty].Description = $"The range to search (default {DefaultRange}).";
        pictureOptions.AddTo(this);
        host.AddTo(this);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string[] inputs = parsed.GetRequiredValue(inputsArgument);
        string labelPath = parsed.GetRequiredValue(labelsOption);
        string? curvePath = parsed.GetValue(curveOption);
        string format = OptionText.OneOf("--format", parsed.GetValue(formatOption) ?? "table", "table", "json");
        if (Array.Exists(inputs, JobFile.HasItsExtension))
            throw new UsageException("tune takes the inputs themselves, and no job file.");
        AnalysisSpec spec = analysisOptions.Bind(parsed);
        List<Label> labels = LabelTable.Read(LabelSource(labelPath), OnlySample(inputs), spec.Read);

        // A preset may have filled in its own penalty, which is no range.
        bool hasRange = parsed.GetResult(analysisOptions[SolvingOptions.Penalty]) is not null;
        var analysis = new Analysis(spec with
        {
            Penalty = hasRange ? spec.Penalty : DefaultRange,
            Only = Tuner.SeriesOf(labels),
        });
        using var tuner = new Tuner(analysis, labels);
        using OutputFile? curve = curvePath is null ? null : OpenCurve(curvePath, [labelPath, .. inputs]);
        PictureSpec? pictureSpec = pictureOptions.Bind(parsed, CallRules.Default);
        PictureOptions.CheckAreApart(pictureSpec, curvePath, [labelPath, .. inputs]);
        using PictureSink? pictures = pictureSpec is null ? null : new PictureSink(analysis, pictureSpec, tuner, labels);

        int code;
        await using (JobSession session = host.Open(parsed))
            code = await session.RunAsync(inputs, null, analysis, pictures ?? (ResultSink)tuner, cancellation);
        if (code is not (ExitCode.Done or ExitCode.Partial or ExitCode.Usage))
            return code;
        foreach (string warning in TuningReport.Warnings(tuner, labelPath))
            StandardError.WriteLine(warning);

        // If nothing was solved, the run has already said why.
        if (tuner.Result is null && code == ExitCode.Usage)
            return code;
        TuningResult result = tuner.Result ?? throw new UsageException("no label could be scored.");

        if (curve is not null)
        {
            TuningReport.WriteCurve(curve.Stream, CurveFormat(curvePath!), result);
            curve.Commit();
        }

        using var output = new StandardOutput();
        if (format == "json")
            TuningReport.WriteJson(output, result, unusedLabels: labels.Count - result.Labels);
        else
            TuningReport.WriteText(output, result);
        return code;
    }

    public static InputSource LabelSource(string path) => InputFinder.Find([path], Console.OpenStandardInput) is [var only]
        ? only
        : throw OptionText.Bad("--labels", path, "give one file.");

    /// <summary>The labels of a lone file need not name their sample.</summary>
    private static string? OnlySample(string[] inputs) => inputs switch
    {
        ["-"] => InputSource.StandardInputName,
        [string path] when File.Exists(path) => SampleNames.OfFile(path),
        _ => null,
    };

    private static OutputFormat CurveFormat(string path) => OutputOptions.FormatOf("--curve", path);

    private static OutputFile OpenCurve(string path, string[] inputs)
    {
        if (CurveFormat(path).IsGenomic())
            throw OptionText.Bad("--curve", path, "the curve is a table. Name a .tsv or .csv file.");
        OutputSpec.CheckIsNoInput("--curve", path, inputs);
        return OutputFile.Create(path);
    }
}
