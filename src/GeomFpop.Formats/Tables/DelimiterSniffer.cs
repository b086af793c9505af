using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>Finds what separates a text's cells, from its first lines.</summary>
internal static class DelimiterSniffer
{
    private const int SampledLines = 12, MostLines = 1000, MostBytes = 1 << 20;

    /// <summary>In order of trust: a comma may be a decimal mark, but nothing except a delimiter is a tab.</summary>
    private static readonly Delimiter[] Candidates = [Delimiter.Tab, Delimiter.Semicolon, Delimiter.Pipe, Delimiter.Comma];

    /// <summary>Reads on from where the text stands. A single column counts as separated by tabs.</summary>
    public static Delimiter Find(TextInput text, DecimalMark? mark)
    {
        (byte[]? header, List<byte[]> lines) = Sample(text);
        int[] scores = new int[Candidates.Length];
        int best = 0;
        for (int i = 0; i < scores.Length; i++)
            best = Math.Max(best, scores[i] = Score(Candidates[i], lines));
        for (int i = 0; best > 0 && i < scores.Length; i++)
        {
            if (3 * scores[i] >= best)
            {
                return Candidates[i] == Delimiter.Comma && IsOneColumn(header, lines, Delimiter.Comma, mark)
                    ? Delimiter.Tab
                    : Candidates[i];
            }
        }

        return Score(Delimiter.Space, lines) > 1 && !IsOneColumn(header, lines, Delimiter.Space, mark)
            ? Delimiter.Space
            : Delimiter.Tab;
    }

    /// <summary>
    /// The first line, if it is no number, and the last few of the first lines with digits: titles come before those.
    /// </summary>
    private static (byte[]? Header, List<byte[]> Lines) Sample(TextInput text)
    {
        List<byte[]> lines = [], words = [];
        byte[]? header = null;
        for (int bytes = 0; lines.Count < 3 * SampledLines && words.Count < MostLines && (bytes < MostBytes || lines.Count < 2)
            && text.TryReadLine(out ReadOnlySpan<byte> line);)
        {
            if (line.Trim(" \t,;"u8).IsEmpty || TableRows.StartsComment(line) || TrackLine.Is(line))
                continue;
            if (lines.Count < SampledLines && CellContents.Of(line.Trim(" \t\""u8)) == CellContent.Text)
                header = line.ToArray();
            (line.ContainsAnyInRange((byte)'0', (byte)'9') ? lines : words).Add(line.ToArray());
            if ((bytes += line.Length) > 2 * Limits.LineBytes)
                break;
        }

        lines.RemoveRange(0, Math.Max(0, lines.Count - SampledLines));
        return (header, lines.Count > 0 ? lines : words);
    }

    /// <summary>0 if most lines stay whole. Otherwise 1, and more for each byte that ends up in a number or a date.</summary>
    private static int Score(Delimiter delimiter, List<byte[]> lines)
    {
        var cells = new CellSplitter(delimiter);
        int split = 0, score = 1;
        foreach (byte[] line in lines)
        {
            if (!line.AsSpan().Contains(cells.Symbol))
                continue;
            cells.Split(line);
            split += cells.Count > 1 ? 1 : 0;
            for (int i = 0; cells.Count > 1 && i < Math.Min(cells.Count, 64); i++)
                score += CellContents.Of(cells[i]).IsData() ? cells[i].Length : 0;
        }

        return split > 0 && 2 * split >= lines.Count ? score : 0;
    }

    /// <summary>Whether the commas or spaces lie inside single numbers, as in <c>1,5</c> and <c>12 345</c>.</summary>
    private static bool IsOneColumn(byte[]? header, List<byte[]> lines, Delimiter delimiter, DecimalMark? mark)
    {
        var cells = new CellSplitter(delimiter);
        int width = 0, numbers = 0;
        bool even = true, counts = true;
        double previous = double.NaN;
        foreach (byte[] line in lines)
        {
            if (!CellContents.IsNumber(CellSplitter.Trim(line)))
                continue;
            cells.Split(line);
            even &= numbers++ == 0 || cells.Count == width;
            width = cells.Count;
            counts &= PlainNumber.TryParse(cells[0], (byte)'.', out double first) && (numbers == 1 || first == previous + 1);
            previous = first;
        }

        if (numbers == 0 || numbers < lines.Count - (lines.Count < SampledLines ? 2 : 0))
            return false;
        if (header is null)
            return !even || (delimiter == Delimiter.Comma && mark == DecimalMark.Comma);

        // A header with one name too few may also stand over R's row numbers.
        cells.Split(header);
        return cells.Count == 1 ? !(even && counts && numbers > 2) : !even && delimiter == Delimiter.Space;
    }
}
