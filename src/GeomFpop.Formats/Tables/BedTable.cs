using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>bedGraph and mosdepth's regions: a chromosome, a start and an end, and then values.</summary>
internal static class BedTable
{
    private static readonly string[] Extensions = [".bed", ".bedgraph", ".bg", ".bdg", ".wig"];

    /// <summary>
    /// Null unless the rows are intervals. Where chromosomes are bare numbers, any table might look so by chance.
    /// </summary>
    public static InputFormat? Recognise(string name, TableHead head)
    {
        string extension = SampleNames.FormatExtension(name);
        bool byName = Array.IndexOf(Extensions, extension) >= 0;
        if (head.HasNames)
        {
            return byName && head.Find(ColumnNames.Chromosome) == 0 && head.Find("start", "chromstart") == 1
                && head.Find(ColumnNames.End) == 2 ? InputFormat.BedGraph : null;
        }

        // Without the name, a third column may be a depth that happens to exceed the position.
        if (head.Width < (byName ? 3 : 4) || 2 * head.Rows.FindAll(IsInterval).Count <= head.Rows.Count)
            return null;
        if (!byName && !HasChromosomes(head) && !FollowEachOther(head.Rows))
            return null;
        bool named = head.Width == 5 && (extension == ".bed" || head.Rows.Exists(row => row[3] != CellContent.Number));
        return named || name.Contains(".regions.bed", StringComparison.Ordinal) ? InputFormat.Mosdepth : InputFormat.BedGraph;
    }

    public static Dialect Dialect(Reading reading, TableHead head, InputFormat format)
    {
        if (head.Width < 4)
        {
            throw reading.ErrorAt(head.Above + 1, $"there is no value: {format.Title()} rows have a chromosome, a start, an end "
                + "and a value. If it is no list of regions, give --input-format table.");
        }

        bool single = format == InputFormat.Mosdepth || head.Width == 4;
        return new(format)
        {
            Chromosome = 0,
            Position = 1,
            End = 2,
            Values = single ? [head.Width - 1] : null,
            Coordinates = Coordinates.ZeroBased,
            Names = head.HasNames
                ? null
                : ["chromosome", "start", "end", .. single ? [.. head.Names[3..^1], "value"] : head.Names[3..]],
        };
    }

    /// <summary>Whether rows start like <c>chr1 100</c>.</summary>
    public static bool HasChromosomes(TableHead head) => head.Width > 2 && head.Rows.TrueForAll(
        row => row.Text(0).StartsWith("chr", StringComparison.OrdinalIgnoreCase) && row[1] == CellContent.Number);

    private static bool IsInterval(Preview.Row row) =>
        row.Coordinate(1) >= 0 && row.Coordinate(2) > row.Coordinate(1) && (row[0] == CellContent.Text || row.Integer(0) >= 0);

    private static bool FollowEachOther(List<Preview.Row> rows)
    {
        int following = 0;
        for (int i = 1; i < rows.Count; i++)
        {
            (Preview.Row before, Preview.Row row) = (rows[i - 1], rows[i]);
            following += IsInterval(row) && row.Text(0) == before.Text(0) && row.Integer(1) > before.Integer(1)
                && row.Integer(2) > before.Integer(2) ? 1 : 0;
        }

        return following > 0 && 4 * following >= 3 * (rows.Count - 1);
    }
}
