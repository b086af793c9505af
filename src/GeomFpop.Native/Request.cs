using GeomFpop.Formats;
using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Native;

/// <summary>What a host asks for, checked. c/geomfpop.h describes the arguments.</summary>
internal sealed class Request
{
    /// <summary>The reading options that mean something for a table in memory. The others are about files.</summary>
    private static readonly string[] ReadingNames =
    [
        "call", "baf", "sample", "chromosome", "position", "end", "values", "weights", "covariates", "trials", "separately",
        "order", "missing", "date_order", "decimal",
    ];

    private static readonly string[] ListsOfColumns = ["values", "covariates", "baf"];

    private static readonly Dictionary<OptionRow, string> NameOfRow =
        OptionTable.Rows.ToDictionary(row => row, row => row.Field.Replace('-', '_'));

    private readonly Dictionary<string, List<string>> options = [];

    /// <exception cref="UsageException">An option is wrong.</exception>
    /// <exception cref="InputException">An option names a column that is not there.</exception>
    public Request(string[] arguments, FrameColumn[] columns, byte[] saved)
    {
        Task = arguments[0];
        Saved = saved;
        for (int i = 2; i < arguments.Length; i += 2)
        {
            string name = arguments[i];
            if (!OptionNames.Contains(name))
                throw UnknownOption(name);
            options.TryAdd(name, []);
            options[name].Add(arguments[i + 1]);
        }

        AnalysisSpec spec = OptionTable.Parse(row => row.IsFlag ? FlagOf(NameOfRow[row]) : TextOf(NameOfRow[row]));
        if (arguments[1] == "detect")
            spec = Presets.Detect(spec, hasPreset: options.ContainsKey("preset"));
        Groups = new(columns, options.GetValueOrDefault("by") ?? [], spec.Read);
        Analysis = new(spec with { Read = Groups.Options }) { KeepsRows = true };
        Calls = CallRules.Parse(TextOf("threshold"), window: null, TextOf("loh_threshold"));
        Threads = TextOf("threads") is { } threads
            ? OptionText.Whole("--threads", threads, least: 1, LocalLimits.MostThreads)
            : Environment.ProcessorCount;
        var size = new SeriesSize(columns[0].Cells.Length, columns.Length);
        EstimatedSeconds = Analysis.Settings.Sum(setting => Estimate.SecondsToSolve(size, setting));
    }

    /// <summary>The options that a user may give.</summary>
    public static string[] OptionNames { get; } =
    [
        .. SolvingOptions.RowsWithPreset.Select(row => NameOfRow[row]), .. ReadingNames, "by", "threshold", "loh_threshold",
        "threads",
    ];

    public string Task { get; }

    public Analysis Analysis { get; }

    public Groups Groups { get; }

    public CallRules Calls { get; }

    public int Threads { get; }

    /// <summary>The <see cref="SavedResults"/> of an earlier call with the same data and options.</summary>
    public byte[] Saved { get; }

    public double EstimatedSeconds { get; }

    /// <exception cref="InputException">The table as a whole cannot be read.</exception>
    public Sample[] ReadSamples(Action<ReadNote>? notes, CancellationToken cancellation) =>
        [.. FrameReader.Read(FrameReader.Context(Analysis.Read, notes, cancellation), Groups.ColumnsToRead(), Groups.Keys)];

    private static UsageException UnknownOption(string name) => new($"there is no option {UserText.Quote(name)}."
        + $"{Spelling.Suggest(name, OptionNames)} The options are: {string.Join(", ", OptionNames)}.");

    private string? TextOf(string name) => options.TryGetValue(name, out List<string>? items)
        ? string.Join(ListsOfColumns.Contains(name) ? ColumnOptions.ExactSeparator : ',', items)
        : null;

    private string? FlagOf(string name) =>
        TextOf(name) is { } text && OptionText.Choice(name, text, [("true", true), ("false", false)]) ? OptionRow.FlagOn : null;
}
