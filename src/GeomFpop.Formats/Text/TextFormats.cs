using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;
using GeomFpop.Formats.Tables.Layouts;

namespace GeomFpop.Formats.Text;

/// <summary>Tells the text formats apart by their first lines, and hands the text to the right reader.</summary>
internal static class TextFormats
{
    /// <summary>A Final Report's header has about ten lines.</summary>
    private const int MaxReportHeaderLines = 200;

    private const int BytesCheckedForNul = 1024;

    public static IEnumerable<Sample> Read(ReadContext context, PeekedStream opened)
    {
        using var text = new TextInput(context, opened);
        RefuseBinary(context, text);
        (InputFormat? found, string? sample) = SkipPreamble(context, text);
        InputFormat? format = context.Options.InputFormat ?? found;
        if (format == InputFormat.Wig)
            return new WigReader(context, text).Read();
        if (format == InputFormat.Vcf)
            return VcfTable.Read(context, text);
        using TextRows rows = OpenRows(context, text);
        return TableReader.Open(context, rows, format, sample).Read();
    }

    /// <summary>Opens the rows from the text's current line on.</summary>
    public static TextRows OpenRows(ReadContext context, TextInput text)
    {
        long linesAbove = text.Line;
        Delimiter delimiter = context.Options.Delimiter ?? DelimiterFinder.Find(text, context.Options.Decimal);
        var rows = new TextRows(context, text, delimiter);
        rows.Rewind(linesAbove);
        return rows;
    }

    private static void RefuseBinary(ReadContext context, TextInput text)
    {
        ReadOnlySpan<byte> start = text.Block[..Math.Min(text.Block.Length, BytesCheckedForNul)];
        int nul = start.IndexOf((byte)0);
        if (nul >= 0)
        {
            throw context.ErrorAt(start[..nul].Count((byte)'\n') + 1,
                $"there is a NUL byte, so this is damaged text, or a binary format that cannot be read. {InputFormats.Known}");
        }
    }

    /// <summary>
    /// Leaves the text after the lines that <c>--skip</c> or the format puts above the table. Returns the format and the
    /// sample's name, if the first lines show them.
    /// </summary>
    private static (InputFormat? Format, string? Sample) SkipPreamble(ReadContext context, TextInput text)
    {
        long linesAbove = context.Options.Skip ?? 0;
        text.Rewind(linesAbove);
        InputFormat? format = null;
        string? sample = null;
        while (text.TryReadLine(out ReadOnlySpan<byte> line))
        {
            line = line.Trim(" \t"u8);
            if (IsSamHeader(line))
            {
                format = InputFormat.Gatk;
                linesAbove = text.Line;
                if (line.StartsWith("@RG"u8))
                    sample ??= SampleOfReadGroup(text, line);
            }
            else if (line.StartsWith("##fileformat=VCF"u8))
            {
                format = InputFormat.Vcf;
                break;
            }
            else if (TrackLine.Is(line))
            {
                if (TrackLine.Setting(line, "type"u8).SequenceEqual("bedGraph"u8))
                    format = InputFormat.BedGraph;
            }
            else if (WigReader.IsDeclaration(line))
            {
                format = InputFormat.Wig;
                break;
            }
            else if (line.TrimStart((byte)'"').StartsWith("[Header]"u8))
            {
                format = InputFormat.FinalReport;
                linesAbove = FindReportData(context, text);
                break;
            }
            else if (!line.IsEmpty && line[0] != '#')
            {
                break;
            }
        }

        text.Rewind(linesAbove);
        return (format, sample);
    }

    /// <summary>GATK's tables start with the header lines of SAM: an @, two capitals and a tab.</summary>
    private static bool IsSamHeader(ReadOnlySpan<byte> line) =>
        line is [(byte)'@', _, _, (byte)'\t', ..] && !line[1..3].ContainsAnyExceptInRange((byte)'A', (byte)'Z');

    private static string? SampleOfReadGroup(TextInput text, ReadOnlySpan<byte> line)
    {
        foreach (Range field in line.Split((byte)'\t'))
        {
            if (line[field].StartsWith("SM:"u8) && line[field].Length > 3)
                return text.Decode(line[field][3..]);
        }

        return null;
    }

    /// <summary>Returns the number of a Final Report's <c>[Data]</c> line, below which the table starts.</summary>
    private static long FindReportData(ReadContext context, TextInput text)
    {
        for (int i = 0; i < MaxReportHeaderLines && text.TryReadLine(out ReadOnlySpan<byte> line); i++)
        {
            if (line.TrimStart(" \t\""u8).StartsWith("[Data]"u8))
                return text.Line;
        }

        throw context.Error("it starts as a GenomeStudio Final Report does, but has no [Data] line. Export it again.");
    }
}
