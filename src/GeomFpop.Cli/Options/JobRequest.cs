using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Reports;

namespace GeomFpop.Cli.Options;

/// <summary>A job as the user asked for it, once its options have been checked.</summary>
/// <param name="Inputs">Files, folders, globs, <c>-</c> or blob prefixes, as typed.</param>
/// <param name="BaseFolder">What relative inputs start from: a job file's folder, or null for the current one.</param>
/// <param name="Analysis">What is solved.</param>
/// <param name="Output">What is written.</param>
internal sealed record JobRequest(IReadOnlyList<string> Inputs, string? BaseFolder, Analysis Analysis, OutputSpec Output)
{
    /// <summary>What is drawn; null if nothing is.</summary>
    public PictureSpec? Pictures { get; init; }

    /// <summary>The text of each option by its name, if the request came from a job file.</summary>
    public IReadOnlyDictionary<string, string> Texts { get; init; } = new Dictionary<string, string>();

    /// <exception cref="UsageException">An output would replace an input, or another output.</exception>
    public void CheckOutputs(IEnumerable<InputSource> inputs)
    {
        string?[] files = [Output.Path, Pictures?.Report, Pictures?.Plot, Pictures?.CohortPlot];
        if (files.OfType<string>().Any(BlobPrefix.IsMeantBy))
            throw new UsageException("only a schedule writes to blob:// names. Name a local file.");
        Output.CheckIsNoInput(inputs);
        PictureOptions.CheckAreApart(Pictures, Output.Path, inputs.Select(input => input.Name));
    }

    /// <summary>A sink that feeds both the output and the pictures; null if there are none.</summary>
    public PictureSink? OpenPictures(ResultSink output) => Pictures is null ? null : new PictureSink(Analysis, Pictures, output);
}
