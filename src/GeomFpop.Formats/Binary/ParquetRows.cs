using GeomFpop.Formats.Tables;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace GeomFpop.Formats.Binary;

/// <summary>
/// The rows of a Parquet file. One row group is in memory at a time, and of it only the columns that are asked for.
/// </summary>
internal sealed class ParquetRows : TableRows
{
    private readonly Reading reading;
    private readonly ParquetSource source;
    private readonly ParquetRowGroupReader[] groups;
    private readonly ParquetColumn[] columns;

    /// <summary>The row group that each column holds, from 1.</summary>
    private readonly int[] loaded;
    private int group, row = -1;

    /// <summary>Takes the stream over.</summary>
    public ParquetRows(Reading reading, Stream file)
    {
        (this.reading, source) = (reading, new(file, reading.Cancellation));
        try
        {
            source.CheckFooter();
            ParquetReader reader = ParquetReader.CreateAsync(source, new() { TreatByteArrayAsString = true }).Finish();
            Dictionary<string, LogicalType> meanings = ParquetColumn.TakeMeanings(reader.Metadata!.Schema);
            IReadOnlyList<Field> fields = reader.Schema.Fields;
            if (fields.Count > Limits.Columns)
                throw reading.Error(Limits.TooManyColumns);
            groups = [.. Enumerable.Range(0, reader.RowGroupCount).Select(reader.OpenRowGroupReader)];
            if (Array.Exists(groups, part => part.RowCount < 0) || groups.Sum(part => part.RowCount) != reader.Metadata.NumRows)
                throw new InvalidDataException("its row groups do not hold the rows that it promises");
            if (Array.Exists(groups, part => part.RowCount > Limits.RowGroupRows))
            {
                throw reading.Error(
                    $"a row group has more than {Limits.RowGroupRows:N0} rows, the limit. Write smaller row groups.");
            }

            if (reader.Metadata.NumRows == 0)
                throw reading.Error("it has no rows of data: the table is empty.");
            var text = new CellText();
            Names = [.. fields.Select(field => field.Name.Trim())];
            columns = [.. fields.Select(field => ParquetColumn.Of(field, meanings.GetValueOrDefault(field.Name), text))];
            loaded = new int[columns.Length];
        }
        catch (Exception error)
        {
            source.Dispose();
            if (error.IsLibraryFault())
                throw Unreadable("the Parquet file", error);
            throw;
        }
    }

    public override int Count => columns.Length;

    public override string[] Names { get; }

    public override bool IsComment => false;

    public override bool IsBlank => false;

    public override ReadOnlySpan<byte> this[int cell] => Column(cell).Text(row);

    public override bool TryNumber(int cell, out double number) => double.IsFinite(number = Column(cell).Number(row));

    public override bool Next()
    {
        reading.Cancellation.ThrowIfCancellationRequested();
        for (row++; group < groups.Length && row >= groups[group].RowCount; row = 0)
            group++;
        Line++;
        return group < groups.Length;
    }

    public override void Rewind(long line)
    {
        for ((group, row, Line) = (0, -1, 0); Line < line && Next();)
        {
        }
    }

    public override void Dispose() => source.Dispose();

    private ParquetColumn Column(int cell)
    {
        if (loaded[cell] != group + 1)
            Load(cell);
        return columns[cell];
    }

    private void Load(int cell)
    {
        try
        {
            source.StartPart();
            columns[cell].Load(groups[group]);
            loaded[cell] = group + 1;
        }
        catch (Exception error) when (error.IsLibraryFault())
        {
            throw Unreadable($"column {UserText.Quote(Names[cell])}", error);
        }
    }

    private InputException Unreadable(string what, Exception error) =>
        reading.Error(error is NotSupportedException or NotImplementedException
        ? $"{what} uses a feature that cannot be read ({error.Gist()}). Write it with plain types, or as CSV."
        : $"{what} is cut off or damaged ({error.Gist()}). Copy or write it again.", error);
}
