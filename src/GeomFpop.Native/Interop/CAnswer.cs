using System.Runtime.InteropServices;
using System.Text;
using GeomFpop.Formats.Frames;
using GeomFpop.Native.Tables;

namespace GeomFpop.Native.Interop;

/// <summary>The header's <c>geomfpop_answer</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct CAnswer
{
    public long Status;
    public byte* Messages;
    public CTable* Tables;
    public long TableCount;
    public byte* Saved;
    public long SavedBytes;
}

/// <summary>The header's <c>geomfpop_table</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct CTable
{
    public long Rows;
    public byte* Kinds;
    public double* Cells;
    public byte* Texts;
    public long TextBytes;
}

/// <summary>Holds answers in memory that the host can read, until it is disposed.</summary>
internal sealed unsafe class AnswerMemory : IDisposable
{
    private readonly List<nint> blocks = [];

    /// <summary>It takes no memory of the call's, so that it can always be given.</summary>
    public static CAnswer* OutOfMemory { get; } = new AnswerMemory().Copy(new Answer(
        Status.OutOfMemory, "there is not enough memory for this. Give fewer rows, changes or threads at a time."));

    public CAnswer* Copy(Answer answer) => Copy(
    [
        new CAnswer
        {
            Status = (long)answer.Status,
            Messages = Copy<byte>(Utf8([answer.Messages])),
            Tables = Copy<CTable>(Array.ConvertAll(answer.Tables, Copy)),
            TableCount = answer.Tables.Length,
            Saved = Copy<byte>(answer.Saved),
            SavedBytes = answer.Saved.Length,
        },
    ]);

    public void Dispose()
    {
        foreach (nint block in blocks)
            NativeMemory.Free((void*)block);
        blocks.Clear();
    }

    private static byte[] Utf8(IEnumerable<string> list) => Encoding.UTF8.GetBytes(string.Join('\0', list) + '\0');

    private CTable Copy(AnswerTable table)
    {
        byte[] texts = Utf8(table.Columns.Select(column => column.Name).Concat(table.Texts));
        double* cells = Allocate<double>((long)table.Rows * table.Columns.Count);
        for (int k = 0; k < table.Columns.Count; k++)
            table.Columns[k].Cells.CopyTo(new Span<double>(cells + (long)k * table.Rows, table.Rows));
        return new()
        {
            Rows = table.Rows,
            Kinds = Copy<byte>([.. table.Columns.Select(column => (byte)(column.Kind ?? FrameKind.Number)), 0]),
            Cells = cells,
            Texts = Copy<byte>(texts),
            TextBytes = texts.Length,
        };
    }

    private T* Copy<T>(ReadOnlySpan<T> items) where T : unmanaged
    {
        T* copy = Allocate<T>(items.Length);
        items.CopyTo(new(copy, items.Length));
        return copy;
    }

    private T* Allocate<T>(long count) where T : unmanaged
    {
        blocks.Add((nint)NativeMemory.Alloc((nuint)count, (nuint)sizeof(T)));
        return (T*)blocks[^1];
    }
}
