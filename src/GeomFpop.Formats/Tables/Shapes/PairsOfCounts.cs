using System.Globalization;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables.Layouts;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>Splits a column of cells like <c>33,24</c>, which is how VCF's field AD gives the reads of two alleles.</summary>
internal static class PairsOfCounts
{
    /// <summary>Whether a cell is two whole numbers, neither with a sign or a leading zero.</summary>
    public static bool IsPair(ReadOnlySpan<byte> cell) =>
        cell.IndexOf((byte)',') is > 0 and int comma && IsCount(cell[..comma]) && IsCount(cell[(comma + 1)..]);

    /// <summary>The two columns, if the header or <c>--decimal point</c> says that the commas are no decimal marks.</summary>
    public static DerivedColumn[]? Split(ReadContext context, TableHead head, int column, Delimiter? delimiter)
    {
        DecimalMark? mark = context.Options.Decimal;
        List<PreviewRow> rows = head.FirstRows;
        if (mark == DecimalMark.Comma || !rows.Exists(row => column < row.Cells.Length && IsPair(row.Cells[column])))
            return null;
        string[] texts = head.Cells(column).Texts;
        bool isNamed = ColumnNames.Words(head.Names[column]).Contains("ad") && delimiter != Delimiter.Semicolon;
        bool mayGroupThousands = Array.TrueForAll(texts, text => text is [.., ',', _, _, _] || !text.Contains(','));
        bool areLists = Array.TrueForAll(texts, text => text.Contains(',') || text is "0" or ".");
        if (!areLists || !(isNamed || (mark == DecimalMark.Point && !mayGroupThousands)))
            return null;
        if (context.Options.Call)
        {
            return AlleleCounts.Columns(context, hasNormal: false, (name, compute) =>
                new($"{head.Names[column]} {name}", [column]) { Spell = cells => Spell(cells[0], compute) });
        }

        return
        [
            new($"{head.Names[column]} ref", [column]) { Spell = cells => cells[0].Split(',')[0] },
            new($"{head.Names[column]} alt", [column]) { Spell = cells => Second(cells[0]) },
        ];
    }

    private static string Spell(string cell, Func<double[], double> compute) =>
        cell.Split(',') is [string first, string second, ..] && int.TryParse(first, out int a) && int.TryParse(second, out int b)
            ? compute([a, b]).ToString(CultureInfo.InvariantCulture)
            : cell;

    /// <summary>A third allele's count is left out. A lone cell, such as a missing one, stands for both.</summary>
    private static string Second(string cell) => cell.Split(',') is [_, string second, ..] ? second : cell;

    private static bool IsCount(ReadOnlySpan<byte> text) =>
        text is [(byte)'0'] || (text is [not (byte)'0', ..] && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9'));
}
