using System.Text;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>Respells dates that no single cell shows to be dates: it takes the header or the other cells to tell.</summary>
internal static class DateSpellings
{
    /// <summary>The column with its dates respelled, or null if it holds none of these kinds.</summary>
    public static DerivedColumn? Respell(ReadContext context, TableHead head, int column)
    {
        CellContent top = head.FirstRows[0][column];
        Func<string, string>? spell = null;
        if (top == CellContent.Text && AreMonthsWithShortYears(head.Cells(column)))
        {
            spell = text => MonthWithShortYear(text) ?? text;
        }
        else if (head.FirstRows[0].Text(column) is [_, _, _, _, '-' or '/', _, _] && AreFiscalYears(head.Cells(column)))
        {
            spell = text => IsFiscalYear(text) ? text[..4] : text;
        }
        else if (top == CellContent.Number && ColumnNames.SuggestsTime(head.Names[column]))
        {
            if (AreMonthsAfterPoints(head.Cells(column)))
                spell = text => MonthAfterPoint(text, HasPaddedMonths(head.Cells(column))) ?? text;
            else if (AreDatesWithoutSeparators(head.Cells(column), context.Options.DateOrder))
                spell = WithSeparators;
        }

        return spell is null ? null : DerivedColumn.Respelling(head, column, spell);
    }

    /// <summary>Spells "Jan-19" or "19-Jan" as "Jan 2019". It gives null for any other text.</summary>
    public static string? MonthWithShortYear(string text)
    {
        if (text.Split('-', ' ', '/') is not [string first, string second])
            return null;
        (string month, string year) = IsDigits(first) ? (second, first) : (first, second);
        if (year.Length != 2 || !IsDigits(year) || DateParts.MonthNamed(Encoding.UTF8.GetBytes(month)) == 0)
            return null;
        return $"{month} {DateParts.FullYear(int.Parse(year, provider: null))}";
    }

    /// <summary>Jan-19 might be the 19th of January. But days would stay in a month, and it is years that stay here.</summary>
    private static bool AreMonthsWithShortYears(FirstCells cells)
    {
        string?[] months = Array.ConvertAll(cells.Texts, MonthWithShortYear);
        if (months.Length < 2 || Array.IndexOf(months, null) >= 0)
            return false;
        return months.DistinctBy(month => month![..3]).Count() >= months.DistinctBy(month => month![^4..]).Count()
            && months.Distinct().Count() > 1;
    }

    /// <summary>2011-12 alone is a month. A column in which every cell ends in its next year holds years.</summary>
    private static bool AreFiscalYears(FirstCells cells) =>
        cells.Texts.Distinct().Count() > 1 && Array.TrueForAll(cells.Texts, IsFiscalYear);

    private static bool IsFiscalYear(string text) => text.Length == 7 && IsDigits(text[..4]) && IsDigits(text[5..])
        && (int.Parse(text[..4], provider: null) + 1) % 100 == int.Parse(text[5..], provider: null);

    /// <summary>2019.10 is a month only if most rows advance by one, and some month is past what a tenth could be.</summary>
    private static bool AreMonthsAfterPoints(FirstCells cells)
    {
        bool isPadded = HasPaddedMonths(cells);
        string?[] months = Array.ConvertAll(cells.Texts, text => MonthAfterPoint(text, isPadded));
        if (Array.IndexOf(months, null) >= 0)
            return false;
        int[] counts = Array.ConvertAll(
            months, month => (12 * int.Parse(month![..4], provider: null)) + int.Parse(month[5..], provider: null));
        int advances = counts.Zip(counts.Skip(1)).Count(pair => Math.Abs(pair.Second - pair.First) == 1);
        return 2 * advances > counts.Length && Array.Exists(months, month => month![5..] is "11" or "12");
    }

    private static bool HasPaddedMonths(FirstCells cells) => Array.Exists(cells.Texts, text => text is [_, _, _, _, '.', '0', _]);

    /// <summary>Where January is 2019.01, a spreadsheet writes October as 2019.1.</summary>
    private static string? MonthAfterPoint(string text, bool isPadded)
    {
        if (text.Split('.') is not [{ Length: 4 } year, { Length: 1 or 2 } month] || !IsDigits(year) || !IsDigits(month))
            return null;
        int number = int.Parse(isPadded ? month.PadRight(2, '0') : month, provider: null);
        return number is >= 1 and <= 12 ? $"{year}-{number}" : null;
    }

    /// <summary>
    /// In 31012024 the year is plain to see. In 310124 it is not, so that takes <c>--date-order</c>. A date that starts with its
    /// year stays a number, since numbers like that are in order already.
    /// </summary>
    private static bool AreDatesWithoutSeparators(FirstCells cells, DateOrder? order) => Array.TrueForAll(cells.Texts, text =>
    {
        bool endsWithYear = text is [_, _, _, .., '1', '9', _, _] or [_, _, _, .., '2', '0', _, _];
        bool mayBeDate = text.Length is 7 or 8 ? endsWithYear : text.Length is 5 or 6 && order is DateOrder.Dmy or DateOrder.Mdy;
        return mayBeDate && CellContents.Of(Encoding.UTF8.GetBytes(WithSeparators(text))) == CellContent.Date;
    });

    /// <summary>A spreadsheet drops the zero before the first nine days.</summary>
    private static string WithSeparators(string text)
    {
        if (!IsDigits(text) || text.Length is < 5 or > 8)
            return text;
        string digits = text.Length % 2 == 0 ? text : "0" + text;
        return $"{digits[..2]}/{digits[2..4]}/{digits[4..]}";
    }

    private static bool IsDigits(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExceptInRange('0', '9');
}
