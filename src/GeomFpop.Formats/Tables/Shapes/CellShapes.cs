using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>Finds the columns of a plain table that must be joined, split or respelled before they can have a role.</summary>
internal static class CellShapes
{
    public static List<DerivedColumn> Find(ReadContext context, TableHead head, Delimiter? delimiter)
    {
        List<DerivedColumn> derived = [];
        if (context.Options.AsVersion1 || head.FirstRows.Count == 0)
            return derived;
        if (CalendarColumns.Join(head) is { } date)
            derived.Add(date);
        for (int column = 0; column < head.Width; column++)
        {
            if (derived.Exists(other => other.Sources.Contains(column)))
                continue;
            if ((DateSpellings.Respell(context, head, column) ?? UnitSuffixes.Remove(context, head, column)) is { } respelled)
                derived.Add(respelled);
            else
                derived.AddRange(LocusColumn.Split(head, column) ?? PairsOfCounts.Split(context, head, column, delimiter) ?? []);
        }

        return derived;
    }
}
