namespace GeomFpop.Formats.Samples;

/// <summary>What is known of a series' times besides its <see cref="Coordinates"/>. It never changes a stored position.</summary>
/// <param name="MillisecondsPerPosition">It is 1, unless the positions are epoch times that stay numbers in the output.</param>
/// <param name="Offsets">The offsets from UTC that the times came with, by rising moment.</param>
internal sealed record Clock(double MillisecondsPerPosition, UtcOffset[] Offsets)
{
    private static readonly double Earliest = (DateTime.MinValue.AddYears(1) - DateTime.UnixEpoch).TotalMilliseconds;
    private static readonly double Latest = (DateTime.MaxValue.AddYears(-1) - DateTime.UnixEpoch).TotalMilliseconds;

    /// <summary>What one unit of some positions is worth, or null if they are not times.</summary>
    public static double? Milliseconds(Coordinates coordinates, Clock? clock) => clock?.MillisecondsPerPosition
        ?? (coordinates is Coordinates.Date or Coordinates.DateTime or Coordinates.Time ? 1 : null);

    /// <summary>Whether so many milliseconds since 1970 are a date that can be written.</summary>
    public static bool IsDate(double moment) => moment >= Earliest && moment <= Latest;

    public static void Write(BinaryWriter writer, Clock? clock)
    {
        writer.WriteOptional(clock?.MillisecondsPerPosition);
        if (clock is null)
            return;
        writer.WriteList(clock.Offsets, offset =>
        {
            writer.Write(offset.Moment);
            writer.Write(offset.Milliseconds);
        });
    }

    public static Clock? Read(BinaryReader reader) => reader.ReadOptionalDouble() is double unit
        ? new(unit, reader.ReadList(() => new UtcOffset(reader.ReadDouble(), reader.ReadDouble())))
        : null;

    /// <summary>The offset at each of some moments, in milliseconds, or null if it never changes.</summary>
    public double[]? ChangingOffsets(double[] moments) =>
        Array.TrueForAll(Offsets, one => one.Milliseconds == Offsets[0].Milliseconds)
            ? null
            : Array.ConvertAll(moments, moment => OffsetAt(moment)!.Value.Milliseconds);

    /// <summary>The offset that held at a moment, or null if the times came with none.</summary>
    public UtcOffset? OffsetAt(double moment) =>
        Offsets.Length == 0 ? null : Offsets[Math.Max(0, Array.FindLastIndex(Offsets, offset => offset.Moment <= moment))];
}

/// <summary>The offset from UTC that a time was written with.</summary>
/// <param name="Moment">The time, in milliseconds since 1970 in UTC.</param>
/// <param name="Milliseconds">How far the writer's clock was ahead of UTC.</param>
internal readonly record struct UtcOffset(double Moment, double Milliseconds)
{
    /// <summary>As ISO 8601 has it, such as <c>+02:00</c>.</summary>
    public override string ToString() => $@"{(Milliseconds < 0 ? '-' : '+')}{TimeSpan.FromMilliseconds(Milliseconds):hh\:mm}";
}
