namespace GeomFpop.Formats.Output.Writers;

/// <summary>Writes results as a table of <see cref="ResultColumns"/>, whose header is known only at the end.</summary>
internal sealed class TabularResultWriter(Stream stream, OutputFormat format, bool summary) : ResultWriter
{
    private readonly SpooledResults spooled = new();

    /// <summary>Only the aligned table is for people. Programs get times in UTC, and numbers stay numbers for both.</summary>
    private readonly ResultColumns columns = new(summary, (result, position) =>
        format == OutputFormat.Table && result.Clock?.Offsets.Length > 0
            ? result.Shown(position)
            : Cell.Position(position, result.Coordinates));

    public override void Write(SeriesResult result)
    {
        if (spooled.Add(result))
            columns.Add(result);
    }

    public override void Complete() => columns.Write(spooled.Read(), names => TableWriter.Create(stream, format, names));

    public override void Dispose()
    {
        spooled.Dispose();
        base.Dispose();
    }
}
