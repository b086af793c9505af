using System.CommandLine;
using GeomFpop.Formats;
using GeomFpop.Jobs;
using GeomFpop.Reports;

namespace GeomFpop.Cli.Options;

/// <summary>What a user asked for, checked.</summary>
/// <param name="Inputs">Files, folders, globs, <c>-</c> or blob prefixes, as typed.</param>
/// <param name="BaseFolder">What relative inputs start from: a job file's folder, or null for the current one.</param>
/// <param name="Analysis">What is solved.</param>
/// <param name="Output">What is written.</param>
internal sealed record JobRequest(IReadOnlyList<string> Inputs, string? BaseFolder, Analysis Analysis, OutputSpec Output)
{
    /// <summary>What is drawn; null if nothing is.</summary>
    public PictureSpec? Pictures { get; init; }

    /// <exception cref="UsageException">An output would replace an input, or another output.</exception>
    public void CheckOutputs(IEnumerable<InputSource> inputs)
    {
        Output.CheckIsNoInput(inputs);
        PictureOptions.CheckAreApart(Pictures, Output.Path, inputs.Select(input => input.Name));
    }

    /// <summary>A sink that feeds both the output and the pictures; null if there are none.</summary>
    public PictureSink? OpenPictures(ResultSink output) => Pictures is null ? null : new PictureSink(Analysis, Pictures, output);
}

/// <summary>All that describes a job: inputs, reading, solving and output. It comes from options, a job file, or both.</summary>
internal sealed class JobOptions
{
    private readonly Argument<string[]> _inputs = new("input")
    {
        Description = "Files, folders, globs, or - for standard input; or one JOB.yaml, whose keys these options override.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly SolvingOptions _solving = new();
    private readonly ReadingOptions _reading = new();
    private readonly OutputOptions _output = new();
    private readonly PictureOptions _pictures = new();

    /// <summary>Reads a job file by itself.</summary>
    /// <exception cref="UsageException">The file cannot be read, or something in it is wrong.</exception>
    public static JobRequest Load(string path) => FromFile(path, overrides: []);

    public void AddTo(Command command)
    {
        command.Add(_inputs);
        _solving.AddTo(command);
        _reading.AddTo(command);
        _output.AddTo(command);
        _pictures.AddTo(command);
    }

    /// <exception cref="UsageException">An option or the job file is wrong.</exception>
    public JobRequest Bind(ParseResult parsed)
    {
        string[] inputs = parsed.GetRequiredValue(_inputs);
        if (!Array.Exists(inputs, JobFile.HasItsExtension))
            return Bind(parsed, inputs, baseFolder: null);
        return inputs.Length == 1
            ? FromFile(inputs[0], JobFileOptions.Typed(parsed))
            : throw new UsageException("a job file names its own inputs, under 'inputs:'. Give it by itself.");
    }

    private static JobRequest FromFile(string path, Dictionary<string, string> overrides)
    {
        var options = new JobOptions();
        var command = new Command("job");
        options.AddTo(command);
        var file = JobFile.Read(path);
        return new JobFileOptions(file, command).Bind(overrides, parsed => options.Bind(parsed, file.Inputs, file.Folder));
    }

    private JobRequest Bind(ParseResult parsed, IReadOnlyList<string> inputs, string? baseFolder)
    {
        OutputSpec output = _output.Bind(parsed);
        AnalysisSpec spec = _solving.Bind(parsed, _reading.Bind(parsed));
        PictureSpec? pictures = _pictures.Bind(parsed, output.Calls);
        bool comparesMethods = pictures?.Report is not null && new Choices(new Analysis(spec)).Methods.Count > 1;
        var analysis = new Analysis(output.View == View.Cohort || comparesMethods ? spec with { Stats = true } : spec)
        {
            KeepsRows = pictures is not null,
        };
        output.Check(analysis);
        return new JobRequest(inputs, baseFolder, analysis, output) { Pictures = pictures };
    }
}
