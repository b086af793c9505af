using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using GeomFpop.Formats;
using GeomFpop.Formats.Frames;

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
                Labels = texts[1..],
                Offsets = Borrow(column.Offsets),
            };
        }

        byte[] saved = new ReadOnlySpan<byte>(Saved, checked((int)SavedBytes)).ToArray();
        return new(Texts(Arguments, ArgumentBytes), columns, saved);
    }

    private static string[] Texts(byte* list, long bytes) => Encoding.UTF8.GetString(list, checked((int)bytes - 1)).Split('\0');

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
    public double* Cells;
    public double* Offsets;
    public byte* Texts;
    public long TextBytes;
}
