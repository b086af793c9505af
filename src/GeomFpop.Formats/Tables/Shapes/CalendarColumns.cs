using System.Globalization;
using System.Text;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>Joins a date that is spread over columns, such as year, month and day, or date and hour.</summary>
internal static class CalendarColumns
{
    private static readonly Part Year = new(["year", "yr", "yyyy", "jahr", "année", "annee", "año", "ano"], 1000, 2999);
    private static readonly Part ShortYear = new(["yy"], 0, 2999);
    private static readonly Part Month = new(["month", "mon", "mo", "mm", "monat", "mois", "mes"], 1, 12);
    private static readonly Part Quarter = new(["quarter", "qtr"], 1, 4);
    private static readonly Part Week = new(["week", "wk"], 1, 53);
    private static readonly Part DayOfYear = new(["doy", "dayofyear", "yday", "day"], 1, 366);
    private static readonly Part Day = new(["day", "dy", "dd", "da", "tag", "jour", "día", "dia"], 1, 31);
    private static readonly Part Hour = new(["hour", "hr", "hh"], 0, 24);
    private static readonly Part Minute = new(["minute", "mn", "mm"], 0, 59);
    private static readonly Part Second = new(["second", "sec", "ss"], 0, 60);

    /// <summary>The column of joined dates, or null if the table has no such parts.</summary>
    public static DerivedColumn? Join(TableHead head)
    {
        List<int> sources = [];
        int dates = head.Find("date");
        bool hasDates = dates >= 0 && head.Cells(dates).AreMostly(CellContent.Date);
        Func<string[], string> spellDate;
        if (hasDates && !head.Cells(dates).Texts[0].Contains(':', StringComparison.Ordinal))
        {
            // With one row for each day, "hour" is more likely a number of hours.
            if (!head.Cells(dates).MostlyRepeat)
                return null;
            sources.Add(dates);
            spellDate = cells => cells[0];
        }
        else if (HasWholeTimes(head) || !(Take(Year) || Take(ShortYear)))
        {
            return null;
        }
        else if (Take(Month))
        {
            spellDate = Take(Day) ? cells => $"{cells[0]}-{MonthNumber(cells[1])}-{cells[2]}" : SpellMonth;
        }
        else if (Take(Quarter))
        {
            spellDate = cells => $"{cells[0]} Q{cells[1].TrimStart('Q')}";
        }
        else if (Take(Week))
        {
            spellDate = cells => $"{cells[0]}-W{cells[1]}";
        }
        else if (Take(DayOfYear))
        {
            spellDate = SpellDayOfYear;
        }
        else
        {
            return null;
        }

        int dateParts = sources.Count;
        if (Take(Hour) && Take(Minute))
            Take(Second);
        if (sources.Count == 1)
            return null;
        return new("date", [.. sources]) { Spell = cells => Spell(cells, dateParts, spellDate) };

        bool Take(Part part)
        {
            int column = Enumerable.Range(0, head.Width).Except(sources)
                .FirstOrDefault(column => part.Keys.Contains(head.Keys[column]) && Holds(part, head.Cells(column)), -1);
            if (column >= 0)
                sources.Add(column);
            return column >= 0;
        }
    }

    /// <summary>Whether a column only repeats a part of the position's date, as the month beside a timestamp does.</summary>
    public static bool IsPartOfDate(TableHead head, int column) => Array.Exists(
        [Month, Quarter, Week, DayOfYear, Day, Hour],
        part => part.Keys[0] == head.Keys[column] && Holds(part, head.Cells(column)) && Advances(head.Cells(column)));

    private static bool Advances(FirstCells cells) =>
        cells.CountSteps([]) is var steps && Math.Min(steps.Rises, steps.Falls) <= 1 + (cells.Count / 4);

    private static bool HasWholeTimes(TableHead head) => Enumerable.Range(0, head.Width).Any(column =>
        head.FirstRows[0][column] == CellContent.Date && head.FirstRows[0].Text(column).AsSpan().ContainsAny("-/"));

    private static bool Holds(Part part, FirstCells cells) => cells.AreWholeWithin(part.Least, part.Most)
        || (part == Month && cells.Count > 0 && Array.TrueForAll(cells.Texts, text => MonthNumber(text) != text))
        || (part == Quarter && cells.Count > 0 && Array.TrueForAll(cells.Texts, text => text is ['Q', >= '1' and <= '4']));

    private static string Spell(string[] cells, int dateParts, Func<string[], string> spellDate)
    {
        if (Array.Exists(cells, cell => MissingValue.Is(Encoding.UTF8.GetBytes(cell))))
            return "";

        // pandas writes 2019.0 once a column has had a missing cell.
        cells = Array.ConvertAll(cells, cell => cell.EndsWith(".0", StringComparison.Ordinal) ? cell[..^2] : cell);
        if (cells[0].Length <= 2 && int.TryParse(cells[0], out int shortYear))
            cells[0] = $"{DateParts.FullYear(shortYear)}";
        if (cells.Length == dateParts)
            return spellDate(cells);
        IEnumerable<string> time = cells[dateParts..].Concat(["0", "0"]).Take(3).Select(cell => cell.PadLeft(2, '0'));
        return $"{spellDate(cells)} {string.Join(':', time)}";
    }

    private static string SpellMonth(string[] cells) => $"{cells[0]}-{MonthNumber(cells[1])}";

    private static string SpellDayOfYear(string[] cells)
    {
        return DateOnly.TryParseExact(cells[0], "yyyy", out DateOnly newYear) && newYear.Year <= Year.Most
            && int.TryParse(cells[1], out int day) && day is >= 1 and <= 366
            ? newYear.AddDays(day - 1).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : $"day {cells[1]} of {cells[0]}";
    }

    private static string MonthNumber(string text) =>
        DateParts.MonthNamed(Encoding.UTF8.GetBytes(text)) is > 0 and int month ? $"{month}" : text;

    /// <summary>One part of a date: the keys of its headers, and the range of its cells.</summary>
    private sealed record Part(string[] Keys, int Least, int Most);
}
