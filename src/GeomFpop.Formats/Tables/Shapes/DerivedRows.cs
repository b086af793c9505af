using GeomFpop.Formats.Binary;

namespace GeomFpop.Formats.Tables.Shapes;

/// <summary>A table's rows with some <see cref="DerivedColumn"/>s. The rest of the reader takes those like any other.</summary>
internal sealed class DerivedRows : TableRows
{
    private readonly TableRows inner;

    /// <summary>For each column, how it is derived, or null if it is the inner table's.</summary>
    private readonly DerivedColumn?[] columns;

    /// <summary>For each derived column, room for the numbers of its sources.</summary>
    private readonly double[][] sourceNumbers;
    private readonly CellText text = new();

    /// <summary>The caller still owns the inner rows.</summary>
    public DerivedRows(TableRows inner, TableHead head, IReadOnlyList<DerivedColumn> derived)
    {
        this.inner = inner;
        Missing = inner.Missing;
        DerivedColumn[] added = [.. derived.Where(column => !column.Replaces)];
        columns = [.. new DerivedColumn?[head.Width], .. added];
        foreach (DerivedColumn column in derived.Where(column => column.Replaces))
            columns[column.Sources[0]] = column;
        sourceNumbers = Array.ConvertAll(columns, column => new double[column?.Sources.Length ?? 0]);

        Rewind(head.LinesAbove);
        Head = head with
        {
            Names = TableHead.Of([.. head.Names, .. added.Select(column => column.Name)], head.LinesAbove).Names,
            Keys = [.. head.Keys, .. added.Select(column => ColumnNames.Key(column.Name))],
            AddedColumns = added.Length,
            Hidden = [.. head.Hidden, .. added.SelectMany(column => column.Sources)],
            FirstRows = new TablePreview(this).Rows,
        };
    }

    /// <summary>The head of the table with its derived columns.</summary>
    public TableHead Head { get; }

    public override int Count => columns.Length;

    public override string[]? Names => inner.Names;

    public override TextRows? Text => inner.Text;

    public override bool IsComment => inner.IsComment;

    public override bool IsBlank => inner.IsBlank;

    public override ReadOnlySpan<byte> this[int cell]
    {
        get
        {
            if (columns[cell] is not { } column)
                return inner.CellOrEmpty(cell);
            if (column.Spell is { } spell)
                return text.Of(spell(Array.ConvertAll(column.Sources, source => inner.Decode(inner.CellOrEmpty(source)))));
            if (TryNumber(cell, out double number))
                return text.Of(number);

            // The cell is missing, unless a source holds text. Then it is that text, which the error will quote.
            return inner.CellOrEmpty(column.Sources.FirstOrDefault(source => !DerivedColumn.TryRead(inner, source, out _), -1));
        }
    }

    public override bool TryNumber(int cell, out double number)
    {
        number = double.NaN;
        if (columns[cell] is not { } column)
            return cell < inner.Count && inner.TryNumber(cell, out number);
        if (column.Compute is not { } compute)
            return false;
        for (int k = 0; k < column.Sources.Length; k++)
        {
            if (!DerivedColumn.TryRead(inner, column.Sources[k], out sourceNumbers[cell][k]))
                return false;
        }

        number = compute(sourceNumbers[cell]);
        return double.IsFinite(number);
    }

    public override bool Next()
    {
        bool found = inner.Next();
        Line = inner.Line;
        return found;
    }

    public override void Rewind(long line) => inner.Rewind(line);

    public override string Decode(ReadOnlySpan<byte> name) => inner.Decode(name);

    public override void Dispose()
    {
    }
}
