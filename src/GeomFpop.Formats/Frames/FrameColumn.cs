namespace GeomFpop.Formats.Frames;

/// <summary>A column of a table that lies in the memory of a host, such as Python or R.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Kind">What its cells stand for.</param>
/// <param name="Cells">A number for each row, or NaN. They belong to the host, so they must not be written to.</param>
internal sealed record FrameColumn(string Name, FrameKind Kind, Memory<double> Cells)
{
    /// <summary>The texts that the cells of a <see cref="FrameKind.Text"/> are indexes of.</summary>
    public string[] Labels { get; init; } = [];

    /// <summary>For <see cref="FrameKind.Zoned"/>, the milliseconds that each row's clock is ahead of UTC.</summary>
    public Memory<double> Offsets { get; init; }

    /// <summary>Whether it is an index or a category. It may get any other role, but is a value only if it is named.</summary>
    public bool IsLabel { get; init; }

    public bool HoldsNumbers => Kind is FrameKind.Number or FrameKind.Integer or FrameKind.Flag;
}

/// <summary>What the cells of a <see cref="FrameColumn"/> stand for. geomfpop.h has the same letters.</summary>
internal enum FrameKind
{
    Number = 'n',
    Integer = 'i',

    /// <summary>0 or 1. Such a column is a label.</summary>
    Flag = 'f',
    Text = 't',

    /// <summary>Whole days, as milliseconds since 1970.</summary>
    Day = 'd',

    /// <summary>Milliseconds since 1970, on a clock without a time zone.</summary>
    Moment = 'm',

    /// <summary>Milliseconds since 1970 in UTC, for times that have a zone.</summary>
    Zoned = 'z',

    /// <summary>A duration in milliseconds.</summary>
    Span = 's',
}
