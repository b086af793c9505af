using System.Globalization;
using System.Text.RegularExpressions;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables.Shapes;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>Reads the field <c>AD</c> of a VCF's single-base variants as <see cref="AlleleCounts"/>.</summary>
/// <remarks>
/// Each sample is read against the normal, if there is one. Filters are ignored, since somatic callers filter out the germline
/// variants that are wanted here.
/// </remarks>
internal static partial class VcfTable
{
    private const int Reference = 3;
    private const int Alternative = 4;
    private const int Format = 8;
    private const int FirstSample = 9;

    /// <summary>Reads a text from its first line of meta-information on.</summary>
    public static IEnumerable<Sample> Read(ReadContext context, TextInput text)
    {
        string? normal = null;
        ReadOnlySpan<byte> line;
        while (text.TryReadLine(out line) && line.StartsWith("##"u8))
        {
            if (StatedNormal().Match(text.Decode(line)) is { Success: true } stated)
                normal = stated.Groups[1].Value;
        }

        if (!line.StartsWith("#CHROM\t"u8))
            throw context.ErrorAt(text.Line, "it starts as a VCF does, but has no #CHROM line here. Write it again.");
        using var rows = new TextRows(context, text, Delimiter.Tab);
        TableHead head = TableHead.Of(text.Decode(line[1..]).TrimEnd().Split('\t'), linesAbove: text.Line);
        head = head with { FirstRows = new TablePreview(rows).Rows };
        return new TableReader(context, rows, head, Layout(context, head, normal)).Read();
    }

    private static FormatLayout Layout(ReadContext context, TableHead head, string? normalName)
    {
        if (head.FirstRows.Count == 0)
            throw context.Error("it has no rows of data: the VCF is empty.");
        if (head.Width <= FirstSample || !head.FirstRows.Exists(row => row.Text(Format).Split(':').Contains("AD")))
        {
            throw context.Error(
                "it is VCF without the field AD, the reads of each allele. Make a table of another field, with bcftools query.");
        }

        int[] samples = [.. Enumerable.Range(FirstSample, head.Width - FirstSample)];
        int normal = samples.Length > 1 ? samples.FirstOrDefault(column => IsNormal(head.Names[column], normalName), -1) : -1;
        if (normal >= 0)
            context.Note($"{UserText.Quote(head.Names[normal])} was taken for the normal of the other samples.");

        int[] tumours = Array.FindAll(samples, column => column != normal);
        DerivedColumn[][] derived = Array.ConvertAll(tumours, tumour => ColumnsOf(context, tumour, normal));
        int[] values = [.. tumours.Select((_, k) => head.Width + (k * derived[0].Length))];
        return new(InputFormat.Vcf)
        {
            Chromosome = 0,
            Position = 1,
            Derived = [.. derived.SelectMany(columns => columns)],
            Hidden = [.. Enumerable.Range(2, head.Width - 2)],
            Values = values,
            Baf = derived[0].Length > 1 ? Array.ConvertAll(values, column => column + 1) : [],
            SamplesOfValues = Array.ConvertAll(tumours, column => head.Names[column]),
            SuppliesAlleles = true,
        };
    }

    /// <summary>Mutect2 writes the first form. The second is the standard's own.</summary>
    [GeneratedRegex(@"^##(?:normal_sample=|PEDIGREE=.*\bOriginal=)([^,>]+)")]
    private static partial Regex StatedNormal();

    private static bool IsNormal(string sample, string? stated) =>
        stated is null ? ColumnNames.Words(sample).Contains("normal") : sample == stated;

    private static DerivedColumn[] ColumnsOf(ReadContext context, int tumour, int normal)
    {
        int[] sources = Array.FindAll([Reference, Alternative, Format, tumour, normal], column => column >= 0);
        return AlleleCounts.Columns(
            context, hasNormal: normal >= 0, (name, compute) => new(name, sources) { Spell = cells => Spell(cells, compute) });
    }

    /// <summary>The cells are REF, ALT, FORMAT and the samples'. Indels map with a bias, so they are missing.</summary>
    private static string Spell(string[] cells, Func<double[], double> compute)
    {
        int field = Array.IndexOf(cells[2].Split(':'), "AD");
        if (field < 0 || cells[0].Length != 1 || cells[1].Split(',')[0].Length != 1)
            return "";
        List<double> counts = [];
        foreach (string sample in cells[3..])
        {
            string[] reads = sample.Split(':').ElementAtOrDefault(field)?.Split(',') ?? ["."];
            if (reads.Length < 2 || reads[0] == "." || reads[1] == ".")
                return "";
            foreach (string text in reads[..2])
            {
                if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count))
                    return $"AD={string.Join(',', reads)}";
                counts.Add(count);
            }
        }

        return compute([.. counts]).ToString(CultureInfo.InvariantCulture);
    }
}
