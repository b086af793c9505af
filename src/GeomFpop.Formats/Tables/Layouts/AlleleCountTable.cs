using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables.Shapes;

namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>
/// Tables of the reads of two alleles: GATK's allelic counts, TitanCNA's, and FACETS' pileup of a normal and a tumour. The
/// counts themselves rise and fall with the genotype, so what is segmented is made from them.
/// </summary>
internal static class AlleleCountTable
{
    /// <summary>With fewer reads, a marker says next to nothing.</summary>
    private const int MinReads = 10;

    /// <summary>A marker is heterozygous if each allele has at least this share of its reads.</summary>
    private const double MinShare = 0.1;

    public static bool Matches(TableHead head) => head.Find(ColumnNames.Chromosome) >= 0 && FindCounts(head) is not null;

    public static FormatLayout Layout(ReadContext context, TableHead head)
    {
        int[] counts = FindCounts(head) ?? throw context.Error("it is read as allele counts, but has no columns such as "
            + $"REF_COUNT and ALT_COUNT among: {UserText.List(head.Names)}. Leave --input-format out.");
        DerivedColumn value = counts.Length == 2
            ? new("allele imbalance", counts) { Compute = Imbalance }
            : new("log2 depth ratio", counts) { Compute = LogRatio };
        return new(InputFormat.AlleleCounts) { Derived = [value], Values = [head.Width] };
    }

    /// <summary>The reference's count and the other allele's. Where there are two samples, the normal comes first.</summary>
    private static int[]? FindCounts(TableHead head)
    {
        int[][] layouts =
        [
            [head.Find("file1r"), head.Find("file1a"), head.Find("file2r"), head.Find("file2a")],
            [head.Find("refcount", "file1r"), head.Find("altcount", "nrefcount", "file1a")],
        ];
        return Array.Find(layouts, columns => !columns.Contains(-1));
    }

    /// <summary>How far a heterozygous marker's allele frequency lies from a half.</summary>
    private static double Imbalance(double[] counts)
    {
        double distance = Math.Abs((counts[1] / (counts[0] + counts[1])) - 0.5);
        return counts[0] + counts[1] >= MinReads && distance <= 0.5 - MinShare ? distance : double.NaN;
    }

    /// <summary>Half a read is added to each depth, so that a tumour without reads has a ratio.</summary>
    private static double LogRatio(double[] counts)
    {
        double normal = counts[0] + counts[1];
        return normal >= MinReads ? Math.Log2((counts[2] + counts[3] + 0.5) / (normal + 0.5)) : double.NaN;
    }
}
