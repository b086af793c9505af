using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>Finds what separates a text's cells, from its first lines.</summary>
internal sealed class DelimiterFinder
{
    private const int SampledLines = 12;
    private const int MaxLinesWithDigits = 3 * SampledLines;
    private const int MaxLinesWithoutDigits = 1000;
    private const int MaxBytes = 1 << 20;
    private const int MaxScoredCells = 64;

    /// <summary>A candidate is chosen unless one that is trusted less scores more than this many times as much.</summary>
    private const int TrustFactor = 3;

    /// <summary>These are in order of trust: a comma may be a decimal mark, but a tab is always a delimiter.</summary>
    private static readonly Delimiter[] Candidates = [Delimiter.Tab, Delimiter.Semicolon, Delimiter.Pipe, Delimiter.Comma];

    /// <summary>The last few lines with digits that were read, which should lie below any titles.</summary>
    private readonly List<byte[]> lines;

    /// <summary>The last of the early lines that is not a single number or date, which may be the header.</summary>
    private readonly byte[]? header;
    private readonly DecimalMark? mark;

    private DelimiterFinder(TextInput text, DecimalMark? mark)
    {
        this.mark = mark;
        List<byte[]> withDigits = [];
        List<byte[]> withoutDigits = [];
        int bytes = 0;
        bool hasNumberBelowHeader = false;
        while (WantsMore() && text.TryReadLine(out ReadOnlySpan<byte> line))
        {
            if (line.Trim(" \t,;"u8).IsEmpty || TableRows.StartsComment(line) || TrackLine.Is(line))
                continue;
            CellContent content = CellContents.Of(line.Trim(" \t\""u8));
            hasNumberBelowHeader |= header is not null && content == CellContent.Number;
            if (withDigits.Count < SampledLines && content == CellContent.Text && !hasNumberBelowHeader)
                header = line.ToArray();
            if (Characters.ContainsDigit(line))
                withDigits.Add(line.ToArray());
            else
                withoutDigits.Add(line.ToArray());
            bytes += line.Length;
        }

        lines = withDigits.Count > 0 ? withDigits[Math.Max(0, withDigits.Count - SampledLines)..] : withoutDigits;

        // However long the lines are, there is room for two: a header and a row.
        bool WantsMore() => withDigits.Count < MaxLinesWithDigits && withoutDigits.Count < MaxLinesWithoutDigits
            && (bytes < MaxBytes || (withDigits.Count < 2 && bytes <= 2 * Limits.LineBytes));
    }

    /// <summary>Reads on from the current line. A single column counts as separated by tabs.</summary>
    public static Delimiter Find(TextInput text, DecimalMark? mark) => new DelimiterFinder(text, mark).Choose();

    private Delimiter Choose()
    {
        int[] scores = new int[Candidates.Length];
        int best = 0;
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = Score(Candidates[i]);
            best = Math.Max(best, scores[i]);
        }

        if (best == 0)
            return Score(Delimiter.Space) > 1 && !IsOneColumn(Delimiter.Space) ? Delimiter.Space : Delimiter.Tab;
        Delimiter chosen = Candidates[Array.FindIndex(scores, score => TrustFactor * score >= best)];
        if (chosen == Delimiter.Tab && lines.TrueForAll(EndsInSpacedNumbers))
            return Delimiter.Space;
        return chosen == Delimiter.Comma && IsOneColumn(chosen) ? Delimiter.Tab : chosen;
    }

    /// <summary>The score is 0 if most lines stay whole. Otherwise it is 1 plus the bytes in numbers and dates.</summary>
    private int Score(Delimiter delimiter)
    {
        var cells = new CellSplitter(delimiter);
        int splitLines = 0;
        int dataBytes = 0;
        foreach (byte[] line in lines)
        {
            if (!line.AsSpan().Contains(cells.DelimiterByte))
                continue;
            cells.Split(line);
            if (cells.Count <= 1)
                continue;
            splitLines++;
            for (int i = 0; i < Math.Min(cells.Count, MaxScoredCells); i++)
            {
                if (CellContents.Of(cells[i]).IsData())
                    dataBytes += cells[i].Length;
            }
        }

        return splitLines > 0 && 2 * splitLines >= lines.Count ? 1 + dataBytes : 0;
    }

    /// <summary>Whether the commas or spaces lie inside single numbers, as in <c>1,5</c> and <c>12 345</c>.</summary>
    private bool IsOneColumn(Delimiter delimiter)
    {
        // In a short text, the lines may still include a title and a header.
        List<byte[]> numbers = lines.FindAll(line => CellContents.IsNumber(CellSplitter.Trim(line)));
        int otherLinesAllowed = lines.Count < SampledLines ? 2 : 0;
        if (numbers.Count == 0 || lines.Count - numbers.Count > otherLinesAllowed)
            return false;

        var cells = new CellSplitter(delimiter);
        int firstWidth = Width(numbers[0]);
        bool widthsDiffer = numbers.Exists(line => Width(line) != firstWidth);
        if (header is null)
            return widthsDiffer || (delimiter == Delimiter.Comma && mark == DecimalMark.Comma);
        if (Width(header) != 1)
            return widthsDiffer && delimiter == Delimiter.Space;

        // One name stands over one column, unless the first cells are R's row numbers, which have no name.
        return widthsDiffer || !StartWithRowNumbers(numbers, cells);

        int Width(byte[] line)
        {
            cells.Split(line);
            return cells.Count;
        }
    }

    /// <summary>modkit's bedMethyl has tabs between its first ten cells, and spaces between the eight after them.</summary>
    private static bool EndsInSpacedNumbers(byte[] line)
    {
        ReadOnlySpan<byte> last = line.AsSpan(Array.LastIndexOf(line, (byte)'\t') + 1);
        return line.AsSpan().Count((byte)'\t') == 9 && last.Count((byte)' ') == 8
            && !last.ContainsAnyExceptInRange((byte)' ', (byte)'9');
    }

    private static bool StartWithRowNumbers(List<byte[]> rows, CellSplitter cells)
    {
        double previous = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            cells.Split(rows[i]);
            if (!PlainNumber.TryParse(cells[0], (byte)'.', out double number) || (i > 0 && number != previous + 1))
                return false;
            previous = number;
        }

        return rows.Count > 2;
    }
}
