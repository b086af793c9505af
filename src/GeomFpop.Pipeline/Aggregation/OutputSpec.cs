using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Genome;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>What is written, and where. It plays no part in what is computed or cached.</summary>
/// <param name="Path">A file, or null for standard output.</param>
/// <param name="Format">How it is written.</param>
/// <param name="View">What a row stands for.</param>
internal sealed record OutputSpec(string? Path, OutputFormat Format, View View)
{
    /// <summary>The options that choose a view other than <see cref="View.Segments"/>.</summary>
    public static readonly string[] ViewOptions = ["--summary", "--cohort", "--gains-losses", "--breakpoints"];

    public CallRules Calls { get; init; } = CallRules.Default;

    /// <summary>Refuses, before any work, what could not be written after it.</summary>
    /// <exception cref="UsageException">The format cannot hold the results.</exception>
    public void Check(Analysis analysis)
    {
        if (View is View.GainsAndLosses or View.Breakpoints && analysis.IsSweep)
        {
            throw new UsageException("--gains-losses and --breakpoints count the segments of one setting, and this is a sweep. "
                + "Give one --penalty and one --method.", "--gains-losses", "--breakpoints");
        }

        if (!Format.IsGenomic())
            return;
        if (View != View.Segments)
        {
            throw new UsageException(
                "--summary, --cohort, --gains-losses and --breakpoints are tables, and .seg and BED hold only segments. "
                + "Use --format tsv or csv.", ViewOptions);
        }

        if (analysis.IsSweep)
        {
            throw new UsageException(".seg and BED hold one setting, and this is a sweep. Which one should be written? "
                + "Give one --penalty and one --method, or keep them all with --format tsv.", "--penalty", "--method", "--format");
        }
    }

    /// <exception cref="UsageException">The results would replace the data that they come from.</exception>
    public void CheckIsNoInput(IEnumerable<InputSource> inputs) =>
        CheckIsNoInput("--output", Path, inputs.Where(input => input.Length > 0).Select(input => input.Name));

    /// <inheritdoc cref="CheckIsNoInput(IEnumerable{InputSource})"/>
    public static void CheckIsNoInput(string option, string? path, IEnumerable<string> inputs)
    {
        if (!File.Exists(path))
            return;
        string target = Resolve(path);
        if (inputs.Any(input => File.Exists(input) && Resolve(input) == target))
            throw new UsageException($"{option} {UserText.Quote(path)} is also an input, and would be lost. Write elsewhere.");
    }

    /// <summary>A path with no link in it, not even to a folder. Links may form a loop, so only so many are followed.</summary>
    private static string Resolve(string name, int links = 40)
    {
        var file = new FileInfo(System.IO.Path.TrimEndingDirectorySeparator(name));
        string? folder = file.DirectoryName is { } parent ? Resolve(parent, links) : null;
        return folder is null ? file.FullName
            : file.LinkTarget is { } link && links > 0 ? Resolve(System.IO.Path.Combine(folder, link), links - 1)
            : System.IO.Path.Join(folder, file.Name);
    }
}

internal enum View
{
    /// <summary>A row for each segment.</summary>
    Segments,

    /// <summary>A row for each series and setting.</summary>
    Summary,

    /// <summary>A row for each setting, over all the series.</summary>
    Cohort,

    /// <summary>A row for each region of the genome in which the same numbers of samples gain and lose.</summary>
    GainsAndLosses,

    /// <summary>A row for each place where several samples change.</summary>
    Breakpoints,
}
