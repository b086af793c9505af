using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Text;

/// <summary>Tells the text formats apart by their first lines, and hands the text to the right reader.</summary>
internal static class TextReaders
{
    /// <summary>A Final Report's header has about ten lines.</summary>
    private const int MostReportLines = 200;

    public static IEnumerable<Sample> Read(Reading reading, PeekedStream opened)
    {
        using var text = new TextInput(reading, opened);
        (InputFormat? found, string? sample) = SkipPreamble(reading, text);
        InputFormat? format = reading.Options.InputFormat ?? found;
        if (format == InputFormat.Wig)
            return new WigReader(reading, text).Read();
        using TextRows rows = Rows(reading, text);
        return new TableReader(reading, rows, format, sample).Read();
    }

    /// <summary>The rows from where the text stands.</summary>
    public static TextRows Rows(Reading reading, TextInput text)
    {
        long above = text.Line;
        var rows = new TextRows(reading, text, reading.Options.Delimiter ?? DelimiterSniffer.Find(text, reading.Options.Decimal));
        rows.Rewind(above);
        return rows;
    }

    /// <summary>Leaves the text after the lines that <c>--skip</c> or the format puts above the table.</summary>
    private static (InputFormat? Format, string? Sample) SkipPreamble(Reading reading, TextInput text)
    {
        ReadOnlySpan<byte> start = text.Block[..Math.Min(text.Block.Length, 1024)];
        if (start.IndexOf((byte)0) is >= 0 and int zero)
        {
            throw reading.ErrorAt(start[..zero].Count((byte)'\n') + 1,
                $"there is a NUL byte, so this is damaged text, or a binary format that cannot be read. {InputFormats.Known}");
        }

        long above = reading.Options.Skip ?? 0;
        text.Rewind(above);
        InputFormat? format = null;
        string? sample = null;
        while (text.TryReadLine(out ReadOnlySpan<byte> line))
        {
            line = line.Trim(" \t"u8);
            if (line is [(byte)'@', >= (byte)'A' and <= (byte)'Z', >= (byte)'A' and <= (byte)'Z', (byte)'\t', ..])
            {
                (format, above) = (InputFormat.Gatk, text.Line);
                sample ??= line.StartsWith("@RG"u8) ? SampleOfReadGroup(text, line) : null;
            }
            else if (TrackLine.Is(line))
            {
                format = TrackLine.Setting(line, "type"u8).SequenceEqual("bedGraph"u8) ? InputFormat.BedGraph : format;
            }
            else if (!line.IsEmpty && line[0] != '#')
            {
                if (WigReader.IsDeclaration(line))
                    format = InputFormat.Wig;
                else if (line.TrimStart((byte)'"').StartsWith("[Header]"u8))
                    (format, above) = (InputFormat.FinalReport, FindData(reading, text));
                break;
            }
        }

        text.Rewind(above);
        return (format, sample);
    }

    private static string? SampleOfReadGroup(TextInput text, ReadOnlySpan<byte> line)
    {
        foreach (Range field in line.Split((byte)'\t'))
        {
            if (line[field].StartsWith("SM:"u8) && line[field].Length > 3)
                return text.Decode(line[field][3..]);
        }

        return null;
    }

    private static long FindData(Reading reading, TextInput text)
    {
        for (int i = 0; i < MostReportLines && text.TryReadLine(out ReadOnlySpan<byte> line); i++)
        {
            if (line.TrimStart(" \t\""u8).StartsWith("[Data]"u8))
                return text.Line;
        }

        throw reading.Error("it starts as a GenomeStudio Final Report does, but has no [Data] line. Export it again.");
    }
}
