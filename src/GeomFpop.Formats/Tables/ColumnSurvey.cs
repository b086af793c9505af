using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>A cell that a message can quote.</summary>
internal sealed record Example(long Line, string Text);

/// <summary>What one column's cells were found to hold, and what they say of the decimal mark and the order in dates.</summary>
internal sealed class ColumnSurvey
{
    public long Numbers { get; private set; }

    public long Dates { get; private set; }

    /// <summary>Those of the dates that are only a time of day.</summary>
    public long Clocks { get; private set; }

    /// <summary>Whether any date has a time other than midnight.</summary>
    public bool HasTimes { get; private set; }

    public long Texts { get; private set; }

    /// <summary>Cells such as 0.5, which are numbers only if the mark is a point.</summary>
    public long Points { get; private set; }

    /// <summary>Cells such as 0,5.</summary>
    public long Commas { get; private set; }

    /// <summary>The first cell like 1,234.</summary>
    public Example? DoubtfulComma { get; private set; }

    /// <summary>The first cell like 1.234.</summary>
    public Example? DoubtfulPoint { get; private set; }

    public Example? FirstText { get; private set; }

    /// <summary>The first date like 03/04/2024.</summary>
    public Example? DoubtfulDate { get; private set; }

    /// <summary>For each <see cref="DateOrder"/>, how many of the dates that need one can be read in it.</summary>
    public long[] Orders { get; } = new long[3];

    /// <summary>Texts such as 12% and $3.</summary>
    public long Decorated { get; private set; }

    public bool IsEmpty => Numbers + Dates + Texts == 0;

    /// <summary>A tie goes to the numbers, so that a typo in a short column is an error and not a reason to drop it.</summary>
    public bool IsNumeric => Numbers > 0 && Numbers >= Texts + Dates;

    public bool IsDated => Dates > Numbers && Dates >= Texts;

    public void AddNumber() => Numbers++;

    public void Add(ReadOnlySpan<byte> cell, long line)
    {
        switch (CellContents.Of(cell))
        {
            case CellContent.Number:
                Numbers++;
                if (cell.ContainsAny((byte)'.', (byte)','))
                    AddMark(cell, line);
                break;
            case CellContent.Date:
                Dates++;
                AddOrder(cell, line);
                break;
            case CellContent.Text:
                Texts++;
                Decorated += SpelledNumber.IsDecorated(cell) ? 1 : 0;
                FirstText ??= new(line, TextEncodings.Decode(cell));
                break;
        }
    }

    private void AddMark(ReadOnlySpan<byte> cell, long line)
    {
        bool point = SpelledNumber.TryParse(cell, DecimalMark.Point, out _),
            comma = SpelledNumber.TryParse(cell, DecimalMark.Comma, out _);
        if (point != comma)
            (Points, Commas) = (Points + (point ? 1 : 0), Commas + (comma ? 1 : 0));
        else if (point && cell.Contains((byte)','))
            DoubtfulComma ??= new(line, TextEncodings.Decode(cell));
        else if (point)
            DoubtfulPoint ??= new(line, TextEncodings.Decode(cell));
    }

    private void AddOrder(ReadOnlySpan<byte> cell, long line)
    {
        _ = SpelledDate.TrySplit(cell, out SpelledDate date);
        Clocks += date.Kind == Coordinates.Time ? 1 : 0;
        HasTimes |= !date.IsMidnight;
        if (!date.NeedsOrder)
            return;
        DoubtfulDate ??= new(line, TextEncodings.Decode(cell));
        Orders[(int)DateOrder.Dmy] += date.TryRead(DateOrder.Dmy, out _) ? 1 : 0;
        Orders[(int)DateOrder.Mdy] += !date.IsDotted && date.TryRead(DateOrder.Mdy, out _) ? 1 : 0;
        Orders[(int)DateOrder.Ymd] += date.MayStartWithYear && date.TryRead(DateOrder.Ymd, out _) ? 1 : 0;
    }
}
