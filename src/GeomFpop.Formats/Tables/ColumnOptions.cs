using System.Globalization;
using System.IO.Enumeration;
using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Tables;

/// <summary>Finds the columns that options such as <c>--position</c> and <c>--values</c> name.</summary>
internal static class ColumnOptions
{
    /// <summary>A program joins names with this in place of a comma. It is in no name, so they are taken as they are.</summary>
    public const char ExactSeparator = '\0';

    private const int MaxNamesShown = 30;

    /// <summary>The column that an option names: exactly, in any spelling, or by its number.</summary>
    public static int Resolve(ReadContext context, TableHead head, string option, string typed)
    {
        int column = Find(head, typed);
        return column >= 0 ? column : throw NoSuchColumn(context, head, option, typed);
    }

    /// <summary>The columns that an option lists. One that only a glob matches is not required.</summary>
    public static List<ValueCandidate> ResolveList(ReadContext context, TableHead head, string option, string list)
    {
        OrderedDictionary<int, ValueCandidate> found = [];
        foreach (string typed in Items(head, list))
        {
            int named = Find(head, typed);
            if (named >= 0)
            {
                found[named] = new(named, IsRequired: true);
                continue;
            }

            bool matched = false;
            for (int column = 0; column < head.Width; column++)
            {
                if (!FileSystemName.MatchesSimpleExpression(typed, head.Names[column]))
                    continue;
                matched = true;
                found.TryAdd(column, new(column, IsRequired: false));
            }

            if (!matched)
                throw NoSuchColumn(context, head, option, typed);
        }

        return [.. found.Values];
    }

    /// <summary>Whether a list names a column by its name or its number. Globs do not count.</summary>
    public static bool Names(TableHead head, string list, int column) =>
        Items(head, list).Any(typed => Find(head, typed) == column);

    /// <summary>A column's own name may hold commas.</summary>
    private static string[] Items(TableHead head, string list) => list.Contains(ExactSeparator) || head.Names.Contains(list)
        ? list.Split(ExactSeparator)
        : list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static int Find(TableHead head, string typed)
    {
        int column = Array.IndexOf(head.Names, typed);
        string normalised = ColumnNames.Normalise(typed);
        if (column < 0 && normalised.Length > 0)
            column = Array.FindIndex(head.Names, name => ColumnNames.Normalise(name) == normalised);
        if (column < 0 && normalised.Length > 0)
            column = head.Find(normalised);
        if (column >= 0)
            return column;
        bool isNumber = int.TryParse(typed, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber && number <= head.Width ? number - 1 : -1;
    }

    private static InputException NoSuchColumn(ReadContext context, TableHead head, string option, string typed)
    {
        string advice = head.HasNames
            ? $"The columns are: {UserText.List(head.Names, MaxNamesShown)}."
            : $"The columns have no names: give a number from 1 to {head.Width}.";
        return context.Error($"{option} names {UserText.Quote(typed)}, but there is no such column. {advice}");
    }
}
