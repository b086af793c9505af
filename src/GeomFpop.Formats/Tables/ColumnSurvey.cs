using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables.Shapes;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>Counts what one column's cells hold, and what they say of the decimal mark and the order in dates.</summary>
internal sealed class ColumnSurvey
{
    /// <summary>For each <see cref="DateOrder"/>, how many of the dates that need an order can be read in it.</summary>
    private readonly long[] readableDates = new long[3];
    private long bareTimes;
    private double lastNumber = double.NaN;
    private bool hasRisen;
    private bool hasFallen;
    private bool hasTimeAfterMidnight;

    public long Numbers { get; private set; }

    /// <summary>The number of cells that are a date, a time of day or both.</summary>
    public long Dates { get; private set; }

    public long Texts { get; private set; }

    /// <summary>The number of texts such as 12% and $3.</summary>
    public long DecoratedNumbers { get; private set; }

    /// <summary>The number of cells such as 0.5, which are numbers only if the decimal mark is a point.</summary>
    public long DecimalPoints { get; private set; }

    /// <summary>The number of cells such as 0,5, which are numbers only if the decimal mark is a comma.</summary>
    public long DecimalCommas { get; private set; }

    /// <summary>The first cell like 1,234.</summary>
    public CellExample? AmbiguousComma { get; private set; }

    /// <summary>The first cell like 1.234.</summary>
    public CellExample? AmbiguousPoint { get; private set; }

    /// <summary>The first date like 03/04/2024.</summary>
    public CellExample? AmbiguousDate { get; private set; }

    /// <summary>It is NaN if there is none.</summary>
    public double FirstNumber { get; private set; } = double.NaN;

    public CellExample? FirstText { get; private set; }

    /// <summary>The number of cells such as 33,24, which may be two counts: neither part has a sign or a leading zero.</summary>
    public long CountPairs { get; private set; }

    /// <summary>The first of those with two digits after the comma. As fractions, one in ten would start with a zero.</summary>
    public CellExample? LongPair { get; private set; }

    /// <summary>Whether the numbers have both risen and fallen.</summary>
    public bool TurnsRound => hasRisen && hasFallen;

    public bool IsEmpty => Numbers + Dates + Texts == 0;

    /// <summary>A tie goes to the numbers, so that a typo in a short column is an error and not a reason to drop it.</summary>
    public bool IsNumeric => Numbers > 0 && Numbers >= Texts + Dates;

    public bool IsDated => Dates > Numbers && Dates >= Texts;

    public bool HoldsOnlyDays => IsDated && !hasTimeAfterMidnight && bareTimes == 0;

    public bool HoldsOnlyTimes => IsDated && bareTimes == Dates;

    public long DatesReadableAs(DateOrder order) => readableDates[(int)order];

    /// <summary>Counts a cell that is stored as a number, and so has no notation.</summary>
    public void AddNumber(double number)
    {
        Numbers++;
        if (double.IsNaN(FirstNumber))
            FirstNumber = number;
        hasRisen |= number > lastNumber;
        hasFallen |= number < lastNumber;
        lastNumber = number;
    }

    public void Add(ReadOnlySpan<byte> cell, long line)
    {
        switch (CellContents.Of(cell))
        {
            case CellContent.Number:
                AddNumber(Parse(cell));
                if (cell.ContainsAny((byte)'.', (byte)','))
                    CountMark(cell, line);
                break;
            case CellContent.Date:
                Dates++;
                CountDate(cell, line);
                break;
            case CellContent.Text:
                Texts++;
                if (FormattedNumber.IsDecorated(cell))
                    DecoratedNumbers++;
                FirstText ??= new(line, TextEncodings.Decode(cell));
                break;
        }
    }

    private static double Parse(ReadOnlySpan<byte> cell) =>
        FormattedNumber.TryParse(cell, DecimalMark.Point, out double number)
        || FormattedNumber.TryParse(cell, DecimalMark.Comma, out number) ? number : double.NaN;

    private void CountMark(ReadOnlySpan<byte> cell, long line)
    {
        if (PairsOfCounts.IsPair(cell))
        {
            CountPairs++;
            if (cell is [.., (byte)',', _, _])
                LongPair ??= new(line, TextEncodings.Decode(cell));
        }

        bool readsWithPoint = FormattedNumber.TryParse(cell, DecimalMark.Point, out _);
        bool readsWithComma = FormattedNumber.TryParse(cell, DecimalMark.Comma, out _);
        if (readsWithPoint && readsWithComma)
        {
            if (cell.Contains((byte)','))
                AmbiguousComma ??= new(line, TextEncodings.Decode(cell));
            else
                AmbiguousPoint ??= new(line, TextEncodings.Decode(cell));
        }
        else if (readsWithPoint)
        {
            DecimalPoints++;
        }
        else if (readsWithComma)
        {
            DecimalCommas++;
        }
    }

    private void CountDate(ReadOnlySpan<byte> cell, long line)
    {
        _ = DateParts.TrySplit(cell, out DateParts date);
        if (date.Kind == Coordinates.Time)
            bareTimes++;
        hasTimeAfterMidnight |= !date.IsMidnight;
        if (!date.NeedsOrder)
            return;
        AmbiguousDate ??= new(line, TextEncodings.Decode(cell));
        if (date.TryRead(DateOrder.Dmy, out _))
            readableDates[(int)DateOrder.Dmy]++;
        if (!date.IsDotted && date.TryRead(DateOrder.Mdy, out _))
            readableDates[(int)DateOrder.Mdy]++;
        if (date.MayStartWithYear && date.TryRead(DateOrder.Ymd, out _))
            readableDates[(int)DateOrder.Ymd]++;
    }
}

/// <summary>A cell that a message can quote.</summary>
internal sealed record CellExample(long Line, string Text);
