using GeomFpop.Formats.Streams;
using Parquet;
using Parquet.Schema;

namespace GeomFpop.Formats.Output.Writers;

/// <summary>
/// Writes Parquet, with a type for each column. The types are known only after the last row, so rows wait in a spool.
/// </summary>
internal sealed class ParquetTableWriter(Stream output, IReadOnlyList<string> columns) : TableWriter
{
    private const int CellsPerRowGroup = 1 << 21;

    private readonly BinaryWriter spooled = new(new Spool());
    private readonly CellKind[] kinds = new CellKind[columns.Count];
    private long rows;

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            kinds[i] = Widen(kinds[i], row[i].Kind);
            spooled.Write((byte)row[i].Kind);
            if (row[i].Kind == CellKind.Text)
                spooled.Write(row[i].Text!);
            else
                spooled.Write(row[i].Number);
        }

        rows++;
    }

    public override void Complete()
    {
        // The library asks its stream for offsets, which a pipe does not know.
        using var file = new Spool();
        WriteFileAsync(file).GetAwaiter().GetResult();
        file.OpenRead().CopyTo(output);
        output.Flush();
    }

    public override void Dispose()
    {
        spooled.Dispose();
        base.Dispose();
    }

    /// <summary>
    /// The kind of column that can hold both kinds of cell. Dates in one series and numbers in another make text.
    /// </summary>
    private static CellKind Widen(CellKind first, CellKind second) => (first, second) switch
    {
        _ when first == second || second == CellKind.Missing => first,
        (CellKind.Missing, _) => second,
        _ when new Cell(first).IsNumber && new Cell(second).IsNumber => CellKind.Real,
        (CellKind.Date or CellKind.DateTime, CellKind.Date or CellKind.DateTime) => CellKind.DateTime,
        _ => CellKind.Text,
    };

    private static DataField Field(string name, CellKind kind) => kind switch
    {
        CellKind.Text => new DataField<string>(name),
        CellKind.Flag => new DataField<bool?>(name),
        CellKind.Integer => new DataField<long?>(name),
        CellKind.Date => new DateTimeDataField(name, DateTimeFormat.Date, isNullable: true),
        CellKind.DateTime => new DateTimeDataField(
            name, DateTimeFormat.Timestamp, isAdjustedToUTC: false, DateTimeTimeUnit.Micros, isNullable: true),
        _ => new DataField<double?>(name),
    };

    private static Task WriteColumnAsync(ParquetRowGroupWriter group, DataField field, CellKind kind, Cell[] cells)
    {
        return kind switch
        {
            CellKind.Text =>
                group.WriteAsync(field, Array.ConvertAll(cells, cell => cell.Kind == CellKind.Missing ? null : cell.ToString())),
            CellKind.Flag => Typed(cell => cell.Number != 0),
            CellKind.Integer => Typed(cell => (long)cell.Number),
            CellKind.Date or CellKind.DateTime => Typed(cell => cell.Moment),
            _ => Typed(cell => cell.Number),
        };

        Task Typed<T>(Func<Cell, T> value)
            where T : struct => group.WriteAsync<T>(
                field, Array.ConvertAll(cells, cell => cell.Kind == CellKind.Missing ? null : (T?)value(cell)));
    }

    private static Cell ReadCell(BinaryReader reader)
    {
        var kind = (CellKind)reader.ReadByte();
        return kind == CellKind.Text ? reader.ReadString() : new Cell(kind, reader.ReadDouble());
    }

    private async Task WriteFileAsync(Stream file)
    {
        DataField[] fields = [.. columns.Select((name, i) => Field(name, kinds[i]))];
        using var reader = new BinaryReader(new BufferedStream(((Spool)spooled.BaseStream).OpenRead(), 1 << 16));
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new(fields), file);
        int groupRows = Math.Max(1, CellsPerRowGroup / fields.Length);
        for (long left = rows; left > 0; left -= groupRows)
        {
            Cell[][] cells = Array.ConvertAll(fields, _ => new Cell[Math.Min(left, groupRows)]);
            for (int row = 0; row < cells[0].Length; row++)
            {
                foreach (Cell[] column in cells)
                    column[row] = ReadCell(reader);
            }

            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            for (int i = 0; i < fields.Length; i++)
                await WriteColumnAsync(group, fields[i], kinds[i], cells[i]);
        }
    }
}
