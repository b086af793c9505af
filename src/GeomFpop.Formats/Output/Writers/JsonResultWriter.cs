namespace GeomFpop.Formats.Output.Writers;

/// <summary>Writes a JSON object on a line for each series and setting. A summary leaves the segments out.</summary>
internal sealed class JsonResultWriter(TextWriter output, bool summary) : ResultWriter
{
    /// <summary>This is true at the start of an object or an array, and after a field's name.</summary>
    private bool needsNoComma = true;

    public override void Write(SeriesResult result)
    {
        Open('{');
        WriteField("sample", result.Sample);
        WriteField("chromosome", result.Chromosome);
        WriteField("n", result.Rows);
        WriteArray("columns", result.Columns.Count, k => result.Columns[k]);
        WriteField("model", result.Model);
        WriteField("method", result.Method);
        WriteArray("sigma", result.Sigma.Length, k => result.Sigma[k]);
        if (result.Dispersion is { } dispersion)
            WriteArray("dispersion", dispersion.Length, k => dispersion[k]);
        WriteOptional("setting", result.Setting);
        WriteField("penalty", result.Penalty);
        WriteOptional("penalty_from", result.PenaltyFrom);
        WriteOptional("penalty_to", result.PenaltyTo);
        WriteField("changes", result.Changes);
        WriteArray("changepoints", result.Changes, i => result.Segments[i].To);
        WriteField("cost", result.Cost);
        if (!summary)
            WriteSegments(result);
        WriteOptional("seconds", result.Seconds);
        WriteOptional("candidates", result.Candidates);
        output.WriteLine('}');
        needsNoComma = true;
    }

    public override void Complete() => output.Flush();

    private void WriteSegments(SeriesResult result)
    {
        WriteName("segments");
        Open('[');
        foreach (SegmentResult segment in result.Segments)
        {
            Open('{');
            WriteField("first_row", segment.From + 1);
            WriteField("last_row", segment.To);
            WriteField("start", Cell.Position(segment.Start, result.Coordinates));
            WriteField("end", Cell.Position(segment.End, result.Coordinates));
            WriteField("count", segment.Count);
            WriteArray("means", segment.Means.Length, k => segment.Means[k]);
            WriteOptional("gain", segment.Gain);
            WriteOptional("persistence", segment.Persistence);
            Close('}');
        }

        Close(']');
    }

    private void WriteOptional(string name, Cell value)
    {
        if (value.Kind != CellKind.Missing)
            WriteField(name, value);
    }

    private void WriteField(string name, Cell value)
    {
        WriteName(name);
        WriteValue(value);
    }

    private void WriteArray(string name, int length, Func<int, Cell> item)
    {
        WriteName(name);
        Open('[');
        for (int i = 0; i < length; i++)
            WriteValue(item(i));
        Close(']');
    }

    private void WriteName(string name)
    {
        output.Write(needsNoComma ? "\"" : ",\"");
        output.Write(name);
        output.Write("\":");
        needsNoComma = true;
    }

    private void WriteValue(Cell value)
    {
        if (!needsNoComma)
            output.Write(',');
        JsonTableWriter.WriteValue(output, value);
        needsNoComma = false;
    }

    private void Open(char bracket)
    {
        if (!needsNoComma)
            output.Write(',');
        output.Write(bracket);
        needsNoComma = true;
    }

    private void Close(char bracket)
    {
        output.Write(bracket);
        needsNoComma = false;
    }
}
