using System.Globalization;
using GeomFpop.Formats;

namespace GeomFpop.Jobs;

/// <summary>Makes labels of a table's rows. Its columns are found by their headers, and any others are passed over.</summary>
internal sealed class LabelTable
{
    private static readonly string[] SampleHeaders = ["sample", "sampleid", "profileid", "series", "id"];
    private static readonly string[] ChromosomeHeaders = ["chromosome", "chrom", "chr", "contig", "seqnames"];
    private static readonly string[] FromHeaders = ["from", "min", "start", "chromstart", "labelstart", "locstart"];
    private static readonly string[] ToHeaders = ["to", "max", "end", "chromend", "labelend", "locend", "stop"];
    private static readonly string[] KindHeaders = ["changes", "annotation", "label", "breakpoints"];

    /// <summary>What is left of a label once its spaces and the word for a change are gone.</summary>
    private static readonly (string[] Spellings, int Least, int Most)[] Kinds =
    [
        (["0", "no", "none", "normal", "zero"], 0, 0),
        (["1", "one", "exactlyone", "exactly1"], 1, 1),
        (["", "1+", ">0", ">=1", "atleastone", "atleast1"], 1, int.MaxValue),
    ];

    private readonly string input;
    private readonly IReadOnlyList<string> header;
    private readonly string? onlySample;
    private readonly int sample;
    private readonly int chromosome;
    private readonly int fromColumn;
    private readonly int toColumn;
    private readonly int kindColumn;

    /// <param name="input">The file's name, for messages.</param>
    /// <param name="header">Its first row.</param>
    /// <param name="onlySample">The sample that labels belong to if they name none; null where there may be several.</param>
    /// <exception cref="InputException">A column is absent.</exception>
    public LabelTable(string input, IReadOnlyList<string> header, string? onlySample)
    {
        (this.input, this.header, this.onlySample) = (input, header, onlySample);
        sample = onlySample is null ? Require(SampleHeaders) : Find(SampleHeaders);
        chromosome = Find(ChromosomeHeaders);
        (fromColumn, toColumn, kindColumn) = (Require(FromHeaders), Require(ToHeaders), Require(KindHeaders));
    }

    /// <summary>Reads a whole file of labels. One bad row fails it, since an answer from part of them would mislead.</summary>
    /// <exception cref="InputException">The file cannot be read, or holds no label.</exception>
    public static List<Label> Read(InputSource input, string? onlySample)
    {
        LabelTable? table = null;
        List<Label> labels = [];
        foreach ((long line, string[] cells) in RawTable.Read(input))
        {
            if (table is null)
                table = new LabelTable(input.Name, cells, onlySample);
            else if (!Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
                labels.Add(table.Parse(line, cells));
        }

        return labels.Count > 0 ? labels : throw InputException.In(input.Name, "it holds no label. Add a row for each region.");
    }

    /// <exception cref="InputException">A cell is wrong.</exception>
    public Label Parse(long line, IReadOnlyList<string> cells)
    {
        (double from, double to) = (Position(fromColumn), Position(toColumn));
        if (from > to)
            throw Bad(toColumn, $"lies before the region's start, {UserText.Quote(Cell(fromColumn))}. Swap the two.");
        string kind = Plain(Cell(kindColumn));
        foreach (string word in (string[])["breakpoints", "breakpoint", "changepoints", "changepoint", "changes", "change"])
            kind = kind.Replace(word, "", StringComparison.Ordinal);
        int known = Array.FindIndex(Kinds, entry => entry.Spellings.Contains(kind));
        if (known < 0 || Cell(kindColumn).Length == 0)
            throw Bad(kindColumn,
                "is no label. Write 0 or normal for no change, 1 or 1breakpoint for exactly one, 1+ for at least one.");
        if (sample >= 0 && Cell(sample).Length == 0)
            throw Bad(sample, "names no sample. Fill it in.");
        var series = new SeriesName(sample < 0 ? onlySample! : Cell(sample),
            Cell(chromosome) is { Length: > 0 } name ? name : null);
        return new Label(series, from, to, Kinds[known].Least, Kinds[known].Most, line);

        string Cell(int column) => column >= 0 && column < cells.Count ? cells[column].Trim() : "";

        double Position(int column) =>
            ParsePosition(Cell(column))
                ?? throw Bad(column, "is no position. Write a plain number, or a date such as 2024-01-31.");

        InputException Bad(int column, string problem) =>
            new($"{CellOrigins.Place(input, "line", line, header[column])}: {UserText.Quote(Cell(column))} {problem}");
    }

    /// <summary>Dates become milliseconds since 1970, as a series' own do.</summary>
    public static double? ParsePosition(string text)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return double.IsFinite(number) ? number : null;

        // Only dates that start with their year: the others can be read in two ways.
        return text is [_, _, _, _, '-', ..] && DateTime.TryParse(text, CultureInfo.InvariantCulture, Utc, out DateTime moment)
            ? (moment - DateTime.UnixEpoch).TotalMilliseconds
            : null;
    }

    private static string Plain(string text) => string.Concat(text.Where(c => c is not (' ' or '_'))).ToLowerInvariant();

    private int Find(string[] names)
    {
        string[] plain = [.. header.Select(name => Plain(name).Replace(".", "", StringComparison.Ordinal))];
        return names.Select(name => Array.IndexOf(plain, name)).FirstOrDefault(column => column >= 0, -1);
    }

    private int Require(string[] names) => Find(names) is >= 0 and int column ? column : throw InputException.In(input,
        $"there is no column '{names[0]}' among {UserText.List(header)}. "
        + "Labels need a header such as: sample, chromosome, from, to, changes.");
}
