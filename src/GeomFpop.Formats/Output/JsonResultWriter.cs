namespace GeomFpop.Formats.Output;

/// <summary>A JSON object on each line, for each series and setting. A summary leaves the segments out.</summary>
internal sealed class JsonResultWriter(TextWriter output, bool summary) : ResultWriter
{
    /// <summary>Whether the innermost object or array is still empty, so that no comma is due.</summary>
    private bool empty = true;

    public override void Write(SeriesResult result)
    {
        Open('{');
        Field("sample", result.Sample);
        Field("chromosome", result.Chromosome);
        Field("n", result.Rows);
        Array("columns", result.Columns.Count, k => result.Columns[k]);
        Field("model", result.Model);
        Field("method", result.Method);
        Array("sigma", result.Sigma.Length, k => result.Sigma[k]);
        if (result.Dispersion is { } dispersion)
            Array("dispersion", dispersion.Length, k => dispersion[k]);
        Optional("setting", result.Setting);
        Field("penalty", result.Penalty);
        Optional("penalty_from", result.PenaltyFrom);
        Optional("penalty_to", result.PenaltyTo);
        Field("changes", result.Changes);
        Array("changepoints", result.Changes, i => result.Segments[i].To);
        Field("cost", result.Cost);
        if (!summary)
            Segments(result);
        Optional("seconds", result.Seconds);
        Optional("candidates", result.Candidates);
        output.WriteLine('}');
        empty = true;
    }

    public override void Complete() => output.Flush();

    private void Segments(SeriesResult result)
    {
        Name("segments");
        Open('[');
        foreach (SegmentResult segment in result.Segments)
        {
            Open('{');
            Field("first_row", segment.From + 1);
            Field("last_row", segment.To);
            Field("start", Cell.Position(segment.Start, result.Coordinates));
            Field("end", Cell.Position(segment.End, result.Coordinates));
            Field("count", segment.Count);
            Array("means", segment.Means.Length, k => segment.Means[k]);
            Optional("gain", segment.Gain);
            Optional("persistence", segment.Persistence);
            Close('}');
        }

        Close(']');
    }

    private void Optional(string name, Cell value)
    {
        if (value.Kind != CellKind.Missing)
            Field(name, value);
    }

    private void Field(string name, Cell value)
    {
        Name(name);
        Value(value);
    }

    private void Array(string name, int length, Func<int, Cell> item)
    {
        Name(name);
        Open('[');
        for (int i = 0; i < length; i++)
            Value(item(i));
        Close(']');
    }

    private void Name(string name)
    {
        output.Write(empty ? "\"" : ",\"");
        output.Write(name);
        output.Write("\":");
        empty = true;
    }

    private void Value(Cell value)
    {
        if (!empty)
            output.Write(',');
        JsonTableWriter.WriteValue(output, value);
        empty = false;
    }

    private void Open(char bracket)
    {
        if (!empty)
            output.Write(',');
        output.Write(bracket);
        empty = true;
    }

    private void Close(char bracket)
    {
        output.Write(bracket);
        empty = false;
    }
}
