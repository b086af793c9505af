using System.Buffers;
using System.Runtime.InteropServices;
using GeomFpop.Formats;
using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Text;

namespace GeomFpop.Native.Interop;

/// <summary>The header's <c>geomfpop_request</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct CRequest
{
    public byte* Arguments;
    public long ArgumentBytes;
    public CColumn* Columns;
    public long ColumnCount;
    public long Rows;
    public byte* Saved;
    public long SavedBytes;

    /// <summary>Copies all but the cells.</summary>
    /// <exception cref="InputException">The table is past a limit.</exception>
    public readonly Request Read()
    {
        if (ColumnCount is < 1 or > Limits.Columns)
            throw InputException.In(FrameReader.InputName, ColumnCount < 1 ? "it has no columns." : Limits.TooManyColumns);
        if (Rows > Limits.SeriesRows)
            throw Limits.TooManyRows(FrameReader.InputName);
        var columns = new FrameColumn[ColumnCount];
        for (int k = 0; k < columns.Length; k++)
        {
            CColumn column = Columns[k];
            string[] texts = Texts(column.Texts, column.TextBytes);
            columns[k] = new(texts[0], (FrameKind)column.Kind, Borrow(column.Cells))
            {
                IsLabel = column.IsLabel != 0,
                Labels = texts[1..],
                Offsets = Borrow(column.Offsets),
            };
        }

        byte[] saved = new ReadOnlySpan<byte>(Saved, checked((int)SavedBytes)).ToArray();
        return new(Texts(Arguments, ArgumentBytes), columns, saved);
    }

    /// <summary>R may hold bytes that are not UTF-8. They are read as a file's are, so no two names become one.</summary>
    private static string[] Texts(byte* list, long bytes)
    {
        var all = new ReadOnlySpan<byte>(list, checked((int)bytes - 1));
        List<string> texts = [];
        foreach (Range text in all.Split((byte)0))
            texts.Add(TextEncodings.Decode(all[text]));
        return [.. texts];
    }

    private readonly Memory<double> Borrow(double* cells) => cells is null ? default : new HostCells(cells, (int)Rows).Memory;

    /// <summary>Cells that the host owns, and that never move.</summary>
    private sealed class HostCells(double* cells, int length) : MemoryManager<double>
    {
        public override Span<double> GetSpan() => new(cells, length);

        public override MemoryHandle Pin(int elementIndex = 0) => new(cells + elementIndex);

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}

/// <summary>The header's <c>geomfpop_column</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct CColumn
{
    public long Kind;
    public long IsLabel;
    public double* Cells;
    public double* Offsets;
    public byte* Texts;
    public long TextBytes;
}
