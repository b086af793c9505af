using GeomFpop.Formats.Text;

namespace GeomFpop.Formats.Tables;

/// <summary>A copy of a table's first rows, titles and headers included, and what its columns seem to hold.</summary>
internal sealed class Preview
{
    private const int WantedRows = 32, MostRows = 1000, MostCells = 1 << 19;

    public Preview(TableRows rows)
    {
        Row? comment = null;
        for (int withData = 0, cells = 0; withData < WantedRows && Rows.Count < MostRows && cells < MostCells && rows.Next();)
        {
            if (rows.IsBlank)
                continue;
            var row = new Row(rows, comment);
            comment = rows.IsComment ? row : null;
            if (comment is not null)
                continue;
            Rows.Add(row);
            withData += row.HasData ? 1 : 0;
            cells += row.Cells.Length + (row.Bytes / 64);
        }

        // Whatever stands above the table, the later half of these rows should be its body.
        List<Row> withNumbers = Rows.FindAll(row => row.HasData);
        Body = withNumbers.GetRange(withNumbers.Count / 2, withNumbers.Count - (withNumbers.Count / 2));
        int[] widths = new int[Body.Count], filled = new int[Body.Count];
        for (int i = 0; i < Body.Count; i++)
            (widths[i], filled[i]) = (Body[i].Width, Body[i].Filled);
        (Width, Filled) = (Median(widths), Median(filled));
        HoldsData = new bool[Width];
        for (int column = 0; column < Width; column++)
        {
            int lead = 0;
            foreach (Row row in Body)
                lead += row[column].IsData() ? 1 : row[column] == CellContent.Text ? -1 : 0;
            HoldsData[column] = lead > 0;
        }
    }

    /// <summary>The rows that are neither blank nor comments.</summary>
    public List<Row> Rows { get; } = [];

    public List<Row> Body { get; }

    /// <summary>The usual <see cref="Row.Width"/> in the body.</summary>
    public int Width { get; }

    /// <summary>The usual <see cref="Row.Filled"/> in the body.</summary>
    public int Filled { get; }

    /// <summary>Which columns hold mostly numbers or dates.</summary>
    public bool[] HoldsData { get; }

    private static int Median(int[] numbers)
    {
        Array.Sort(numbers);
        return numbers.Length == 0 ? 0 : numbers[numbers.Length / 2];
    }

    internal sealed class Row
    {
        private readonly CellContent[] contents;

        public Row(TableRows rows, Row? comment)
        {
            (Line, Comment) = (rows.Line, rows.IsComment ? null : comment);
            (Cells, contents) = (new byte[rows.Count][], new CellContent[rows.Count]);
            for (int i = 0; i < Cells.Length; i++)
            {
                Cells[i] = rows[i].ToArray();
                contents[i] = CellContents.Of(Cells[i]);
                Bytes += Cells[i].Length;
                HasData |= contents[i].IsData();
                if (contents[i] != CellContent.Empty)
                    (Filled, Width) = (Filled + 1, i + 1);
            }
        }

        public long Line { get; }

        /// <summary>The comment just above, which may be a header in disguise.</summary>
        public Row? Comment { get; }

        public byte[][] Cells { get; }

        public int Bytes { get; }

        public bool HasData { get; }

        /// <summary>The cells that are not empty.</summary>
        public int Filled { get; }

        /// <summary>The cells up to the last one that is not empty.</summary>
        public int Width { get; }

        public CellContent this[int column] => column < contents.Length ? contents[column] : CellContent.Empty;

        public string Text(int column) => column < Cells.Length ? TextEncodings.Decode(Cells[column]) : "";

        /// <summary>The cell as a whole number, or NaN.</summary>
        public double Integer(int column) =>
            this[column] == CellContent.Number && PlainNumber.TryParse(Cells[column], (byte)'.', out double number)
            && double.IsInteger(number) ? number : double.NaN;

        /// <summary>The cell as a whole number that may have any thousands separator, or NaN.</summary>
        public double Coordinate(int column) => this[column] == CellContent.Number
            && ((SpelledNumber.TryParse(Cells[column], DecimalMark.Point, out double number) && double.IsInteger(number))
                || (SpelledNumber.TryParse(Cells[column], DecimalMark.Comma, out number) && double.IsInteger(number)))
                    ? number
                    : double.NaN;

        public override string ToString() => string.Join(' ', Enumerable.Range(0, Math.Min(Width, 20)).Select(Text)).Trim();
    }
}
