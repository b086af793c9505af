using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables.Shapes;

namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>
/// What a format says of a table's columns. Options override it, and headers fill in the roles that it leaves at -1.
/// </summary>
internal sealed record FormatLayout(InputFormat Format)
{
    public int Sample { get; init; } = -1;

    public int Chromosome { get; init; } = -1;

    public int Position { get; init; } = -1;

    public int End { get; init; } = -1;

    public int Weight { get; init; } = -1;

    public int Trials { get; init; } = -1;

    /// <summary>The value columns. Null stands for every column of numbers that has no other role.</summary>
    public int[]? Values { get; init; }

    public Coordinates Coordinates { get; init; } = Coordinates.OneBased;

    /// <summary>Names for the columns of a format that has no header.</summary>
    public string[]? Names { get; init; }

    /// <summary>Columns to add after the table's own. The roles above count them too.</summary>
    public DerivedColumn[] Derived { get; init; } = [];

    /// <summary>Columns whose headers name a role that they do not have.</summary>
    public int[] Hidden { get; init; } = [];

    public MissingCode[] MissingCodes { get; init; } = [];

    /// <summary>For each of the values, its column of B-allele frequencies. Null lets the headers say.</summary>
    public int[]? Baf { get; init; }

    /// <inheritdoc cref="Samples.Sample.SuppliesAlleles"/>
    public bool SuppliesAlleles { get; init; }

    /// <summary>For each of the values, the sample that it is.</summary>
    public string[]? SamplesOfValues { get; init; }

    /// <summary>Whether each value column is a sample, named after it.</summary>
    public bool ColumnsAreSamples { get; init; }

    /// <inheritdoc cref="RowShape.PrefixesFileName"/>
    public bool PrefixesFileName { get; init; }

    /// <summary>The layout of a table. Unless its format is known already, it is recognised from the columns.</summary>
    public static FormatLayout Of(ReadContext context, TableHead head, InputFormat? known)
    {
        // GATK's header lines stand above its allelic counts too.
        if (known == InputFormat.Gatk && ReadsDefaultValues(context) && AlleleCountTable.Matches(head))
            known = InputFormat.AlleleCounts;
        InputFormat format = known ?? Recognise(context, head);
        return format switch
        {
            InputFormat.BedGraph or InputFormat.Mosdepth => BedTable.Layout(context, head, format),
            InputFormat.Cnr => new(format)
            {
                Values = RequireValue(context, head, format, "log2"),
                Weight = head.Find("weight"),
                Coordinates = Coordinates.ZeroBased,
            },
            InputFormat.Gatk => new(format) { Values = FindGatkValue(head) is >= 0 and int value ? [value] : null },
            InputFormat.PennCnv or InputFormat.FinalReport => new(format)
            {
                Sample = head.Find("sampleid", "samplename", "sampleindex"),
                Values = SnpArrayColumns.LogRRatios(head) is { Length: > 0 } ratios
                    ? ratios
                    : RequireValue(context, head, format, "Log R Ratio"),
            },
            InputFormat.Freec => new(format)
            {
                Values = RequireValue(context, head, format, head.Has("fitteda") ? "BAF" : "Ratio"),
                Baf = head.Has("fitteda") ? null : [],
                MissingCodes = [new(-1, "that is Control-FREEC's code")],
            },
            InputFormat.Seqz => SeqzLayout(context, head),
            InputFormat.Ascat => new(format) { ColumnsAreSamples = true },
            InputFormat.Cn => new(format)
            {
                Position = head.Find("physicalposition"),
                Coordinates = Coordinates.ZeroBased,
                ColumnsAreSamples = true,
            },
            InputFormat.BedMethyl => MethylationTable.Layout(context, head),
            InputFormat.AlleleCounts => AlleleCountTable.Layout(context, head),
            InputFormat.Influx => InfluxTable.Layout(head),
            _ when !head.HasNames && BedTable.StartsWithChromosomes(head) => new(format) { Chromosome = 0, Position = 1 },
            _ => new(format),
        };
    }

    private static InputFormat Recognise(ReadContext context, TableHead head)
    {
        if (head.HasNames)
        {
            if (HoldsSegments(context, head))
            {
                throw context.Error(
                    "it holds segments, which are a result and not an input. Give the probes or bins that they came from "
                    + "(for CNVkit, the .cnr file). To segment it all the same, give --input-format table.");
            }

            if (IsCnvKit(context, head))
                return InputFormat.Cnr;
            if (head.Width == 4 && head.Find("contig") == 0 && FindGatkValue(head) == 3)
                return InputFormat.Gatk;
            if (SnpArrayColumns.LogRRatios(head).Length > 0)
                return InputFormat.PennCnv;
        }

        InputFormat? later = context.Options.AsVersion1 ? null : RecogniseToolsOutput(context, head);
        return later ?? BedTable.Recognise(context.Name, head) ?? InputFormat.Table;
    }

    /// <summary>Options that name the columns which a format would choose say that the file is to be read as any table.</summary>
    private static InputFormat? RecogniseToolsOutput(ReadContext context, TableHead head)
    {
        if ((head.Has("ratio") && head.Has("medianratio")) || (head.Has("baf") && head.Has("fitteda")))
            return InputFormat.Freec;
        if (head.Has("depthratio") && head.Has("zygositynormal"))
            return InputFormat.Seqz;
        if (ReadsDefaultValues(context) && MethylationTable.Matches(head))
            return InputFormat.BedMethyl;
        if (ReadsDefaultValues(context) && AlleleCountTable.Matches(head))
            return InputFormat.AlleleCounts;
        if (context.Options is not { Chromosome: null, Position: null })
            return null;
        if (InfluxTable.Matches(head))
            return InputFormat.Influx;
        if (head.Keys is [var first, "chromosome", "physicalposition", _, ..]
            && (first == "snp" || SampleNames.FormatExtension(context.Name) == ".cn"))
        {
            return InputFormat.Cn;
        }

        return head.Keys is [_, "chrs", "pos", _, ..] ? InputFormat.Ascat : null;
    }

    /// <summary>Bf is the frequency of the tumour's rarer allele, which tells something only where the normal has two.</summary>
    private static FormatLayout SeqzLayout(ReadContext context, TableHead head)
    {
        var layout = new FormatLayout(InputFormat.Seqz) { Values = RequireValue(context, head, InputFormat.Seqz, "depth.ratio") };
        int[] sources = [head.Find("bf"), head.Find("zygositynormal")];
        if (!context.Options.Call || sources.Contains(-1))
            return layout;
        return layout with { Derived = [new("baf", sources) { Spell = cells => cells[1] == "het" ? cells[0] : "" }] };
    }

    private static bool ReadsDefaultValues(ReadContext context) => context.Options is { Values: null, AsVersion1: false };

    private static bool IsCnvKit(ReadContext context, TableHead head) =>
        head.Has("chromosome") && head.Has("start") && head.Has("log2")
        && (head.Has("gene") || SampleNames.FormatExtension(context.Name) is ".cnr" or ".cnn" or ".cns");

    private static int FindGatkValue(TableHead head) => head.Find("log2copyratio", "count");

    private static bool HoldsSegments(ReadContext context, TableHead head)
    {
        bool fromCnvKit = IsCnvKit(context, head) && head.Has("probes");
        bool fromOtherTools = head.Find("segmean", "segmentmean", "meanlog2copyratio") >= 0;
        bool fromThisProgram = head.Has("firstrow") && head.Has("gain") && context.Options.Values is null;
        bool isOwnJson = head.Has("changepoints") && head.Has("cost") && context.Container == InputFormat.Json;
        return fromCnvKit || fromOtherTools || fromThisProgram || isOwnJson;
    }

    /// <summary>The format's own value column. It may be absent only if <c>--values</c> names others.</summary>
    private static int[] RequireValue(ReadContext context, TableHead head, InputFormat format, string name)
    {
        int column = head.Find(ColumnNames.Key(name));
        if (column >= 0)
            return [column];
        if (context.Options.Values is not null)
            return [];
        throw context.Error($"it is read as {format.Title()}, but has no column '{name}' among: "
            + $"{UserText.List(head.Names)}. Name the values with --values.");
    }
}
