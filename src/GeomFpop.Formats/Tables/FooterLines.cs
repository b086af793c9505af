using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>Recognises the lines of text at the foot of a table, such as "Source: the census of 2020".</summary>
internal sealed class FooterLines
{
    private const int MaxLines = 100;

    /// <summary>Whether a phrase was followed by data. Each look ahead rereads the table, so there is only one.</summary>
    private bool wasMistaken;

    /// <summary>The first line of the footer, or null if none was found.</summary>
    public CellExample? First { get; private set; }

    /// <summary>Whether the footer starts at the current row. If so, the table is left at its end.</summary>
    /// <param name="rows">The table.</param>
    /// <param name="firstCellIsName">Whether the table's own rows start with text, so that a phrase must be plainer.</param>
    public bool StartsAt(TableRows rows, bool firstCellIsName)
    {
        if (wasMistaken || !IsPhrase(rows, firstCellIsName))
            return false;
        var start = new CellExample(rows.Line, new PreviewRow(rows).ToString());
        wasMistaken = !RunToEnd(rows);
        First = wasMistaken ? null : start;
        return !wasMistaken;
    }

    private static bool IsPhrase(TableRows rows, bool firstCellIsName)
    {
        if (rows.Names is not null || CellContents.Of(rows[0]) != CellContent.Text)
            return false;
        ReadOnlySpan<byte> first = rows[0];
        bool hasLabel = first.IndexOf(": "u8) > 0 || first is [.., (byte)':'];
        int words = first.Count((byte)' ') + 1;
        bool isPhrase = hasLabel || words >= (firstCellIsName ? 5 : 3);
        return isPhrase && !Characters.StartsWithDigit(first) && !HoldsData(rows);
    }

    /// <summary>Whether no row of data follows. It leaves the table at its end if so, and otherwise at the current row.</summary>
    private static bool RunToEnd(TableRows rows)
    {
        long start = rows.Line;
        for (int lines = 0; lines < MaxLines; lines++)
        {
            if (!rows.Next())
                return true;
            if (!rows.IsBlank && !rows.IsComment && (CellContents.Of(rows[0]).IsData() || HoldsData(rows)))
                break;
        }

        rows.Rewind(start - 1);
        rows.Next();
        return false;
    }

    /// <summary>A comma in a sentence may cut a year off it, as in "ONS, 2020". That is no row of data.</summary>
    private static bool HoldsData(TableRows rows)
    {
        for (int cell = 1; cell < rows.Count; cell++)
        {
            bool isYear = rows[cell] is [(byte)'1', (byte)'9', _, _] or [(byte)'2', (byte)'0', _, _];
            if (!isYear && CellContents.IsNumber(rows[cell]))
                return true;
        }

        return false;
    }
}
