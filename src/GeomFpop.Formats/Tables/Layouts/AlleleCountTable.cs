using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables.Shapes;

namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>Tables of <see cref="AlleleCounts"/>: GATK's, TitanCNA's, and FACETS' pileup of a normal and a tumour.</summary>
internal static class AlleleCountTable
{
    public static bool Matches(TableHead head) => head.Find(ColumnNames.Chromosome) >= 0 && FindCounts(head) is not null;

    public static FormatLayout Layout(ReadContext context, TableHead head)
    {
        int[] counts = FindCounts(head) ?? throw context.Error("it is read as allele counts, but has no columns such as "
            + $"REF_COUNT and ALT_COUNT among: {UserText.List(head.Names)}. Leave --input-format out.");
        DerivedColumn[] derived = AlleleCounts.Columns(
            context, hasNormal: counts.Length > 2, (name, compute) => new(name, counts) { Compute = compute });
        return new(InputFormat.AlleleCounts)
        {
            Derived = derived,
            Values = [head.Width],
            Baf = derived.Length > 1 ? [head.Width + 1] : [],
            SuppliesAlleles = true,
        };
    }

    /// <summary>The reference's count and the other allele's. FACETS has its normal first, and here that comes second.</summary>
    private static int[]? FindCounts(TableHead head)
    {
        int[][] layouts =
        [
            [head.Find("file2r"), head.Find("file2a"), head.Find("file1r"), head.Find("file1a")],
            [head.Find("refcount", "file1r"), head.Find("altcount", "nrefcount", "file1a")],
        ];
        return Array.Find(layouts, columns => !columns.Contains(-1));
    }
}
