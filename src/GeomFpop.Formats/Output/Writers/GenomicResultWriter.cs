using System.Globalization;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Output.Writers;

/// <summary>Writes .seg (1-based, ends included) and BED (0-based, ends excluded), whatever the input's convention was.</summary>
internal sealed class GenomicResultWriter : ResultWriter
{
    /// <summary>Both formats need a chromosome; this is the usual name for an unknown one.</summary>
    private const string NoChromosome = "chrUn";

    private readonly TextWriter output;
    private readonly bool isBed;

    /// <summary>One sample's results, held so that the lines of each ID come together.</summary>
    private readonly List<SeriesResult> held = [];
    private readonly HashSet<string?> chromosomes = [];

    public GenomicResultWriter(TextWriter output, OutputFormat format)
    {
        this.output = output;
        isBed = format == OutputFormat.Bed;
        if (!isBed)
            output.WriteLine("ID\tchrom\tloc.start\tloc.end\tnum.mark\tseg.mean");
    }

    public override void Write(SeriesResult result)
    {
        if (result.Coordinates is Coordinates.Date or Coordinates.DateTime or Coordinates.Time)
        {
            throw new OutputException($"The positions of {UserText.Quote(result.Sample)} are dates or times, which .seg and BED "
                + "cannot hold. Use --format tsv, or number the rows with --position none.");
        }

        if (GoesBack(result.Segments))
        {
            throw new OutputException($"The positions of {UserText.Quote(result.Sample)} go back, which .seg and BED cannot "
                + "hold. Use --format tsv, or give --order position or --position none.");
        }

        if (result.Confidence is not null)
            Warning ??= ".seg and BED have no place for the intervals of --confidence. Use --format tsv to see them.";
        if (held.Count > 0 && held[0].Sample != result.Sample)
            WriteHeld();
        if (!chromosomes.Add(result.Chromosome))
        {
            throw new OutputException(
                ".seg and BED hold one setting, and these results have several. Choose one, or use --format tsv.");
        }

        held.Add(result);
    }

    public override void Complete()
    {
        WriteHeld();
        output.Flush();
    }

    private static bool GoesBack(IReadOnlyList<SegmentResult> segments) =>
        segments.Where((segment, i) => segment.End < segment.Start || (i > 0 && segment.Start < segments[i - 1].Start)).Any();

    /// <summary>The ID that both formats give one column of a sample.</summary>
    private static string Id(SeriesResult result, int column)
    {
        if (result.Columns.Count == 1 || result.Centring is not null)
            return result.Sample;
        return result.ColumnsAreSamples ? result.Columns[column] : $"{result.Sample}:{result.Columns[column]}";
    }

    private void WriteHeld()
    {
        int columns = held switch
        {
            [] => 0,

            // A called sample's second column is its allele frequency, which is no copy number.
            [{ Centring: not null }, ..] => 1,
            _ => held[0].Columns.Count,
        };
        for (int column = 0; column < columns; column++)
        {
            string id = SafeName(Id(held[0], column));
            foreach (SeriesResult result in held)
                WriteSeries(id, result, column);
        }

        held.Clear();
        chromosomes.Clear();
    }

    private void WriteSeries(string id, SeriesResult result, int column)
    {
        string chromosome = SafeName(result.Chromosome ?? NoChromosome);
        int shift = result.Coordinates == Coordinates.ZeroBased ? 0 : 1;
        double bases = result.Coordinates.Bases();

        // Starts and ends are in BED's convention here. A typed position of 0 stays 0 in .seg, but BED has nothing below 0.
        long previousEnd = isBed ? 0 : long.MinValue;
        for (int i = 0; i < result.Segments.Count; i++)
        {
            SegmentResult segment = result.Segments[i];
            long start = Math.Max(Round(bases * segment.Start) - shift, previousEnd);
            long end = Round(bases * segment.End);

            // Rows on both sides of a change may share a position. It goes to the later segment, unless that would leave the
            // earlier one with nothing.
            if (i + 1 < result.Segments.Count)
                end = Math.Min(end, Round(bases * result.Segments[i + 1].Start) - shift);
            end = Math.Max(end, start + 1);
            previousEnd = end;
            if (end > Round(bases * segment.End) && (segment.End < 0 || (bases == 1 && !double.IsInteger(segment.End))))
            {
                Warning = ".seg and BED hold whole positions from 1 on, so some segments were moved to keep them apart. "
                    + "Give positions in bases, or use --format tsv.";
            }

            // Readers of these formats refuse a missing mean, so such a segment is left out.
            double mean = result.ValueOf(segment, column);
            if (double.IsNaN(mean))
                continue;
            output.WriteLine(isBed
                ? string.Create(
                    CultureInfo.InvariantCulture, $"{chromosome}\t{start}\t{end}\t{id}\t{mean}{BedCall(segment, start, end)}")
                : string.Create(
                    CultureInfo.InvariantCulture, $"{id}\t{chromosome}\t{start + 1}\t{end}\t{segment.Count}\t{mean}"));
        }
    }

    /// <summary>BED's own columns 6 to 9 give the call a colour in a genome browser. The call itself follows them.</summary>
    private static string BedCall(SegmentResult segment, long start, long end)
    {
        if (segment.Call is not { Name: { } name } call)
            return "";
        int rgb = CallColours.Of(name);
        string colour = $"{rgb >> 16},{(rgb >> 8) & 0xff},{rgb & 0xff}";
        return $"\t.\t{start}\t{end}\t{colour}\t{name}\t{(call.IsFocal ? "focal" : "broad")}";
    }

    private static long Round(double position) =>
        (long)Math.Round(Math.Clamp(position, -Cell.MaxInteger, Cell.MaxInteger), MidpointRounding.AwayFromZero);

    /// <summary>Neither format has quoting, but some readers would take a double quote for the start of a long cell.</summary>
    private static string SafeName(string name) =>
        UserText.EscapeFormula(UserText.Printable(name)).Replace("\"", "''", StringComparison.Ordinal);
}
