using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables.Shapes;

namespace GeomFpop.Formats.Tables;

/// <summary>Chooses which of a table's first rows is the header, and not a title or the first row of data.</summary>
internal sealed class HeaderChooser(ReadContext context, TablePreview preview)
{
    /// <summary>A single cell this long, with a space in it, is a title even if the line below it looks like a unit.</summary>
    private const int MinTitleBytes = 20;

    /// <summary>In a shorter table, the first row may be the only one with whole numbers by chance.</summary>
    private const int MinRowsToCompare = 6;

    private readonly List<PreviewRow> rows = preview.Rows;

    /// <summary>The header's index in the preview's rows, or -1 if no row looks like one.</summary>
    public int Choose()
    {
        if (preview.Body.Count == 0)
            return 0;
        int firstData = rows.FindIndex(row => preview.IsDataRow(row) && preview.IsFull(row) && row.CountRoleNames() == 0);
        if (firstData >= 0 && firstData + 1 < rows.Count && AcrossColumns.IsHeader(context, rows[firstData], rows[firstData + 1]))
            return firstData;
        int candidates = firstData < 0 ? rows.Count : firstData;
        int best = -1;
        for (int i = 0; i < candidates; i++)
        {
            if (MayBeHeader(rows[i]) && (best < 0 || IsBetterHeader(i, best)))
                best = i;
        }

        if (best >= 0)
            return best;
        return StartsWithHeaderOfNumbers() ? 0 : -1;
    }

    /// <summary>Whether a cell is like "mV", "[kg]" or "m/s".</summary>
    private static bool LooksLikeUnit(byte[] cell) =>
        cell.Length <= 3 || StartsWithBracket(cell) || cell.AsSpan().ContainsAny("/^%"u8);

    private static bool StartsWithBracket(byte[] cell) => cell is [(byte)'(' or (byte)'[', ..];

    private bool MayBeHeader(PreviewRow row)
    {
        bool standsOverRowNames = row.Width < preview.Width && !row.HasData && row[0] == CellContent.Text;
        bool hasNames = preview.HasWordInDataColumn(row) || row.CountRoleNames() > 0 || standsOverRowNames;
        return hasNames && preview.SpansTable(row);
    }

    /// <summary>Whether a later row is a better header than an earlier one, which would then be a title.</summary>
    private bool IsBetterHeader(int laterIndex, int earlierIndex)
    {
        PreviewRow later = rows[laterIndex];
        PreviewRow earlier = rows[earlierIndex];

        // The row that names more roles wins, and then the one that has more cells.
        int laterRoles = later.CountRoleNames();
        int earlierRoles = earlier.CountRoleNames();
        if (laterRoles != earlierRoles)
            return laterRoles > earlierRoles;
        if (later.FilledCells != earlier.FilledCells)
            return later.FilledCells > earlier.FilledCells;

        PreviewRow justAbove = rows[laterIndex - 1];
        if (earlierRoles > 0 || later.HasData || preview.IsDataRow(justAbove))
            return false;
        bool followsGap = later.Line > justAbove.Line + 1 || justAbove.FilledCells == 0;
        if (earlier.HasData || followsGap)
            return true;

        // Over one column, two lines are either a title and a name, or a name and its unit.
        bool earlierIsPhrase = earlier.FilledCells == 1 && earlier.Cells[earlier.Width - 1].AsSpan().Contains((byte)' ');
        bool laterIsUnit = StartsWithBracket(later.Cells[0])
            || (Array.TrueForAll(later.Cells, LooksLikeUnit) && earlier.Bytes < MinTitleBytes);
        return earlierIsPhrase && !laterIsUnit;
    }

    /// <summary>Looks for a header such as the 0, 1, 2 that pandas gives to columns without names, and notes any doubt.</summary>
    private bool StartsWithHeaderOfNumbers()
    {
        PreviewRow top = rows[0];
        int firstColumn = top[0] == CellContent.Empty ? 1 : 0;
        bool countsFromZero = top.Width > 1;
        bool aloneIsWhole = rows.Count >= MinRowsToCompare && top.HasData;
        for (int column = firstColumn; column < top.Width; column++)
        {
            countsFromZero &= top.Integer(column) == column - firstColumn;
            aloneIsWhole &= top[column] == CellContent.Text || (top.IsInteger(column) && !BodyHasIntegers(column));
        }

        bool standsOverIndex = firstColumn == 1 && preview.Body.TrueForAll(row => row[0] != CellContent.Empty);
        bool numbersColumns = countsFromZero && (aloneIsWhole || standsOverIndex);
        if (context.Options.Header == true)
            return (numbersColumns || aloneIsWhole) && preview.SpansTable(top);

        string place = context.Place(top.Line);
        if (numbersColumns)
            context.Note($"{place} numbers the columns, and was read as a header. If it is data, give --header no.");
        else if (aloneIsWhole)
            context.Warn($"{place} was read as data, but it alone has whole numbers. If it is a header, give --header yes.");
        return numbersColumns;
    }

    /// <summary>A column of fractions has a whole number now and then.</summary>
    private bool BodyHasIntegers(int column) => 8 * preview.Body.Count(row => row.IsInteger(column)) > preview.Body.Count;
}
