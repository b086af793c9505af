using System.Globalization;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Output;

/// <summary>.seg (1-based, ends included) and BED (0-based, ends excluded), whatever the input's own convention was.</summary>
internal sealed class GenomicResultWriter : ResultWriter
{
    /// <summary>Both formats need a chromosome; this is the usual name for an unknown one.</summary>
    private const string NoChromosome = "chrUn";

    private readonly TextWriter output;
    private readonly bool bed;

    /// <summary>One sample's results, held so that the lines of each ID come together.</summary>
    private readonly List<SeriesResult> held = [];
    private readonly HashSet<string?> chromosomes = [];

    public GenomicResultWriter(TextWriter output, OutputFormat format)
    {
        (this.output, bed) = (output, format == OutputFormat.Bed);
        if (!bed)
            output.WriteLine("ID\tchrom\tloc.start\tloc.end\tnum.mark\tseg.mean");
    }

    public override void Write(SeriesResult result)
    {
        if (result.Coordinates is Coordinates.Date or Coordinates.DateTime or Coordinates.Time)
        {
            throw new OutputException($"The positions of {UserText.Quote(result.Sample)} are dates or times, which .seg and BED "
                + "cannot hold. Use --format tsv, or number the rows with --position none.");
        }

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

    private void WriteHeld()
    {
        for (int column = 0; held.Count > 0 && column < held[0].Columns.Count; column++)
        {
            SeriesResult first = held[0];
            string id = Name(first.Columns.Count == 1 ? first.Sample
                : first.ColumnsAreSamples ? first.Columns[column] : $"{first.Sample}:{first.Columns[column]}");
            foreach (SeriesResult result in held)
                WriteSeries(id, result, column);
        }

        held.Clear();
        chromosomes.Clear();
    }

    private void WriteSeries(string id, SeriesResult result, int column)
    {
        string chromosome = Name(result.Chromosome ?? NoChromosome);
        int shift = result.Coordinates == Coordinates.ZeroBased ? 0 : 1;

        // Work in BED's convention. Rows on both sides of a change may share a position: it goes to the later segment, unless
        // that would leave the earlier one with nothing. A typed position of 0 stays 0 in .seg, but BED has nothing below 0.
        long previousEnd = bed ? 0 : long.MinValue;
        for (int i = 0; i < result.Segments.Count; i++)
        {
            SegmentResult segment = result.Segments[i];
            long start = Math.Max(Whole(segment.Start) - shift, previousEnd), end = Whole(segment.End);
            if (i + 1 < result.Segments.Count)
                end = Math.Min(end, Whole(result.Segments[i + 1].Start) - shift);
            previousEnd = end = Math.Max(end, start + 1);
            if (end > Whole(segment.End) && (segment.End < 0 || !double.IsInteger(segment.End)))
            {
                Warning = ".seg and BED hold whole positions from 1 on, so some segments were moved to keep them apart. "
                    + "Give positions in bases, or use --format tsv.";
            }

            // Readers of these formats choke on a missing mean, and a gap says the same.
            double mean = segment.Means[column];
            if (double.IsNaN(mean))
                continue;
            output.WriteLine(bed
                ? string.Create(CultureInfo.InvariantCulture, $"{chromosome}\t{start}\t{end}\t{id}\t{mean}")
                : string.Create(
                    CultureInfo.InvariantCulture, $"{id}\t{chromosome}\t{start + 1}\t{end}\t{segment.Count}\t{mean}"));
        }
    }

    private static long Whole(double position) =>
        (long)Math.Round(Math.Clamp(position, -9e18, 9e18), MidpointRounding.AwayFromZero);

    // Neither format has quoting, and readers that assume some would run a lone quote on to the next one.
    private static string Name(string name) =>
        UserText.Inert(UserText.Printable(name)).Replace("\"", "''", StringComparison.Ordinal);
}
