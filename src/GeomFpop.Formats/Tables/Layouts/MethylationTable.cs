using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables.Layouts;

/// <summary>
/// Tables of methylation, read as modified reads out of all reads: bedMethyl from modkit or ENCODE, and the six columns of
/// Bismark's coverage files and MethylDackel.
/// </summary>
internal static class MethylationTable
{
    // These are columns of bedMethyl. Only modkit's has the count of modified reads.
    private const int Code = 3;
    private const int Strand = 5;
    private const int Coverage = 9;
    private const int Percent = 10;
    private const int Modified = 11;
    private const int ModkitColumns = 18;

    /// <summary>A row of six has a chromosome, a start, an end, a percentage, and the reads with and without the mark.</summary>
    private const int ShortColumns = 6;

    public static bool Matches(TableHead head) => IsBedMethyl(head) || HasSixColumns(head);

    public static FormatLayout Layout(ReadContext context, TableHead head)
    {
        if (head.Width <= Percent && head.Width != ShortColumns)
            throw context.Error($"bedMethyl has 11 columns or more, and this has {head.Width}. Leave --input-format out.");
        string[] names = ["chromosome", "start", "end", .. head.Names[3..]];
        var layout = new FormatLayout(InputFormat.BedMethyl)
        {
            Chromosome = 0,
            Position = 1,
            End = 2,
            Coordinates = Coordinates.ZeroBased,
            Names = head.HasNames ? null : names,
        };
        if (head.Width == ShortColumns)
        {
            names[4] = "modified";
            bool endsAtStart = head.FirstRows.TrueForAll(row => row.Integer(1) == row.Integer(2));
            return layout with
            {
                Derived = [new("coverage", [4, 5]) { Compute = reads => reads[0] + reads[1] }],
                Values = [4],
                Trials = head.Width,
                Coordinates = endsAtStart ? Coordinates.OneBased : Coordinates.ZeroBased,
            };
        }

        names[Coverage] = "coverage";
        layout = layout with { Trials = Coverage };
        if (head.Width < ModkitColumns)
        {
            return layout with
            {
                Derived = [new("modified", [Coverage, Percent]) { Compute = cells => Math.Round(cells[0] * cells[1] / 100) }],
                Values = [head.Width],
            };
        }

        // modkit writes a row for each kind of modification at a base, so each kind is a sample.
        names[Code] = "modification";
        names[Modified] = "modified";
        return layout with { Values = [Modified], Sample = Code, PrefixesFileName = true };
    }

    private static bool IsBedMethyl(TableHead head) =>
        head.Width > Percent && head.FirstRows.Count > 0 && head.FirstRows.TrueForAll(row =>
            row.Text(Strand) is "+" or "-" or "." && row.Integer(1) < row.Integer(2) && row.Integer(Coverage) >= 0
            && row.Integer(2) - row.Integer(1) <= 3)
        && Array.TrueForAll(head.Cells(Percent).Numbers, percent => percent is >= 0 and <= 100);

    /// <summary>The percentage must be what the two counts give, to within its rounding.</summary>
    private static bool HasSixColumns(TableHead head) =>
        head is { Width: ShortColumns, HasNames: false } && head.Cells(3).Count == head.FirstRows.Count
        && head.FirstRows.Zip(head.Cells(3).Numbers).All(row => row.First.Integer(1) <= row.First.Integer(2)
            && Math.Abs((100 * row.First.Integer(4) / (row.First.Integer(4) + row.First.Integer(5))) - row.Second) <= 1);
}
