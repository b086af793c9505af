using System.Text;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Text;

/// <summary>A date, a time or both, taken apart but not yet read in any order. The machine's locale plays no part.</summary>
internal struct SpelledDate
{
    private const double Day = 86_400_000;

    private static readonly string[] Months =
    [
        "january", "february", "march", "april", "may", "june",
        "july", "august", "september", "october", "november", "december",
    ];

    private static readonly string[] Fillers =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "t", "st", "nd", "rd", "th", "of", "at"];

    private (int Value, int Digits) first, second, third;
    private int fields, month;
    private double time, offset;
    private bool hasTime;
    private byte separator;

    public readonly Coordinates Kind => fields == 0 ? Coordinates.Time : hasTime ? Coordinates.DateTime : Coordinates.Date;

    /// <summary>Whether the meaning hangs on the order of the fields, as that of 03/04/2024 does.</summary>
    public readonly bool NeedsOrder => fields == 3 && first.Digits <= 2 && (first.Value != second.Value || MayStartWithYear);

    /// <summary>Whether the fields have points between them, which they do only where the day comes first.</summary>
    public readonly bool IsDotted => separator == '.';

    /// <summary>Whether it may be like 24-01-31. With other separators, a short year is taken to come last.</summary>
    public readonly bool MayStartWithYear => third.Digits <= 2 && first.Digits == 2 && separator == '-';

    public readonly bool IsMidnight => time == offset;

    /// <summary>Whether some order of the fields makes it a date.</summary>
    public readonly bool IsPossible =>
        TryRead(DateOrder.Dmy, out _) || TryRead(DateOrder.Mdy, out _) || (MayStartWithYear && TryRead(DateOrder.Ymd, out _));

    public static bool TrySplit(ReadOnlySpan<byte> text, out SpelledDate date)
    {
        date = default;
        if (text.Length is < 4 or > 64)
            return false;
        for (int at = 0; at < text.Length;)
        {
            byte b = text[at];
            if (char.IsAsciiDigit((char)b))
            {
                if (!date.TakeNumber(text, ref at))
                    return false;
            }
            else if (char.IsAsciiLetter((char)b))
            {
                if (!date.TakeWord(text, ref at))
                    return false;
            }
            else if (date.hasTime && b is (byte)'+' or (byte)'-')
            {
                if (!date.TakeOffset(text, ref at))
                    return false;
            }
            else if (at > 0 && b is (byte)' ' or (byte)'-' or (byte)'/' or (byte)'.' or (byte)',' or (byte)'_')
            {
                date.separator = date.separator == 0 && date.fields == 1 ? b : date.separator;
                at++;
            }
            else
            {
                return false;
            }
        }

        return date.fields > 0 || (date.hasTime && date.month == 0);
    }

    /// <summary>Gives milliseconds since 1970, or since midnight for a time alone.</summary>
    /// <param name="order">Null if it is not known: then a date that needs one is refused.</param>
    /// <param name="milliseconds">The moment, in UTC if it came with an offset.</param>
    public readonly bool TryRead(DateOrder? order, out double milliseconds)
    {
        milliseconds = time - offset;
        if (fields == 0)
            return milliseconds >= 0;
        bool yearFirst = first.Digits == 4;
        ((int Value, int Digits) year, int m, int d) = (fields, month) switch
        {
            (1, > 0) when yearFirst => (first, month, 1),
            (2, > 0) => yearFirst || (order == DateOrder.Ymd && second.Digits < 4)
                ? (first, month, second.Value)
                : (second, month, first.Value),
            (2, 0) when separator is (byte)'-' or (byte)'/' && (yearFirst || second.Digits == 4) =>
                yearFirst ? (first, second.Value, 1) : (second, first.Value, 1),
            (3, 0) when yearFirst || order == DateOrder.Ymd => (first, second.Value, third.Value),
            (3, 0) when order == DateOrder.Mdy => (third, first.Value, second.Value),
            (3, 0) when order == DateOrder.Dmy || !NeedsOrder => (third, second.Value, first.Value),
            _ => default,
        };

        // Two-digit years turn at 1969, as they do in POSIX.
        int y = year.Digits == 2 ? year.Value + (year.Value < 69 ? 2000 : 1900) : year.Value;
        if (year.Digits is not (2 or 4) || y is < 2 or > 9998 || m is < 1 or > 12 || d < 1 || d > DateTime.DaysInMonth(y, m)
            || time > Day + 1000)
            return false;
        milliseconds += (new DateOnly(y, m, d).DayNumber - 719_162) * Day;
        return true;
    }

    private static (int Value, int Digits) Number(ReadOnlySpan<byte> text, ref int at, int most = 9)
    {
        int value = 0, digits = 0;
        for (; at < text.Length && digits < most && char.IsAsciiDigit((char)text[at]); digits++)
            value = (10 * value) + text[at++] - '0';
        return (value, digits);
    }

    private static bool Skip(ReadOnlySpan<byte> text, ref int at, char wanted)
    {
        bool found = at < text.Length && text[at] == wanted;
        at += found ? 1 : 0;
        return found;
    }

    /// <summary>Finds a word, whole or cut to three letters or more.</summary>
    private static int Find(string[] words, ReadOnlySpan<byte> word)
    {
        for (int i = 0; i < words.Length; i++)
        {
            int length = words[i].Length;
            if (words[i][0] == (word[0] | 0x20) && word.Length <= length && word.Length >= Math.Min(3, length)
                && Ascii.EqualsIgnoreCase(word, words[i].AsSpan(0, word.Length)))
            {
                return i;
            }
        }

        return -1;
    }

    private bool TakeNumber(ReadOnlySpan<byte> text, ref int at)
    {
        (int Value, int Digits) number = Number(text, ref at);
        if (Skip(text, ref at, ':'))
        {
            (int minutes, int digits) = Number(text, ref at);

            // A stopwatch's 05:30.5 has minutes and seconds.
            if (fields == 0 && digits == 2 && text[at..] is [(byte)'.' or (byte)',', >= (byte)'0' and <= (byte)'9', ..])
                return number.Digits <= 4 && TakeTime(text, ref at, number.Value / 60, number.Value % 60, minutes);
            (int Value, int Digits) seconds = Skip(text, ref at, ':') ? Number(text, ref at) : (0, 2);
            return digits == 2 && seconds.Digits == 2 && number.Digits <= 6
                && TakeTime(text, ref at, number.Value, minutes, seconds.Value);
        }

        // ISO 8601's basic form: 20240131T101500.
        if (number.Digits == 8 && fields == 0 && text[at..] is [(byte)'T' or (byte)' ', ..])
        {
            (first, second, third, fields) =
                ((number.Value / 10_000, 4), (number.Value / 100 % 100, 2), (number.Value % 100, 2), 3);
            return true;
        }

        if (number.Digits == 6 && fields == 3)
            return TakeTime(text, ref at, number.Value / 10_000, number.Value / 100 % 100, number.Value % 100);
        (fields == 0 ? ref first : ref fields == 1 ? ref second : ref third) = number;
        return ++fields <= 3 && number.Digits <= 4;
    }

    private bool TakeTime(ReadOnlySpan<byte> text, ref int at, int hours, int minutes, int seconds)
    {
        if (hasTime || minutes > 59 || seconds > 60)
            return false;
        (hasTime, time) = (true, ((hours * 3600.0) + (minutes * 60) + seconds) * 1000);
        if (Skip(text, ref at, '.') || Skip(text, ref at, ','))
        {
            (int fraction, int digits) = Number(text, ref at);
            time += fraction * 1000.0 / Math.Pow(10, digits);
        }

        return true;
    }

    private bool TakeOffset(ReadOnlySpan<byte> text, ref int at)
    {
        int sign = text[at++] == '-' ? -1 : 1;
        (int hours, int digits) = Number(text, ref at, most: 2);
        Skip(text, ref at, ':');
        int minutes = Number(text, ref at, most: 2).Value;
        offset = sign * ((hours * 60) + minutes) * 60_000.0;
        return digits > 0 && hours < 24 && minutes < 60;
    }

    private bool TakeWord(ReadOnlySpan<byte> text, ref int at)
    {
        int start = at;
        while (at < text.Length && char.IsAsciiLetter((char)text[at]))
            at++;
        ReadOnlySpan<byte> word = text[start..at];
        if (word is [(byte)'T'])
            return true;
        if (hasTime && (word is [(byte)'Z' or (byte)'z'] || Ascii.EqualsIgnoreCase(word, "utc"u8)
            || Ascii.EqualsIgnoreCase(word, "gmt"u8)))
            return true;
        if (hasTime && word is [(byte)'a' or (byte)'A' or (byte)'p' or (byte)'P', (byte)'m' or (byte)'M'])
        {
            bool valid = time < 13 * Day / 24;
            time = (time % (Day / 2)) + ((word[0] | 0x20) == 'p' ? Day / 2 : 0);
            return valid;
        }

        if (month == 0 && word is [(byte)'Q' or (byte)'q']
            && Number(text, ref at, most: 1).Value is >= 1 and <= 4 and var quarter)
            month = (3 * quarter) - 2;
        else if (month == 0 && Find(Months, word) is >= 0 and var found)
            month = found + 1;
        else
            return Find(Fillers, word) >= 0;
        return true;
    }
}
