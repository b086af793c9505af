using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>
/// What a format says of a table's columns. Options override it, and headers fill in the roles that it leaves at -1.
/// </summary>
internal sealed record Dialect(InputFormat Format)
{
    public int Sample { get; init; } = -1;

    public int Chromosome { get; init; } = -1;

    public int Position { get; init; } = -1;

    public int End { get; init; } = -1;

    public int Weight { get; init; } = -1;

    /// <summary>Null for every other column of numbers.</summary>
    public int[]? Values { get; init; }

    public Coordinates Coordinates { get; init; } = Coordinates.OneBased;

    /// <summary>The sample's name, where the file gives it outside the table.</summary>
    public string? SampleName { get; init; }

    /// <summary>Names for the columns of a format that has no header.</summary>
    public string[]? Names { get; init; }

    /// <summary>Tells the format from the columns, unless it was given or the lines above the table have shown it.</summary>
    public static Dialect Of(Reading reading, TableHead head, InputFormat? known)
    {
        InputFormat format = known ?? Recognise(reading, head);
        return format switch
        {
            InputFormat.BedGraph or InputFormat.Mosdepth => BedTable.Dialect(reading, head, format),
            InputFormat.Cnr =>
                new(format) { Values = [Need("log2")], Weight = head.Find("weight"), Coordinates = Coordinates.ZeroBased },
            InputFormat.Gatk =>
                new(format) { Values = head.Find("log2copyratio", "count") is >= 0 and int value ? [value] : null },
            InputFormat.PennCnv or InputFormat.FinalReport => new(format)
            {
                Sample = head.Find("sampleid", "samplename", "sampleindex"),
                Values = ArraySignals.Ratios(head) is { Length: > 0 } ratios ? ratios : [Need("Log R Ratio")],
            },
            _ when !head.HasNames && BedTable.HasChromosomes(head) => new(format) { Chromosome = 0, Position = 1 },
            _ => new(format),
        };

        // With --values, the format's own column is not needed.
        int Need(string name) => head.Find(ColumnNames.Key(name)) is >= 0 and int column ? column
            : reading.Options.Values is not null ? 0
            : throw reading.Error($"it is read as {format.Title()}, but has no column '{name}' among: "
                + $"{UserText.List(head.Names)}. Name the values with --values.");
    }

    private static InputFormat Recognise(Reading reading, TableHead head)
    {
        if (!head.HasNames)
            return BedTable.Recognise(reading.Name, head) ?? InputFormat.Table;
        bool cnvkit = head.Find("chromosome") >= 0 && head.Find("start") >= 0 && head.Find("log2") >= 0
            && (head.Find("gene") >= 0 || SampleNames.FormatExtension(reading.Name) is ".cnr" or ".cnn" or ".cns");
        if ((cnvkit && head.Find("probes") >= 0) || head.Find("segmean", "segmentmean", "meanlog2copyratio") >= 0
            || (head.Find("firstrow") >= 0 && head.Find("gain") >= 0 && reading.Options.Values is null))
        {
            throw reading.Error(
                "it holds segments, which are a result and not an input. Give the probes or bins that they came from "
                + "(for CNVkit, the .cnr file). To segment it all the same, give --input-format table.");
        }

        return cnvkit ? InputFormat.Cnr
            : head.Find("contig") == 0 && head.Width == 4 && head.Find("log2copyratio", "count") == 3 ? InputFormat.Gatk
            : ArraySignals.Ratios(head).Length > 0 ? InputFormat.PennCnv
            : BedTable.Recognise(reading.Name, head) ?? InputFormat.Table;
    }
}
