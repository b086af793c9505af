using System.Globalization;
using System.Text;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Text;

/// <summary>A date, a time or both, taken apart but not yet read in any order. The machine's locale plays no part.</summary>
/// <remarks>
/// <see cref="TrySplit"/> collects up to three numeric fields, a month's name, a time and an offset from UTC.
/// <see cref="TryRead"/> then decides which fields are the year, the month and the day.
/// </remarks>
internal struct DateParts
{
    public const double MillisecondsPerDay = 24 * MillisecondsPerHour;

    private const double MillisecondsPerHour = 60 * MillisecondsPerMinute;
    private const double MillisecondsPerMinute = 60_000;

    /// <summary>A date's time may be 24:00, and a leap second may follow that.</summary>
    private const double LatestTime = MillisecondsPerDay + 1000;

    /// <summary>The <see cref="DateOnly.DayNumber"/> of 1970-01-01.</summary>
    private const int EpochDayNumber = 719_162;

    /// <summary>Two-digit years from this one on are in the 1900s, as they are in POSIX.</summary>
    private const int FirstShortYearOf1900s = 69;

    // No time or offset can take a date in these years out of the range of a DateTime.
    private const int MinYear = 2;
    private const int MaxYear = 9998;

    private const int MinLength = 4;
    private const int MaxLength = 64;

    private static readonly string[] Months =
    [
        "january", "february", "march", "april", "may", "june",
        "july", "august", "september", "october", "november", "december",
    ];

    private static readonly string[] IgnoredWords =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "t", "st", "nd", "rd", "th", "of", "at"];

    // These are the date's numbers, in the order in which they were written.
    private Field first;
    private Field second;
    private Field third;
    private int fieldCount;

    /// <summary>The month that was given by its name or as a quarter, from 1; or 0.</summary>
    private int namedMonth;

    /// <summary>The byte after the first field, or 0.</summary>
    private byte separator;
    private bool hasTime;
    private bool hasOffset;

    // Both of these are in milliseconds.
    private double time;
    private double utcOffset;

    public readonly Coordinates Kind
    {
        get
        {
            if (fieldCount == 0)
                return Coordinates.Time;
            return hasTime ? Coordinates.DateTime : Coordinates.Date;
        }
    }

    /// <summary>The offset from UTC in milliseconds, if one was written.</summary>
    public readonly double? Offset => hasOffset ? utcOffset : null;

    /// <summary>Whether the meaning depends on the order of the fields, as that of 03/04/2024 does.</summary>
    public readonly bool NeedsOrder => fieldCount == 3 && first.Digits <= 2 && (first.Value != second.Value || MayStartWithYear);

    /// <summary>Whether the fields have points between them, which they do only where the day comes first.</summary>
    public readonly bool IsDotted => separator == '.';

    /// <summary>Whether it may be like 24-01-31. With other separators, a short year is taken to come last.</summary>
    public readonly bool MayStartWithYear => third.Digits <= 2 && first.Digits == 2 && separator == '-';

    /// <summary>Whether it has no time, or one that is midnight in UTC.</summary>
    public readonly bool IsMidnight => time == utcOffset;

    /// <summary>Whether some order of the fields makes it a date.</summary>
    public readonly bool IsPossible =>
        TryRead(DateOrder.Dmy, out _) || TryRead(DateOrder.Mdy, out _) || (MayStartWithYear && TryRead(DateOrder.Ymd, out _));

    /// <summary>Takes a trimmed cell apart. Returns false if it has a part that no date or time has.</summary>
    public static bool TrySplit(ReadOnlySpan<byte> text, out DateParts date)
    {
        date = default;
        if (text.Length is < MinLength or > MaxLength)
            return false;
        int at = 0;
        while (at < text.Length)
        {
            char next = (char)text[at];
            bool taken;
            if (char.IsAsciiDigit(next))
                taken = date.TakeNumber(text, ref at);
            else if (char.IsAsciiLetter(next))
                taken = date.TakeWord(text, ref at);
            else if (date.hasTime && next is '+' or '-')
                taken = date.TakeUtcOffset(text, ref at);
            else
                taken = date.TakeSeparator(text, ref at);
            if (!taken)
                return false;
        }

        return date.fieldCount > 0 || (date.hasTime && date.namedMonth == 0);
    }

    /// <summary>Gives milliseconds since 1970, or since midnight for a time alone.</summary>
    /// <param name="order">Null if it is not known: then a date that needs one is refused.</param>
    /// <param name="milliseconds">The moment, in UTC if it came with an offset.</param>
    public readonly bool TryRead(DateOrder? order, out double milliseconds)
    {
        milliseconds = time - utcOffset;
        if (fieldCount == 0)
            return milliseconds >= 0;
        (Field yearField, int month, int day) = namedMonth > 0 ? ArrangeAroundNamedMonth(order) : ArrangeNumbers(order);
        if (yearField.Digits is not (2 or 4))
            return false;
        int year = yearField.Digits == 2 ? FullYear(yearField.Value) : yearField.Value;
        bool exists = year is >= MinYear and <= MaxYear && month is >= 1 and <= 12
            && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        if (!exists || time > LatestTime)
            return false;
        milliseconds += (new DateOnly(year, month, day).DayNumber - EpochDayNumber) * MillisecondsPerDay;
        return true;
    }

    public static int FullYear(int twoDigits) => twoDigits + (twoDigits < FirstShortYearOf1900s ? 2000 : 1900);

    /// <summary>The month of an English name, which may be cut to three letters or more, from 1; or 0.</summary>
    public static int MonthNamed(ReadOnlySpan<byte> word) => word.IsEmpty ? 0 : FindWord(Months, word) + 1;

    private static Field ReadDigits(ReadOnlySpan<byte> text, ref int at, int maxDigits = 9)
    {
        int value = 0;
        int digits = 0;
        for (; at < text.Length && digits < maxDigits && char.IsAsciiDigit((char)text[at]); digits++)
            value = (10 * value) + text[at++] - '0';
        return new(value, digits);
    }

    private static bool TrySkip(ReadOnlySpan<byte> text, ref int at, char wanted)
    {
        bool found = at < text.Length && text[at] == wanted;
        at += found ? 1 : 0;
        return found;
    }

    /// <summary>The index of a word that is written whole, or cut to three letters or more; or -1.</summary>
    private static int FindWord(string[] words, ReadOnlySpan<byte> word)
    {
        for (int i = 0; i < words.Length; i++)
        {
            int length = words[i].Length;
            if (words[i][0] == Characters.ToLower(word[0]) && word.Length <= length && word.Length >= Math.Min(3, length)
                && Ascii.EqualsIgnoreCase(word, words[i].AsSpan(0, word.Length)))
            {
                return i;
            }
        }

        return -1;
    }

    private static bool IsUtc(ReadOnlySpan<byte> word) =>
        word is [(byte)'Z' or (byte)'z'] || Ascii.EqualsIgnoreCase(word, "utc"u8) || Ascii.EqualsIgnoreCase(word, "gmt"u8);

    private static bool IsAmOrPm(ReadOnlySpan<byte> word) =>
        word.Length == 2 && Characters.ToLower(word[0]) is 'a' or 'p' && Characters.ToLower(word[1]) == 'm';

    private static bool StartsWithFraction(ReadOnlySpan<byte> text) =>
        text is [(byte)'.' or (byte)',', ..] && Characters.StartsWithDigit(text[1..]);

    /// <summary>Arranges "Jan 2024", "2024 Jan 31" and "31 Jan 24". The year has no digits if the fields make no date.</summary>
    private readonly (Field Year, int Month, int Day) ArrangeAroundNamedMonth(DateOrder? order)
    {
        bool yearFirst = first.Digits == 4;
        return fieldCount switch
        {
            1 when yearFirst => (first, namedMonth, 1),
            2 when yearFirst || (order == DateOrder.Ymd && second.Digits < 4) => (first, namedMonth, second.Value),
            2 => (second, namedMonth, first.Value),
            _ => default,
        };
    }

    /// <summary>Arranges "2024-01", "01/2024" and three numbers. The year has no digits if the fields make no date.</summary>
    private readonly (Field Year, int Month, int Day) ArrangeNumbers(DateOrder? order)
    {
        bool yearFirst = first.Digits == 4;
        bool mayBeMonth = (char)separator is '-' or '/';
        return fieldCount switch
        {
            2 when mayBeMonth && yearFirst => (first, second.Value, 1),
            2 when mayBeMonth && second.Digits == 4 => (second, first.Value, 1),
            3 when yearFirst || order == DateOrder.Ymd => (first, second.Value, third.Value),
            3 when order == DateOrder.Mdy => (third, first.Value, second.Value),
            3 when order == DateOrder.Dmy || !NeedsOrder => (third, second.Value, first.Value),
            _ => default,
        };
    }

    private bool TakeSeparator(ReadOnlySpan<byte> text, ref int at)
    {
        if (at == 0 || (char)text[at] is not (' ' or '-' or '/' or '.' or ',' or '_'))
            return false;
        if (separator == 0 && fieldCount == 1)
            separator = text[at];
        at++;
        return true;
    }

    private bool TakeNumber(ReadOnlySpan<byte> text, ref int at)
    {
        Field number = ReadDigits(text, ref at);
        if (TrySkip(text, ref at, ':'))
            return TakeTimeWithColons(text, ref at, number);

        // ISO 8601's basic form, 20240131T101500, has no separators in its date or in its time.
        if (number.Digits == 8 && fieldCount == 0 && text[at..] is [(byte)'T' or (byte)' ', ..])
        {
            first = new(number.Value / 10_000, Digits: 4);
            second = new(number.Value / 100 % 100, Digits: 2);
            third = new(number.Value % 100, Digits: 2);
            fieldCount = 3;
            return true;
        }

        if (number.Digits == 6 && fieldCount == 3)
            return TakeTime(text, ref at, number.Value / 10_000, number.Value / 100 % 100, number.Value % 100);

        if (fieldCount == 0)
            first = number;
        else if (fieldCount == 1)
            second = number;
        else
            third = number;
        fieldCount++;
        return fieldCount <= 3 && number.Digits <= 4;
    }

    /// <summary>Takes the rest of a time whose first number and colon have been read.</summary>
    private bool TakeTimeWithColons(ReadOnlySpan<byte> text, ref int at, Field leading)
    {
        Field middle = ReadDigits(text, ref at);
        if (middle.Digits != 2)
            return false;

        // A stopwatch's 05:30.5 has minutes and seconds, and no hours.
        if (fieldCount == 0 && StartsWithFraction(text[at..]))
            return leading.Digits <= 4 && TakeTime(text, ref at, leading.Value / 60, leading.Value % 60, middle.Value);
        Field seconds = TrySkip(text, ref at, ':') ? ReadDigits(text, ref at) : new(0, Digits: 2);
        return seconds.Digits == 2 && leading.Digits <= 6 && TakeTime(text, ref at, leading.Value, middle.Value, seconds.Value);
    }

    /// <summary>Sets the time, and takes any fraction of a second that follows it.</summary>
    private bool TakeTime(ReadOnlySpan<byte> text, ref int at, int hours, int minutes, int seconds)
    {
        if (hasTime || minutes > 59 || seconds > 60)
            return false;
        hasTime = true;
        time += ((hours * 3600.0) + (minutes * 60) + seconds) * 1000;
        if (TrySkip(text, ref at, '.') || TrySkip(text, ref at, ','))
        {
            Field fraction = ReadDigits(text, ref at);
            time += fraction.Value * 1000.0 / Math.Pow(10, fraction.Digits);
        }

        return true;
    }

    private bool TakeUtcOffset(ReadOnlySpan<byte> text, ref int at)
    {
        int sign = text[at] == '-' ? -1 : 1;
        at++;
        Field hours = ReadDigits(text, ref at, maxDigits: 2);
        TrySkip(text, ref at, ':');
        Field minutes = ReadDigits(text, ref at, maxDigits: 2);
        hasOffset = true;
        utcOffset = sign * ((hours.Value * 60) + minutes.Value) * MillisecondsPerMinute;
        return hours.Digits > 0 && hours.Value < 24 && minutes.Value < 60;
    }

    private bool TakeWord(ReadOnlySpan<byte> text, ref int at)
    {
        int start = at;
        while (at < text.Length && char.IsAsciiLetter((char)text[at]))
            at++;
        ReadOnlySpan<byte> word = text[start..at];
        if (word is [(byte)'T'])
            return true;
        if (hasTime && IsUtc(word))
        {
            hasOffset = true;
            return true;
        }

        if (hasTime && IsAmOrPm(word))
            return TryConvertTo24Hours(afternoon: Characters.ToLower(word[0]) == 'p');
        if (namedMonth == 0 && word is [(byte)'Q' or (byte)'q'])
            return TakeQuarter(text, ref at);
        bool followsYear = fieldCount == 1 && first.Digits == 4 && namedMonth == 0 && !hasTime;
        if (followsYear && word is [(byte)'M' or (byte)'m'])
            return TakeNumberedMonth(text, ref at);
        if (followsYear && word is [(byte)'W'])
            return TakeWeek(text, ref at);
        if (fieldCount == 1 && !hasTime && (word.SequenceEqual("days"u8) || word.SequenceEqual("day"u8)))
            return TakeDays();
        if (namedMonth == 0 && FindWord(Months, word) is >= 0 and int month)
        {
            namedMonth = month + 1;
            return true;
        }

        return FindWord(IgnoredWords, word) >= 0;
    }

    /// <summary>Turns a time on the 12-hour clock into one on the 24-hour clock.</summary>
    private bool TryConvertTo24Hours(bool afternoon)
    {
        const double HalfDay = 12 * MillisecondsPerHour;
        if (time >= HalfDay + MillisecondsPerHour)
            return false;
        time = (time % HalfDay) + (afternoon ? HalfDay : 0);
        return true;
    }

    /// <summary>A quarter stands for its first month.</summary>
    private bool TakeQuarter(ReadOnlySpan<byte> text, ref int at)
    {
        int quarter = ReadDigits(text, ref at, maxDigits: 1).Value;
        namedMonth = (3 * quarter) - 2;
        return quarter is >= 1 and <= 4;
    }

    /// <summary>Statistical offices write January 2019 as 2019M01.</summary>
    private bool TakeNumberedMonth(ReadOnlySpan<byte> text, ref int at)
    {
        namedMonth = ReadDigits(text, ref at, maxDigits: 2).Value;
        return namedMonth is >= 1 and <= 12 && at == text.Length;
    }

    /// <summary>A week of ISO 8601, such as 2019-W05, stands for its Monday.</summary>
    private bool TakeWeek(ReadOnlySpan<byte> text, ref int at)
    {
        int week = ReadDigits(text, ref at, maxDigits: 2).Value;
        if (week is < 1 or > 53 || first.Value is < MinYear or > MaxYear || at < text.Length)
            return false;
        DateTime monday = ISOWeek.ToDateTime(first.Value, week, DayOfWeek.Monday);
        first = new(monday.Year, Digits: 4);
        second = new(monday.Month, Digits: 2);
        third = new(monday.Day, Digits: 2);
        fieldCount = 3;
        return true;
    }

    /// <summary>pandas writes a duration as "2 days 05:30:00". Its number of days is no field of a date.</summary>
    private bool TakeDays()
    {
        time = first.Value * MillisecondsPerDay;
        fieldCount = 0;
        return true;
    }

    /// <summary>A number, and how many digits it was written with.</summary>
    private readonly record struct Field(int Value, int Digits);
}
