using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>A column whose cells are made from the other cells of their row.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Sources">The columns that it is made from. They get no role unless an option names them.</param>
internal sealed record DerivedColumn(string Name, int[] Sources)
{
    /// <summary>Makes a cell from the sources' texts. It gives the text at fault back, so that the error can quote it.</summary>
    public Func<string[], string>? Spell { get; init; }

    /// <summary>In place of <see cref="Spell"/>, makes a number from the sources' numbers. NaN is a missing cell.</summary>
    public Func<double[], double>? Compute { get; init; }

    /// <summary>Whether it takes the place of its only source. Otherwise it is added after the table's last column.</summary>
    public bool Replaces { get; init; }

    /// <summary>A column that takes the place and the name of another, and spells its cells so that they can be read.</summary>
    public static DerivedColumn Respelling(TableHead head, int column, Func<string, string> spell) =>
        new(head.Names[column], [column]) { Spell = cells => spell(cells[0]), Replaces = true };

    /// <summary>Reads a source's cell as a number, which is NaN if it is missing. Returns false for any other text.</summary>
    public static bool TryRead(TableRows rows, int source, out double number)
    {
        if (source < rows.Count && rows.TryNumber(source, out number))
            return true;
        ReadOnlySpan<byte> cell = rows.CellOrEmpty(source);
        if (FormattedNumber.TryParse(cell, DecimalMark.Point, out number))
            return true;
        number = double.NaN;
        return MissingValue.Is(cell) || rows.Missing.HasWord(cell);
    }
}
