using System.Text;
using System.Text.RegularExpressions;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>How a table is read when its series run across the columns.</summary>
/// <param name="Labels">The columns whose cells name a row's series.</param>
/// <param name="Values">The columns of values. It is empty if the table has no header: then they are all the later ones.</param>
/// <param name="Positions">The position of each of those columns as text, or null if their headers give none.</param>
/// <param name="Year">A column of years, if the positions are its months; or -1.</param>
internal sealed partial record AcrossColumns(int[] Labels, int[] Values, string[]? Positions, int Year = -1)
{
    /// <summary>Fewer headers than this may be years or dates by chance.</summary>
    private const int MinTimes = 4;

    /// <summary>Whether a row that looks like data is a header of times, or under <c>--transpose</c> of any positions.</summary>
    public static bool IsHeader(ReadContext context, PreviewRow row, PreviewRow next) =>
        !context.Options.AsVersion1 && HoldsPositions(context, row) && !HoldsPositions(context, next);

    /// <summary>The layout, if <c>--transpose</c> or the header says that the series run across; or null.</summary>
    public static AcrossColumns? Find(ReadContext context, TableHead head)
    {
        ReadOptions options = context.Options;
        if (options.AsVersion1 || (head.Width < MinTimes && !options.Transpose))
            return null;
        bool optionsSayDown = options is not { Header: null, Values: null, Position: null, Separately: false, Join: false };
        if (!options.Transpose && (optionsSayDown || !head.HasNames || head.Find(ColumnNames.Chromosome) >= 0))
            return null;

        int year = head.Find("year");
        int[] months = Where(head, column => DateParts.MonthNamed(Encoding.UTF8.GetBytes(head.Names[column])) > 0);
        if (year >= 0 && months.Length == 12)
        {
            if (options.Transpose)
                return new(FindLabels(context, head, [year, .. months]), months, Array.ConvertAll(months, head.NameOf)!, year);
            context.Warn("it has a column for each month, and each was read as a value. To read them as one monthly series, "
                + "give --transpose.");
            return null;
        }

        int[] times = Where(head, column => TimeIn(head.Names[column]) is not null);
        bool hasTimes = times.Length >= MinTimes && (2 * times.Length > head.Width || times.Length >= 2 * MinTimes);
        if (options.Transpose)
            return Transposed(context, head, hasTimes ? times : null);
        if (!hasTimes || Enumerable.Range(0, head.Width).Except(times).Any(column => MayBePosition(head, column)))
            return null;
        context.Note("the header holds times, so each row was read as a series. If each column is one, give --header yes.");
        return Transposed(context, head, times);
    }

    private static AcrossColumns Transposed(ReadContext context, TableHead head, int[]? times)
    {
        int[] numbered = Where(head, column => CellContents.IsNumber(Encoding.UTF8.GetBytes(head.Names[column])));
        int[] values = times ?? numbered;
        if (context.Options.Values is { } typed)
            values = [.. ColumnOptions.ResolveList(context, head, "--values", typed).Select(listed => listed.Column)];
        else if (values.Length < 2)
            values = Where(head, column => MayHoldValues(context, head, column));
        if (values.Length == 0)
            throw context.Error("--transpose found no column of numbers. Check --delimiter, or name the columns with --values.");

        string[] positions = Array.ConvertAll(values, column => TimeIn(head.Names[column]) ?? head.Names[column]);
        bool hasPositions = context.Options.Position != ReadOptions.None && values.All((times ?? numbered).Contains);
        bool takesWholeRows = !head.HasNames && context.Options.Values is null;
        return new(FindLabels(context, head, values), takesWholeRows ? [] : values, hasPositions ? positions : null);
    }

    private static bool MayHoldValues(ReadContext context, TableHead head, int column) =>
        head.Cells(column) is { AreNumbers: true } or { Count: 0 } && !head.HoldsRowNames(column)
        && !ColumnNames.IsRole(head.Keys[column])
        && !(context.Options.Sample is { } sample && ColumnOptions.Names(head, sample, column));

    /// <summary>The first column that tells the first rows apart or, if none does, all the columns of text together.</summary>
    private static int[] FindLabels(ReadContext context, TableHead head, int[] values)
    {
        if (context.Options.Sample is { } typed)
            return typed == ReadOptions.None ? [] : [ColumnOptions.Resolve(context, head, "--sample", typed)];
        int[] others = [.. Enumerable.Range(0, values.Min()).Except(values)];
        int[] texts = Array.FindAll(others, column => head.Cells(column).AreMostly(CellContent.Text));
        int unique = (texts.Length > 0 ? texts : others)
            .FirstOrDefault(column => head.Cells(column).Texts.Distinct().Count() == head.FirstRows.Count, -1);
        return unique >= 0 ? [unique] : texts;
    }

    private static bool MayBePosition(TableHead head, int column) =>
        ColumnNames.Position.Contains(head.Keys[column]) || ColumnNames.SuggestsTime(head.Names[column])
        || head.Cells(column).AreMostly(CellContent.Date);

    private static bool HoldsPositions(ReadContext context, PreviewRow row)
    {
        if (row.Width < MinTimes)
            return false;
        int[] columns = [.. Enumerable.Range(0, row.Width)];
        int dates = columns.Count(column => row[column] == CellContent.Date);
        double[] numbers =
        [
            .. columns.Where(column => context.Options.Transpose || TimeIn(row.Text(column)) is not null)
                .Select(row.Integer).Where(double.IsFinite),
        ];
        double[] steps = [.. numbers.Zip(numbers.Skip(1), (first, second) => second - first)];
        bool goOneWay = Array.TrueForAll(steps, step => step > 0) || Array.TrueForAll(steps, step => step < 0);
        bool isOrderly = goOneWay && (steps.Distinct().Count() == 1 || numbers.Length >= 2 * MinTimes);
        int positions = Math.Max(dates, isOrderly ? numbers.Length : 0);
        return positions >= MinTimes && 2 * positions > row.Width;
    }

    /// <summary>The year or the date in a header, or null. R writes X2000, and the World Bank "2000 [YR2000]".</summary>
    private static string? TimeIn(string name)
    {
        if (name.AsSpan().CountAny("0123456789") < 2)
            return null;
        if (YearHeader().Match(name) is { Success: true } year)
            return year.Groups["year"].Value;
        string text = name.TrimStart('X');
        bool isTime = DateSpellings.MonthWithShortYear(text) is not null
            || CellContents.Of(Encoding.UTF8.GetBytes(text)) == CellContent.Date;
        return isTime ? text : null;
    }

    private static int[] Where(TableHead head, Func<int, bool> suits) => [.. Enumerable.Range(0, head.Width).Where(suits)];

    [GeneratedRegex(@"^([XY]|YR)?(?<year>1[5-9][0-9]{2}|2[01][0-9]{2})( \[YR[0-9]{4}\])?$")]
    private static partial Regex YearHeader();
}
