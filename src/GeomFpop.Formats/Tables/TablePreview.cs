namespace GeomFpop.Formats.Tables;

/// <summary>A copy of a table's first rows, titles and headers included. It says how each row compares with the body.</summary>
internal sealed class TablePreview
{
    private const int WantedDataRows = 32;
    private const int MaxRows = 1000;
    private const int MaxCommentBytes = 1000;
    private const int MaxCells = 1 << 19;

    /// <summary>Long cells take more memory, so this many bytes count as one more cell against <see cref="MaxCells"/>.</summary>
    private const int BytesPerCell = 64;

    /// <summary>The usual <see cref="PreviewRow.FilledCells"/> in the body.</summary>
    private readonly int filledCells;

    /// <summary>The columns in which the body has more numbers and dates than text.</summary>
    private readonly List<int> dataColumns = [];

    public TablePreview(TableRows rows)
    {
        Rows = CopyFirstRows(rows);
        List<PreviewRow> withData = Rows.FindAll(row => row.HasData);
        Body = withData[(withData.Count / 2)..];
        Width = MedianInBody(row => row.Width);
        filledCells = MedianInBody(row => row.FilledCells);
        for (int column = 0; column < Width; column++)
        {
            if (HoldsMostlyData(column))
                dataColumns.Add(column);
        }
    }

    /// <summary>The rows that are neither blank nor comments.</summary>
    public List<PreviewRow> Rows { get; }

    /// <summary>The first comments above and among those rows.</summary>
    public List<PreviewRow> Comments { get; } = [];

    /// <summary>The later half of the rows that hold a number or a date. These should lie below any title or header.</summary>
    public List<PreviewRow> Body { get; }

    /// <summary>The usual <see cref="PreviewRow.Width"/> in the body.</summary>
    public int Width { get; }

    /// <summary>Whether a row has as many filled cells as the body's rows usually do.</summary>
    public bool IsFull(PreviewRow row) => row.FilledCells >= filledCells;

    /// <summary>Whether a row is wide enough to be the header. It may lack one name, as headers over row names do.</summary>
    public bool SpansTable(PreviewRow row)
    {
        if (row.Width < Width - 1)
            return false;
        bool lacksOneName = row.FilledCells >= Math.Max(2, filledCells - 1);
        bool namesSecondOfTwo = Width == 2 && row.FilledCells == 1 && (row[0] == CellContent.Empty || row.Cells.Length == 1);
        return IsFull(row) || lacksOneName || namesSecondOfTwo;
    }

    public bool HasWordInDataColumn(PreviewRow row) => dataColumns.Exists(row.IsWord);

    public bool HasDataInDataColumn(PreviewRow row) => dataColumns.Exists(column => row[column].IsData());

    /// <summary>Whether a row has numbers or dates, and no words, in the columns where the body has numbers or dates.</summary>
    public bool IsDataRow(PreviewRow row) => HasDataInDataColumn(row) && !HasWordInDataColumn(row);

    private List<PreviewRow> CopyFirstRows(TableRows rows)
    {
        List<PreviewRow> copies = [];
        PreviewRow? commentAbove = null;
        int dataRows = 0;
        int cells = 0;
        while (dataRows < WantedDataRows && copies.Count < MaxRows && cells < MaxCells && rows.Next())
        {
            if (rows.IsBlank)
                continue;
            if (rows.IsComment)
            {
                commentAbove = new PreviewRow(rows);
                if (Comments.Count < MaxRows && commentAbove.Bytes < MaxCommentBytes)
                    Comments.Add(commentAbove);
                continue;
            }

            var row = new PreviewRow(rows) { CommentAbove = commentAbove };
            commentAbove = null;
            copies.Add(row);
            if (row.HasData)
                dataRows++;
            cells += row.Cells.Length + (row.Bytes / BytesPerCell);
        }

        return copies;
    }

    private int MedianInBody(Func<PreviewRow, int> measure)
    {
        int[] numbers = new int[Body.Count];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = measure(Body[i]);
        Array.Sort(numbers);
        return numbers.Length == 0 ? 0 : numbers[numbers.Length / 2];
    }

    private bool HoldsMostlyData(int column)
    {
        int data = 0;
        int texts = 0;
        foreach (PreviewRow row in Body)
        {
            if (row[column].IsData())
                data++;
            else if (row[column] == CellContent.Text)
                texts++;
        }

        return data > texts;
    }
}
