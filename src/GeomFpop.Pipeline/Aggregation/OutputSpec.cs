using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Changes;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>What is written, and where. It plays no part in what is computed or cached.</summary>
/// <param name="Path">A file, or null for standard output.</param>
/// <param name="Format">How it is written.</param>
/// <param name="View">What a row stands for.</param>
internal sealed record OutputSpec(string? Path, OutputFormat Format, View View)
{
    /// <summary>The options that choose a view other than <see cref="View.Segments"/>.</summary>
    public static readonly string[] ViewOptions =
        ["--list-changes", "--summary", "--cohort", "--gains-losses", "--breakpoints", "--regions"];

    public CallRules Calls { get; init; } = CallRules.Default;

    /// <summary>It is null unless the view is <see cref="View.Regions"/>.</summary>
    public RegionsSpec? Regions { get; init; }

    /// <summary>Changes that a list of changes leaves out, because an earlier run had them.</summary>
    public KnownChanges? Known { get; init; }

    /// <summary>How many characters wide a series is drawn.</summary>
    public int TextWidth { get; init; } = 80;

    /// <summary>Whether each series is drawn in text above its changes, which needs its rows.</summary>
    public bool DrawsSeries => View == View.Changes && Format == OutputFormat.Table && Known is null;

    /// <summary>Refuses results that this output cannot hold, before any work is done.</summary>
    /// <exception cref="UsageException">The format cannot hold the results.</exception>
    public void Check(Analysis analysis)
    {
        if (View is View.GainsAndLosses or View.Breakpoints or View.Regions && analysis.IsSweep)
        {
            throw new UsageException("--gains-losses, --breakpoints and --regions take the segments of one setting, and this is "
                + "a sweep. Give one --penalty and one --method.", "--gains-losses", "--breakpoints", "--regions");
        }

        if (!Format.IsGenomic())
            return;
        if (View != View.Segments)
        {
            throw new UsageException(
                $"{Names.Sentence(ViewOptions, "and")} are tables, and .seg and BED hold only segments. Use --format tsv or csv.",
                ViewOptions);
        }

        if (analysis.IsSweep)
        {
            throw new UsageException(".seg and BED hold one setting, and this is a sweep. Which one should be written? "
                + "Give one --penalty and one --method, or keep them all with --format tsv.",
                "--penalty", "--method", "--format");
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
        string target = Links.Follow(path);
        if (inputs.Any(input => File.Exists(input) && Links.Follow(input) == target))
            throw new UsageException($"{option} {UserText.Quote(path)} is also an input, and would be lost. Write elsewhere.");
    }
}
