using System.Text;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>
/// Takes the unit off cells like <c>12.3 ms</c>, as Grafana exports them, where nothing else could be the values.
/// </summary>
internal static class UnitSuffixes
{
    /// <summary>
    /// The column without its first cell's unit, or null. A cell in another unit keeps it, and so is an error and no misread.
    /// </summary>
    public static DerivedColumn? Remove(ReadContext context, TableHead head, int column)
    {
        if (head.FirstRows[0][column] is CellContent.Number or CellContent.Date)
            return null;
        string[] texts = head.Cells(column).Texts;
        if (texts.Length == 0 || !Array.TrueForAll(texts, HasUnit) || !IsWanted(context, head, column))
            return null;
        string unit = UnitOf(texts[0]);
        context.Note($"the cells of {UserText.Quote(head.Names[column])} were read without their unit, {UserText.Quote(unit)}.");
        return DerivedColumn.Respelling(head, column, text => UnitOf(text) == unit ? text[..^unit.Length] : text);
    }

    /// <summary>Names such as 2A or 5th are no amounts: a unit follows a space, or is a symbol.</summary>
    private static bool HasUnit(string text) =>
        FormattedNumber.IsDecorated(Encoding.UTF8.GetBytes(text)) && text is [(>= '0' and <= '9') or '-', ..]
        && UnitOf(text) is [' ', _, ..] or ['%' or '°', ..];

    private static string UnitOf(string text) => text[(text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)..];

    private static bool IsWanted(ReadContext context, TableHead head, int column)
    {
        if (context.Options.Values is { } values)
            return ColumnOptions.Names(head, values, column);
        return !Enumerable.Range(0, head.Width)
            .Any(other => head.Cells(other).AreNumbers && !ColumnNames.IsRole(head.Keys[other]) && !head.HoldsRowNames(other));
    }
}
