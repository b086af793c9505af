using System.Text.RegularExpressions;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>Splits a column of cells like <c>chr1:100-200</c> into a chromosome, a start and an end.</summary>
internal static partial class LocusColumn
{
    /// <summary>The new columns, or null if this holds no loci, or other columns have those roles.</summary>
    public static DerivedColumn[]? Split(TableHead head, int column)
    {
        if (head.FirstRows[0][column] != CellContent.Text || !head.FirstRows[0].Cells[column].Contains((byte)':'))
            return null;
        int position = head.Find("position", "pos", "start", "chromstart", "timestamp", "date", "time");
        if (head.Find(ColumnNames.Chromosome) >= 0 || (position >= 0 && position != column))
            return null;

        // Unlike scores and ratios, loci differ from each other, and many lie on one chromosome.
        string[] texts = head.Cells(column).Texts;
        Match[] loci = Array.ConvertAll(texts, text => Locus().Match(text));
        bool areNamed = Array.TrueForAll(texts, text => text.StartsWith("chr", StringComparison.OrdinalIgnoreCase));
        bool areSpread = 2 * texts.Distinct().Count() > texts.Length
            && 2 * loci.DistinctBy(locus => locus.Groups["chromosome"].Value).Count() <= texts.Length;
        if (!Array.TrueForAll(loci, locus => locus.Success) || !(areNamed || areSpread))
            return null;
        string[] parts = loci[0].Groups["end"].Success ? ["chromosome", "start", "end"] : ["chromosome", "start"];
        return Array.ConvertAll(parts, part => new DerivedColumn(part, [column]) { Spell = cells => Part(cells[0], part) });
    }

    private static string Part(string cell, string part)
    {
        Match locus = Locus().Match(cell);
        return locus.Success ? locus.Groups[part].Value.Replace(",", "", StringComparison.Ordinal) : cell;
    }

    /// <summary>A variant's alleles may follow, as in <c>1:100:A:G</c>.</summary>
    [GeneratedRegex(@"^(?<chromosome>[\w.]+):(?<start>[0-9,]+)(-(?<end>[0-9,]+))?([:_][ACGT].*)?$")]
    private static partial Regex Locus();
}
