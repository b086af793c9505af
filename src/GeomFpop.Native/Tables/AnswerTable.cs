using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Native.Tables;

/// <summary>A table for a host, in which every cell is a number. A cell of text is an index into <see cref="Texts"/>.</summary>
/// <param name="first">The first of its results. The positions of all mean the same.</param>
internal sealed class AnswerTable(SeriesResult first) : TableWriter
{
    private readonly FrameKind kindOfTimes = first switch
    {
        { Clock.Offsets.Length: > 0 } => FrameKind.Zoned,
        { Coordinates: Coordinates.Time } => FrameKind.Span,
        { Coordinates: Coordinates.Date } => FrameKind.Day,
        _ => FrameKind.Moment,
    };

    private readonly OrderedDictionary<string, int> texts = [];

    public List<AnswerColumn> Columns { get; } = [];

    public IEnumerable<string> Texts => texts.Keys;

    public int Rows => Columns[0].Cells.Count;

    /// <summary>A duration stays a number, where a file would get text.</summary>
    public static Cell Position(SeriesResult result, double position) =>
        Cell.Position(position, result.Coordinates == Coordinates.Time ? Coordinates.DateTime : result.Coordinates);

    /// <summary>Gives the table its columns, before rows are written.</summary>
    public AnswerTable Open(IReadOnlyList<string> names)
    {
        Columns.AddRange(names.Select(name => new AnswerColumn(name)));
        return this;
    }

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        for (int k = 0; k < row.Length; k++)
            Append(Columns[k], row[k]);
    }

    public override void Complete()
    {
    }

    /// <summary>Makes a column that can be added to this table.</summary>
    public AnswerColumn Column(string name, IEnumerable<Cell> cells)
    {
        var column = new AnswerColumn(name);
        foreach (Cell cell in cells)
            Append(column, cell);
        return column;
    }

    private void Append(AnswerColumn column, Cell cell)
    {
        FrameKind? kind = cell.Kind switch
        {
            CellKind.Missing => null,
            CellKind.Text => FrameKind.Text,
            CellKind.Flag => FrameKind.Flag,
            CellKind.Integer => FrameKind.Integer,
            CellKind.Date or CellKind.DateTime => kindOfTimes,
            _ => FrameKind.Number,
        };

        // One position with a fraction makes a column of whole ones a column of numbers.
        if (column.Kind is null || kind == FrameKind.Number)
            column.Kind = kind;
        if (kind == FrameKind.Text)
            column.Cells.Add(texts.TryAdd(cell.Text!, texts.Count) ? texts.Count - 1 : texts[cell.Text!]);
        else
            column.Cells.Add(kind is null ? double.NaN : cell.Number);
    }
}

/// <summary>A column of an <see cref="AnswerTable"/>.</summary>
internal sealed class AnswerColumn(string name)
{
    public string Name => name;

    /// <summary>It is null while every cell is missing.</summary>
    public FrameKind? Kind { get; set; }

    public List<double> Cells { get; } = [];
}
