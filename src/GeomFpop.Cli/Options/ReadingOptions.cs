using System.CommandLine;
using GeomFpop.Formats;
using GeomFpop.Formats.Text;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Options;

/// <summary>The options that say how inputs are read. Each one overrides what would be found from the content.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string> sample = Role("--sample", "samples' names");
    private readonly Option<string> chromosome = Role("--chromosome", "chromosomes");
    private readonly Option<string> position = Role("--position", "positions, dates or times");
    private readonly Option<string> end = Role("--end", "the rows' ends");

    private readonly Option<string> values = TextOption.Create("--values", "A,B",
        "The columns to segment: names, numbers or globs. By default, every column of numbers that has no other role.");

    private readonly Option<string> weights = TextOption.Create("--weights", "COLUMN",
        "The column of weights; 'width' weights each row by its length, and 'none' drops a format's own.");

    private readonly Option<bool> separately =
        new("--separately") { Description = "Makes each value column a sample of its own." };

    private readonly Option<bool> join = new("--join")
    {
        Description = "Makes the inputs the columns of one sample, matched by chromosome and position.",
    };

    private readonly Option<string> inputFormat = TextOption.Create("--input-format", "FORMAT",
        "table, bedgraph, mosdepth, wig, bigwig, cnr, gatk, penncnv, final-report, parquet, npy or xlsx. Found if absent.");

    private readonly Option<string> sheet =
        TextOption.Create("--sheet", "NAME", "A workbook's sheet, by name or by number from 1.");
    private readonly Option<string> delimiterOption =
        TextOption.Create("--delimiter", "NAME", "tab, comma, semicolon, pipe or space.");
    private readonly Option<string> decimalMark =
        TextOption.Create("--decimal", "MARK", "point or comma, where 1,234 could be either.");

    private readonly Option<string> dateOrder = TextOption.Create("--date-order", "ORDER",
        "dmy, mdy or ymd, where 03/04/2024 could be either.");

    private readonly Option<string> encodingOption = TextOption.Create("--encoding", "NAME",
        "The encoding of text that is not Unicode, such as windows-1250. By default, windows-1252.");

    private readonly Option<string> headerOption =
        TextOption.Create("--header", "yes|no", "Whether a table's first row names its columns.");
    private readonly Option<string> skipOption = TextOption.Create("--skip", "N", "Passes over the first N lines.");

    public void AddTo(Command command)
    {
        Option[] options =
        [
            sample, chromosome, position, end, values, weights, separately, join,
            inputFormat, sheet, delimiterOption, decimalMark, dateOrder, encodingOption, headerOption, skipOption,
        ];
        foreach (Option option in options)
            command.Add(option);
    }

    /// <exception cref="UsageException">An option is wrong.</exception>
    public ReadOptions Bind(ParseResult parsed)
    {
        var options = new ReadOptions
        {
            Sample = Text(parsed, sample),
            Chromosome = Text(parsed, chromosome),
            Position = Text(parsed, position),
            End = Text(parsed, end),
            Values = Text(parsed, values),
            Weights = Text(parsed, weights),
            Separately = parsed.GetValue(separately),
            Join = parsed.GetValue(join),
            InputFormat = Text(parsed, inputFormat) is { } format ? Format(format) : null,
            Sheet = Text(parsed, sheet),
            Delimiter = parsed.GetValue(delimiterOption) is { } delimiter ? DelimiterOf(delimiter) : null,
            Decimal = parsed.GetValue(decimalMark) is { } mark ? Mark(mark) : null,
            DateOrder = Text(parsed, dateOrder) is { } order ? Order(order) : null,
            Encoding = Text(parsed, encodingOption) is { } encoding ? Encoding(encoding) : null,
            Header = Text(parsed, headerOption) is { } header ? Header(header) : null,
            Skip = Text(parsed, skipOption) is { } skip ? OptionText.Whole("--skip", skip, least: 0) : null,
        };
        return options is { Join: true, Separately: true }
            ? throw new UsageException(
                "--join makes one sample of many columns, and --separately many samples. Give one of them.")
            : options;
    }

    private static Option<string> Role(string name, string what) =>
        TextOption.Create(
            name, "COLUMN", $"The column of {what}: a name, a number from 1, or 'none'. By default, by its header.");

    private static string? Text(ParseResult parsed, Option<string> option) => parsed.GetValue(option) is not { } text ? null
        : text.AsSpan().Trim(" \t,").IsEmpty
            ? throw OptionText.Bad(option.Name, text, "the value is empty. Give one, or leave the option out.")
        : text.Trim();

    private static InputFormat Format(string text) => OptionText.Choice<InputFormat>("--input-format", text,
    [
        ("table", InputFormat.Table), ("csv", InputFormat.Table), ("tsv", InputFormat.Table), ("bedgraph", InputFormat.BedGraph),
        ("mosdepth", InputFormat.Mosdepth), ("wig", InputFormat.Wig), ("bigwig", InputFormat.BigWig), ("cnr", InputFormat.Cnr),
        ("gatk", InputFormat.Gatk), ("penncnv", InputFormat.PennCnv), ("final-report", InputFormat.FinalReport),
        ("parquet", InputFormat.Parquet), ("npy", InputFormat.Npy), ("xlsx", InputFormat.Xlsx),
    ]);

    private static Delimiter DelimiterOf(string text) => text switch
    {
        "\t" or "\\t" => Delimiter.Tab,
        "," => Delimiter.Comma,
        ";" => Delimiter.Semicolon,
        "|" => Delimiter.Pipe,
        " " => Delimiter.Space,
        _ => OptionText.Choice<Delimiter>("--delimiter", text,
        [
            ("tab", Delimiter.Tab), ("comma", Delimiter.Comma), ("semicolon", Delimiter.Semicolon), ("pipe", Delimiter.Pipe),
            ("space", Delimiter.Space),
        ]),
    };

    private static DecimalMark Mark(string text) => text switch
    {
        "." => DecimalMark.Point,
        "," => DecimalMark.Comma,
        _ => OptionText.Choice<DecimalMark>("--decimal", text, [("point", DecimalMark.Point), ("comma", DecimalMark.Comma)]),
    };

    private static DateOrder Order(string text) =>
        OptionText.Choice<DateOrder>(
            "--date-order", text, [("dmy", DateOrder.Dmy), ("mdy", DateOrder.Mdy), ("ymd", DateOrder.Ymd)]);

    private static bool Header(string text) =>
        OptionText.Choice<bool>("--header", text, [("yes", true), ("no", false), ("true", true), ("false", false)]);

    private static string Encoding(string text) => TextEncodings.Named(text)?.WebName
        ?? throw OptionText.Bad(
            "--encoding", text, "there is no such encoding. Give one such as windows-1250, latin1 or shift_jis.");
}
