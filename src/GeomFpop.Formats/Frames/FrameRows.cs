using GeomFpop.Formats.Binary;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Frames;

/// <summary>Gives a host's table to the reader of all tables, so that its columns get the roles that a file's would.</summary>
internal sealed class FrameRows(ReadContext context, FrameColumn[] columns) : TableRows
{
    private const int RowsBetweenChecks = 1 << 12;

    private static readonly DateTime EpochWithoutZone = DateTime.SpecifyKind(DateTime.UnixEpoch, DateTimeKind.Unspecified);

    private readonly CellText text = new();
    private readonly int length = columns[0].Cells.Length;

    public FrameColumn[] Columns => columns;

    public override string[] Names { get; } = Array.ConvertAll(columns, column => column.Name);

    public override int Count => columns.Length;

    public override bool IsComment => false;

    public override bool IsBlank => false;

    private int Row => (int)Line - 1;

    public override ReadOnlySpan<byte> this[int cell]
    {
        get
        {
            FrameColumn column = columns[cell];
            double number = column.Cells.Span[Row];
            return column.Kind switch
            {
                _ when double.IsNaN(number) => default,
                FrameKind.Text => text.Of(column.Labels[(int)number]),

                // A time that no calendar has stays a number, which the reader then refuses.
                _ when column.HoldsNumbers || !Clock.IsDate(number) => text.Of(number),
                FrameKind.Span => text.Of(Duration(number)),
                _ when column.Offsets.IsEmpty => text.Of(EpochWithoutZone + Duration(number)),
                _ => InZone(number, column.Offsets.Span[Row]),
            };
        }
    }

    public override bool TryNumber(int cell, out double number)
    {
        number = columns[cell].Cells.Span[Row];
        return columns[cell].HoldsNumbers && double.IsFinite(number);
    }

    public override bool Next()
    {
        if (Line % RowsBetweenChecks == 0)
            context.Cancellation.ThrowIfCancellationRequested();
        if (Line == length)
            return false;
        Line++;
        return true;
    }

    public override void Rewind(long line) => Line = line;

    public override void Dispose()
    {
    }

    private static TimeSpan Duration(double milliseconds) => TimeSpan.FromMicroseconds((long)Math.Round(milliseconds * 1000));

    /// <summary>Before time zones, clocks were off UTC by seconds too, which ISO 8601 cannot write.</summary>
    private ReadOnlySpan<byte> InZone(double moment, double offset)
    {
        var minutes = TimeSpan.FromMinutes(Math.Clamp(Math.Round(offset / TimeSpan.MillisecondsPerMinute), -14 * 60, 14 * 60));
        return text.Of((DateTimeOffset.UnixEpoch + Duration(moment)).ToOffset(minutes), "O");
    }
}
