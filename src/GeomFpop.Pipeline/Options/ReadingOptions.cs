using GeomFpop.Formats;
using GeomFpop.Formats.Text;

namespace GeomFpop.Pipeline.Options;

/// <summary>
/// The rows of the <see cref="OptionTable"/> that say how inputs are read. Each overrides what would be found from the content.
/// </summary>
internal static class ReadingOptions
{
    /// <summary>The rows, in the order of the help.</summary>
    public static IReadOnlyList<ReadingOption> Rows { get; } =
    [
        new("--call")
        {
            Help = "Calls copy number: centres each sample, finds focal events, and calls every segment. It implies the preset.",
            Example = "--call",
            Set = (read, _, _) => read with { Call = true },
            Get = read => read.Call,
        },
        new("--baf")
        {
            ValueName = "COLUMN",
            Help = "For --call, the B-allele frequencies, homozygous markers included; or 'none'. By default, by its header.",
            Example = "--call --baf a",
            Set = (read, _, text) => read with { Baf = text },
            Get = read => read.Baf,
        },
        new("--sample")
        {
            ValueName = "COLUMN",
            Help = RoleHelp("samples' names"),
            Example = "--sample a",
            Set = (read, _, text) => read with { Sample = text },
            Get = read => read.Sample,
        },
        new("--chromosome")
        {
            ValueName = "COLUMN",
            Help = RoleHelp("chromosomes"),
            Example = "--chromosome a",
            Set = (read, _, text) => read with { Chromosome = text },
            Get = read => read.Chromosome,
        },
        new("--position")
        {
            ValueName = "COLUMN",
            Help = RoleHelp("positions, dates or times"),
            Example = "--position a",
            Set = (read, _, text) => read with { Position = text },
            Get = read => read.Position,
        },
        new("--end")
        {
            ValueName = "COLUMN",
            Help = RoleHelp("the rows' ends"),
            Example = "--end a",
            Set = (read, _, text) => read with { End = text },
            Get = read => read.End,
        },
        new("--values")
        {
            ValueName = "A,B",
            Help = "The columns to segment: names, numbers or globs. "
                + "By default, every column of numbers that has no other role.",
            Example = "--values a",
            Set = (read, _, text) => read with { Values = text },
            Get = read => read.Values,
        },
        new("--weights")
        {
            ValueName = "COLUMN",
            Help = "The column of weights; 'width' weights each row by its length, and 'none' drops a format's own.",
            Example = "--weights a",
            Set = (read, _, text) => read with { Weights = text },
            Get = read => read.Weights,
        },
        new("--covariates")
        {
            ValueName = "A,B",
            Help = "The columns that a regression explains the values by: names, numbers or globs.",
            BelongsTo = ModelScope.WithCovariates,
            Example = "--model regression --lags 1 --covariates a",
            Set = (read, _, text) => read with { Covariates = UnlessNone(text) },
            Get = read => read.Covariates,
        },
        new("--trials")
        {
            ValueName = "COLUMN",
            Help = "The column that says how many trials a binomial row has. By default, each row is one trial.",
            BelongsTo = new(model => model.UsesTrials),
            Example = "--model binomial --trials a",
            Set = (read, _, text) => read with { Trials = UnlessNone(text) },
            Get = read => read.Trials,
        },
        new("--separately")
        {
            Help = "Makes each value column a sample of its own.",
            Example = "--separately",
            Set = (read, _, _) => read with { Separately = true },
            Get = read => read.Separately,
        },
        new("--join")
        {
            Help = "Makes the inputs the columns of one sample, matched by chromosome and position.",
            Example = "--join",
            Set = (read, _, _) => read with { Join = true },
            Get = read => read.Join,
        },
        new("--transpose")
        {
            Help = "Reads each row as a series, which runs across the columns.",
            Example = "--transpose",
            Set = (read, _, _) => read with { Transpose = true },
            Get = read => read.Transpose,
        },
        new("--order")
        {
            ValueName = "ORDER",
            Help = "file keeps the rows as they are, and position sorts them. By default, only a safe sort is done.",
            Example = "--order file",
            Set = (read, name, text) => read with { Order = ParseOrder(name, text) },
            Get = read => read.Order,
        },
        new("--missing")
        {
            ValueName = "A,B",
            Help = "More spellings of a missing value, such as -1,-Inf.",
            Example = "--missing -1",
            Set = (read, _, text) => read with { Missing = text },
            Get = read => read.Missing,
        },
        new("--input-format")
        {
            ValueName = "FORMAT",
            Help = "table, json, parquet, arrow, xlsx, npy, influx, bedgraph, mosdepth, wig, bigwig, bedmethyl, cnr, gatk, "
                + "freec, ascat, cn, seqz, allele-counts, vcf, penncnv or final-report. Found if absent.",
            Example = "--input-format wig",
            Set = (read, name, text) => read with { InputFormat = ParseFormat(name, text) },
            Get = read => read.InputFormat,
            FromStored = text => text switch
            {
                nameof(InputFormat.FinalReport) => "final-report",
                nameof(InputFormat.AlleleCounts) => "allele-counts",
                _ => text,
            },
        },
        new("--sheet")
        {
            ValueName = "NAME",
            Help = "A workbook's sheet, by name or by number from 1.",
            Example = "--sheet a",
            Set = (read, _, text) => read with { Sheet = text },
            Get = read => read.Sheet,
        },
        new("--delimiter")
        {
            ValueName = "NAME",
            Help = "tab, comma, semicolon, pipe or space.",
            Example = "--delimiter tab",
            TakesPunctuation = true,
            Set = (read, name, text) => read with { Delimiter = ParseDelimiter(name, text) },
            Get = read => read.Delimiter,
        },
        new("--decimal")
        {
            ValueName = "MARK",
            Help = "point or comma, where 1,234 could be either.",
            Example = "--decimal comma",
            TakesPunctuation = true,
            Set = (read, name, text) => read with { Decimal = ParseDecimalMark(name, text) },
            Get = read => read.Decimal,
        },
        new("--date-order")
        {
            ValueName = "ORDER",
            Help = "dmy, mdy or ymd, where 03/04/2024 could be either.",
            Example = "--date-order dmy",
            Set = (read, name, text) => read with { DateOrder = ParseDateOrder(name, text) },
            Get = read => read.DateOrder,
        },
        new("--encoding")
        {
            ValueName = "NAME",
            Help = "The encoding of text that is not Unicode, such as windows-1250. By default, windows-1252.",
            Example = "--encoding latin1",
            Set = (read, name, text) => read with { Encoding = ParseEncoding(name, text) },
            Get = read => read.Encoding,
        },
        new("--header")
        {
            ValueName = "yes|no",
            Help = "Whether a table's first row names its columns.",
            Example = "--header no",
            Set = (read, name, text) => read with { Header = ParseYesOrNo(name, text) },
            Get = read => read.Header,
        },
        new("--skip")
        {
            ValueName = "N",
            Help = "Passes over the first N lines.",
            Example = "--skip 2",
            Set = (read, name, text) => read with { Skip = OptionText.Whole(name, text, least: 0) },
            Get = read => read.Skip,
        },
    ];

    /// <param name="textOf">Gives an option's text, or null if it is absent.</param>
    /// <exception cref="UsageException">An option is wrong.</exception>
    public static ReadOptions Parse(Func<OptionRow, string?> textOf)
    {
        var read = new ReadOptions();
        foreach (ReadingOption option in Rows)
        {
            if (textOf(option) is { } text)
                read = option.Parse(read, text);
        }

        if (read.Baf is not null && !read.Call)
            throw new UsageException("--baf gives the allele frequencies for --call. Add --call, or leave it out.", "--baf");
        if (read.Join && read.Separately)
        {
            throw new UsageException("--join makes one sample of many columns, and --separately many samples. Give one of them.",
                "--join", "--separately");
        }

        if (read.Join && (read.Covariates ?? read.Trials) is not null)
        {
            string option = read.Trials is null ? "--covariates" : "--trials";
            throw new UsageException($"--join cannot be used with {option}, since the columns of a sample share them and each "
                + "input has its own. Put the columns in one table, or leave --join out.", "--join", option);
        }

        return read;
    }

    /// <summary>A role that no header gives is absent by default, so 'none' only serves to override a job file.</summary>
    private static string? UnlessNone(string text) => text == ReadOptions.None ? null : text;

    private static string RoleHelp(string content) =>
        $"The column of {content}: a name, a number from 1, or 'none'. By default, by its header.";

    private static InputFormat ParseFormat(string name, string text) => OptionText.Choice(name, text,
    [
        ("table", InputFormat.Table), ("csv", InputFormat.Table), ("tsv", InputFormat.Table), ("bedgraph", InputFormat.BedGraph),
        ("mosdepth", InputFormat.Mosdepth), ("wig", InputFormat.Wig), ("bigwig", InputFormat.BigWig), ("cnr", InputFormat.Cnr),
        ("gatk", InputFormat.Gatk), ("penncnv", InputFormat.PennCnv), ("final-report", InputFormat.FinalReport),
        ("parquet", InputFormat.Parquet), ("npy", InputFormat.Npy), ("xlsx", InputFormat.Xlsx), ("arrow", InputFormat.Arrow),
        ("feather", InputFormat.Arrow), ("json", InputFormat.Json), ("influx", InputFormat.Influx), ("freec", InputFormat.Freec),
        ("ascat", InputFormat.Ascat), ("cn", InputFormat.Cn), ("bedmethyl", InputFormat.BedMethyl), ("seqz", InputFormat.Seqz),
        ("allele-counts", InputFormat.AlleleCounts), ("vcf", InputFormat.Vcf),
    ]);

    private static Order ParseOrder(string name, string text) =>
        OptionText.Choice(name, text, [("file", Order.File), ("position", Order.Position)]);

    private static Delimiter ParseDelimiter(string name, string text) => text switch
    {
        "\t" or "\\t" => Delimiter.Tab,
        "," => Delimiter.Comma,
        ";" => Delimiter.Semicolon,
        "|" => Delimiter.Pipe,
        " " => Delimiter.Space,
        _ => OptionText.Choice(name, text,
        [
            ("tab", Delimiter.Tab), ("comma", Delimiter.Comma), ("semicolon", Delimiter.Semicolon), ("pipe", Delimiter.Pipe),
            ("space", Delimiter.Space),
        ]),
    };

    private static DecimalMark ParseDecimalMark(string name, string text) => text switch
    {
        "." => DecimalMark.Point,
        "," => DecimalMark.Comma,
        _ => OptionText.Choice(name, text, [("point", DecimalMark.Point), ("comma", DecimalMark.Comma)]),
    };

    private static DateOrder ParseDateOrder(string name, string text) =>
        OptionText.Choice(name, text, [("dmy", DateOrder.Dmy), ("mdy", DateOrder.Mdy), ("ymd", DateOrder.Ymd)]);

    private static bool ParseYesOrNo(string name, string text) =>
        OptionText.Choice(name, text, [("yes", true), ("no", false), ("true", true), ("false", false)]);

    private static string ParseEncoding(string name, string text) => TextEncodings.Named(text)?.WebName
        ?? throw OptionText.Bad(name, text, "there is no such encoding. Give one such as windows-1250, latin1 or shift_jis.");
}
