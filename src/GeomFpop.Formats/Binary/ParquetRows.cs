using GeomFpop.Formats.Inputs;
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
    private readonly ReadContext context;
    private readonly ParquetSource source;
    private readonly ParquetRowGroupReader[] groups;
    private readonly ParquetColumn[] columns;

    /// <summary>For each column, the index of the row group that it holds, or -1.</summary>
    private readonly int[] loadedGroups;
    private int group;

    /// <summary>The current row's index in its row group.</summary>
    private int row = -1;

    /// <summary>Takes the stream over.</summary>
    public ParquetRows(ReadContext context, Stream file)
    {
        this.context = context;
        source = new(file, context.Cancellation);
        try
        {
            source.CheckFooter();
            ParquetReader reader =
                ParquetReader.CreateAsync(source, new() { TreatByteArrayAsString = true }).GetAwaiter().GetResult();
            Dictionary<string, LogicalType> logicalTypes = ParquetColumn.RemoveLogicalTypes(reader.Metadata!.Schema);
            IReadOnlyList<Field> fields = reader.Schema.Fields;
            if (fields.Count > Limits.Columns)
                throw context.Error(Limits.TooManyColumns);
            groups = [.. Enumerable.Range(0, reader.RowGroupCount).Select(reader.OpenRowGroupReader)];
            CheckRowCounts(reader.Metadata.NumRows);
            var text = new CellText();
            Names = [.. fields.Select(field => field.Name.Trim())];
            columns = [.. fields.Select(field => ParquetColumn.Of(field, logicalTypes.GetValueOrDefault(field.Name), text))];
            loadedGroups = new int[columns.Length];
            Array.Fill(loadedGroups, -1);
        }
        catch (Exception error)
        {
            source.Dispose();
            if (error.IsFromLibrary())
                throw context.Unreadable("the Parquet file", error);
            throw;
        }
    }

    public override int Count => columns.Length;

    public override string[] Names { get; }

    public override bool IsComment => false;

    public override bool IsBlank => false;

    public override ReadOnlySpan<byte> this[int cell] => Column(cell).Text(row);

    public override bool TryNumber(int cell, out double number)
    {
        number = Column(cell).Number(row);
        return double.IsFinite(number);
    }

    public override bool Next()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        row++;
        while (group < groups.Length && row >= groups[group].RowCount)
        {
            group++;
            row = 0;
        }

        Line++;
        return group < groups.Length;
    }

    public override void Rewind(long line)
    {
        group = 0;
        row = -1;
        Line = 0;
        SkipTo(line);
    }

    public override void Dispose() => source.Dispose();

    private void CheckRowCounts(long promised)
    {
        if (Array.Exists(groups, part => part.RowCount < 0) || groups.Sum(part => part.RowCount) != promised)
            throw new InvalidDataException("its row groups do not hold the rows that it promises");
        if (Array.Exists(groups, part => part.RowCount > Limits.RowGroupRows))
            throw context.Error($"a row group has more than {Limits.RowGroupRows:N0} rows, the limit. Write smaller row groups.");
        if (promised == 0)
            throw context.Error("it has no rows of data: the table is empty.");
    }

    private ParquetColumn Column(int cell)
    {
        if (loadedGroups[cell] != group)
            Load(cell);
        return columns[cell];
    }

    private void Load(int cell)
    {
        try
        {
            source.ResetBudget();
            columns[cell].Load(groups[group]);
            loadedGroups[cell] = group;
        }
        catch (Exception error) when (error.IsFromLibrary())
        {
            throw context.Unreadable($"column {UserText.Quote(Names[cell])}", error);
        }
    }
}
