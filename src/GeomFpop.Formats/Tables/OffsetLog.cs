using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>Remembers where the offsets from UTC change in a table's times.</summary>
internal sealed class OffsetLog
{
    /// <summary>Past this, a time may be shown with a neighbour's offset. It is still the same moment.</summary>
    private const int MostEntries = 400;

    private readonly List<UtcOffset> entries = [];
    private UtcOffset last;

    /// <summary>The times on both sides of a change are kept, since the rows may run in either direction.</summary>
    public void Add(UtcOffset offset)
    {
        if (entries.Count == 0)
            entries.Add(offset);
        else if (offset.Milliseconds != last.Milliseconds && entries.Count < MostEntries)
            entries.AddRange(last, offset);
        last = offset;
    }

    /// <summary>Null if no time had an offset.</summary>
    public Clock? ToClock() => entries.Count == 0 ? null : new(1, [.. entries.Append(last).OrderBy(entry => entry.Moment)]);
}
