using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>Recognises bedGraph and mosdepth's regions, whose rows are a chromosome, a start, an end and values.</summary>
internal static class BedTable
{
    private const int ChromosomeColumn = 0;
    private const int StartColumn = 1;
    private const int EndColumn = 2;
    private const int IntervalColumns = 3;

    private static readonly string[] Extensions = [".bed", ".bedgraph", ".bg", ".bdg", ".wig"];

    /// <summary>The format of a table whose rows are intervals, or null for any other table.</summary>
    public static InputFormat? Recognise(string fileName, TableHead head)
    {
        string extension = SampleNames.FormatExtension(fileName);
        bool hasBedExtension = Array.IndexOf(Extensions, extension) >= 0;
        if (head.HasNames)
            return hasBedExtension && HasBedHeader(head) ? InputFormat.BedGraph : null;

        List<PreviewRow> rows = head.FirstRows;
        bool mostAreIntervals = 2 * rows.FindAll(IsInterval).Count > rows.Count;
        if (head.Width < IntervalColumns || !mostAreIntervals)
            return null;

        // Another table may look like this by chance: a third and last column may be a depth that exceeds the position, and
        // bare numbers need not be chromosomes. So without the extension, more evidence is needed.
        if (!hasBedExtension && (head.Width == IntervalColumns || !(MostlyAscend(rows) || AreUnsortedIntervals(head))))
            return null;

        // mosdepth puts the name of a region between its end and its depth.
        bool hasRegionNames = head.Width == IntervalColumns + 2
            && (extension == ".bed" || rows.Exists(row => row[IntervalColumns] != CellContent.Number));
        bool isMosdepth = hasRegionNames || fileName.Contains(".regions.bed", StringComparison.Ordinal);
        return isMosdepth ? InputFormat.Mosdepth : InputFormat.BedGraph;
    }

    public static FormatLayout Layout(ReadContext context, TableHead head, InputFormat format)
    {
        if (head.Width <= IntervalColumns)
        {
            throw context.ErrorAt(head.LinesAbove + 1,
                $"there is no value: {format.Title()} rows have a chromosome, a start, an end and a value. "
                + "If it is no list of regions, give --input-format table.");
        }

        bool hasOneValue = format == InputFormat.Mosdepth || head.Width == IntervalColumns + 1;
        string[] names = ["chromosome", "start", "end", .. head.Names[IntervalColumns..]];
        if (hasOneValue)
            names[^1] = "value";
        return new(format)
        {
            Chromosome = ChromosomeColumn,
            Position = StartColumn,
            End = EndColumn,
            Values = hasOneValue ? [head.Width - 1] : null,
            Coordinates = CountsFromOne(head) && !context.Options.AsVersion1 ? Coordinates.OneBased : Coordinates.ZeroBased,
            Names = head.HasNames ? null : names,
        };
    }

    /// <summary>Whether the rows start like <c>chr1 100</c>, and have more after that.</summary>
    public static bool StartsWithChromosomes(TableHead head) => head.Width > 2 && head.FirstRows.TrueForAll(row =>
        row.Text(ChromosomeColumn).StartsWith("chr", StringComparison.OrdinalIgnoreCase)
        && row[StartColumn] == CellContent.Number);

    /// <summary>WisecondorX and others call a file .bed whose bins are 1-100000, 100001-200000 and so on.</summary>
    private static bool CountsFromOne(TableHead head) => head.FirstRows.Count >= FirstCells.MinRowsAsEvidence
        && head.FirstRows.TrueForAll(row => row.Integer(StartColumn) % 100 == 1 && row.Integer(EndColumn) % 100 == 0);

    /// <summary>Where positions rise and the next column does not, that column is a depth and no end.</summary>
    private static bool AreUnsortedIntervals(TableHead head)
    {
        Steps starts = head.Cells(StartColumn).CountSteps([ChromosomeColumn]);
        Steps ends = head.Cells(EndColumn).CountSteps([ChromosomeColumn]);
        return StartsWithChromosomes(head) && (starts.Rises < FirstCells.MinRowsAsEvidence || 4 * ends.Rises >= 3 * starts.Rises);
    }

    private static bool HasBedHeader(TableHead head) =>
        head.Find(ColumnNames.Chromosome) == ChromosomeColumn
        && head.Find("start", "chromstart") == StartColumn
        && head.Find(ColumnNames.End) == EndColumn;

    private static bool IsInterval(PreviewRow row)
    {
        double start = row.GroupedInteger(StartColumn);
        bool mayBeChromosome = row[ChromosomeColumn] == CellContent.Text || row.Integer(ChromosomeColumn) >= 0;
        return mayBeChromosome && start >= 0 && row.GroupedInteger(EndColumn) > start;
    }

    /// <summary>Whether at least three rows in four lie further along the same chromosome than the row before.</summary>
    private static bool MostlyAscend(List<PreviewRow> rows)
    {
        int ascending = 0;
        for (int i = 1; i < rows.Count; i++)
        {
            if (IsInterval(rows[i]) && LiesAfter(rows[i], rows[i - 1]))
                ascending++;
        }

        return ascending > 0 && 4 * ascending >= 3 * (rows.Count - 1);
    }

    private static bool LiesAfter(PreviewRow row, PreviewRow before) =>
        row.Text(ChromosomeColumn) == before.Text(ChromosomeColumn)
        && row.Integer(StartColumn) > before.Integer(StartColumn)
        && row.Integer(EndColumn) > before.Integer(EndColumn);
}
