using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Pipeline.Tuning;

/// <summary>Makes labels of a table's rows. Its columns are found by their headers, and any others are passed over.</summary>
internal static class LabelTable
{
    private static readonly string[] SampleHeaders = [.. ColumnNames.Sample, "id"];
    private static readonly string[] FromHeaders = ["from", "min", "start", "chromstart", "labelstart", "locstart"];
    private static readonly string[] ToHeaders = ["to", "max", "end", "chromend", "labelend", "locend", "stop"];
    private static readonly string[] KindHeaders = ["changes", "annotation", "label", "breakpoints"];

    /// <summary>Reads a whole file of labels. One bad row fails it, since an answer from part of them would mislead.</summary>
    /// <param name="input">The file.</param>
    /// <param name="onlySample">The sample that labels belong to if they name none; null where there may be several.</param>
    /// <param name="data">How the labelled data is read.</param>
    /// <exception cref="InputException">The file cannot be read, or holds no label.</exception>
    public static List<Label> Read(InputSource input, string? onlySample, ReadOptions data)
    {
        using var table = new RegionTable(input, data);
        int sample = onlySample is null ? Require(SampleHeaders) : table.Head.Find(SampleHeaders);
        int chromosome = table.Head.Find(ColumnNames.Chromosome);
        int start = Require(FromHeaders);
        int end = Require(ToHeaders);
        int kind = Require(KindHeaders);
        List<Label> labels = [];
        foreach ((long line, double from, double to) in table.Regions(start, end))
        {
            (int least, int most) = AllowedChanges(table.Text(kind)) ?? throw table.Bad(
                kind, "is no label. Write 0 or normal for no change, 1 or 1breakpoint for exactly one, 1+ for at least one.");
            string name = sample < 0 ? onlySample! : table.Text(sample);
            if (name.Length == 0)
                throw table.Bad(sample, "names no sample. Fill it in.");
            var series = new SeriesName(name, table.Text(chromosome) is { Length: > 0 } typed ? typed : null);
            labels.Add(new(series, from, to, least, most, line));
        }

        return labels.Count > 0 ? labels : throw InputException.In(input.Name, "it holds no label. Add a row for each region.");

        int Require(string[] names)
        {
            int column = table.Head.Find(names);
            if (column >= 0)
                return column;
            throw InputException.In(input.Name, $"there is no column '{names[0]}' among {UserText.List(table.Head.Names)}. "
                + "Labels need a header such as: sample, chromosome, from, to, changes.");
        }
    }

    /// <summary>The fewest and the most changes that a label allows; null if the text is no label.</summary>
    private static (int Least, int Most)? AllowedChanges(string text)
    {
        string kind = string.Concat(text.Where(c => c != '_' && !char.IsWhiteSpace(c))).ToLowerInvariant();
        foreach (string word in (string[])["breakpoints", "breakpoint", "changepoints", "changepoint", "changes", "change"])
            kind = kind.Replace(word, "", StringComparison.Ordinal);
        return kind switch
        {
            "0" or "0.0" or "no" or "none" or "normal" or "zero" => (0, 0),
            "1" or "1.0" or "one" or "exactlyone" or "exactly1" => (1, 1),
            "1+" or ">0" or ">=1" or "≥1" or "atleastone" or "atleast1" => (1, int.MaxValue),

            // A bare word, such as "breakpoint", means at least one.
            "" when text.Any(char.IsLetter) => (1, int.MaxValue),
            _ => null,
        };
    }
}
