using System.CommandLine;
using GeomFpop.Cli.Terminal;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Options;

/// <summary>The options that say what is written, and where.</summary>
/// <param name="defaultView">What a row stands for if no option says.</param>
internal sealed class OutputOptions(View defaultView = View.Segments)
{
    private static readonly (string Name, OutputFormat Value)[] Formats =
    [
        ("table", OutputFormat.Table), ("tsv", OutputFormat.Tsv), ("csv", OutputFormat.Csv), ("jsonl", OutputFormat.Jsonl),
        ("seg", OutputFormat.Seg), ("bed", OutputFormat.Bed), ("parquet", OutputFormat.Parquet),
    ];

    /// <summary>A file with one of these extensions would hold TSV under the name of another format.</summary>
    private static readonly string[] UnwrittenExtensions =
    [
        ".json", ".xlsx", ".xls", ".npy", ".html", ".htm", ".vcf", ".wig", ".bw", ".bigwig", ".bg", ".bedgraph",
        ".zip", ".bz2", ".xz", ".zst", ".bgz", ".pdf", ".png", ".svg",
    ];

    private readonly Option<string> output = TextOption.Create("--output", "FILE",
        "Writes to a file, which appears whole or not at all, in place of standard output.");

    private readonly Option<string> formatOption = TextOption.Create("--format", "FORMAT",
        "table, tsv, csv, jsonl, seg, bed or parquet. By default, --output's extension; "
        + "else table on a terminal and tsv in a pipe.",
        OptionText.NamesOf(Formats));

    private readonly Option<bool> listChanges = new("--list-changes")
    {
        Description = "A row for each change: where it is, what changed, and by how much. A table also draws the series.",
    };

    private readonly Option<bool> summary = new("--summary")
    {
        Description = "A row for each series and setting, in place of one for each segment.",
    };

    private readonly Option<bool> cohort = new("--cohort")
    {
        Description = "A row for each setting and method: the spread of changes over the series, time, and agreement.",
    };

    private readonly Option<bool> gainsAndLosses = new("--gains-losses")
    {
        Description = "A row for each region of the genome: how many samples have a gain there, and how many a loss.",
    };

    private readonly Option<bool> breakpoints = new("--breakpoints")
    {
        Description = "A row for each place where two samples or more change.",
    };

    private readonly Option<string> regions = TextOption.Create("--regions", "FILE.bed",
        "A row for each sample in each gene or region of a BED file, with its mean and call.");

    private readonly Option<string> matrix = TextOption.Create("--matrix", "call|mean",
        "Writes --regions with a row for each region and a column for each sample.", ["call", "mean"]);

    private readonly CallOptions calls = new();

    /// <summary>The format that a file's name stands for; TSV if it stands for none.</summary>
    /// <exception cref="UsageException">The name promises a format that is not written, and would mislead.</exception>
    public static OutputFormat FormatOf(string option, string path)
    {
        if (OutputFormats.OfFile(path) is OutputFormat format)
            return format;
        string extension = Path.GetExtension(OutputFile.IsGzipped(path) ? path[..^".gz".Length] : path).ToLowerInvariant();
        if (UnwrittenExtensions.Contains(extension))
            throw OptionText.Bad(option, path, $"{extension} files are not written. Name a .tsv, .csv, .jsonl or .parquet file.");
        return OutputFormat.Tsv;
    }

    public void AddTo(Command command)
    {
        output.Aliases.Add("-o");
        Option[] options = [output, formatOption, listChanges, summary, cohort, gainsAndLosses, breakpoints, regions, matrix];
        Array.ForEach(options, command.Add);
        calls.AddTo(command);
    }

    /// <exception cref="UsageException">An option is wrong.</exception>
    public OutputSpec Bind(ParseResult parsed)
    {
        string? path = parsed.GetValue(output) is { } typed and not "-" ? typed : null;
        OutputFormat format = BindFormat(parsed, path);
        if (format == OutputFormat.Parquet && path is null && StandardOutput.IsTerminal)
            throw new UsageException("--format parquet is not for a terminal. Add --output FILE.parquet.", "--format");
        var spec = new OutputSpec(path, format, BindView(parsed)) { Calls = calls.Bind(parsed), Regions = BindRegions(parsed) };
        bool fitsTerminal = spec.DrawsSeries && path is null && StandardOutput.IsTerminal && Console.WindowWidth > 0;
        return fitsTerminal ? spec with { TextWidth = Math.Clamp(Console.WindowWidth - 1, 40, 120) } : spec;
    }

    private OutputFormat BindFormat(ParseResult parsed, string? path)
    {
        if (parsed.GetValue(formatOption) is { } name)
            return OptionText.Choice("--format", name, Formats);
        if (path is not null)
            return FormatOf("--output", path);
        return StandardOutput.IsTerminal ? OutputFormat.Table : OutputFormat.Tsv;
    }

    private RegionsSpec? BindRegions(ParseResult parsed)
    {
        string? cells = parsed.GetValue(matrix) is { } typed ? OptionText.OneOf("--matrix", typed, "call", "mean") : null;
        if (parsed.GetValue(regions) is not { } path)
            return cells is null ? null : throw new UsageException("--matrix lays out --regions. Add that.", "--matrix");
        if (!File.Exists(path))
            throw OptionText.Bad("--regions", path, "there is no such file. Check the path.");
        OutputSpec.CheckIsNoInput("--output", parsed.GetValue(output), [path]);
        return new(RegionList.Read(InputFinder.Find([path], () => Stream.Null)[0]), cells);
    }

    private View BindView(ParseResult parsed)
    {
        (Option Flag, View View)[] views =
        [
            (listChanges, View.Changes), (summary, View.Summary), (cohort, View.Cohort),
            (gainsAndLosses, View.GainsAndLosses), (breakpoints, View.Breakpoints), (regions, View.Regions),
        ];
        View chosenView = defaultView;
        string? chosenFlag = null;
        foreach ((Option flag, View view) in views)
        {
            if (flag is Option<bool> on ? !parsed.GetValue(on) : parsed.GetResult(flag) is null)
                continue;
            if (chosenFlag is not null)
            {
                throw new UsageException(
                    $"{chosenFlag} and {flag.Name} are two different tables. Give one of them.", chosenFlag, flag.Name);
            }

            chosenView = view;
            chosenFlag = flag.Name;
        }

        return chosenView;
    }
}
