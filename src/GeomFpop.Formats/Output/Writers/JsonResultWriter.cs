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
        WriteOptional("chosen", result.Choice?.Description);
        WriteOptional("chosen_options", result.Choice?.Options);
        WriteField("method", result.Method);
        WriteArray("sigma", result.Sigma.Length, k => result.Sigma[k]);
        if (result.Dispersion is { } dispersion)
            WriteArray("dispersion", dispersion.Length, k => dispersion[k]);
        if (result.SigmaFloor is { } floor)
            WriteArray("sigma_floor", floor.Length, k => floor[k]);
        if (result.Parameters.Count > 0)
            WriteLegendOfParameters(result);
        WriteOptional("shift", result.Centring?.Shift);
        WriteOptional("baseline", result.Centring?.Baseline);
        WriteOptional("setting", result.Setting);
        WriteField("penalty", result.Penalty);
        WriteOptional("penalty_from", result.PenaltyFrom);
        WriteOptional("penalty_to", result.PenaltyTo);
        WriteField("changes", result.Changes);
        WriteArray("changepoints", result.Changes, i => result.Segments[i].To);
        if (result.Confidence is not null)
            WriteIntervals(result);
        WriteField("cost", result.Cost);
        if (!summary)
            WriteSegments(result);
        WriteOptional("seconds", result.Seconds);
        WriteOptional("candidates", result.Candidates);
        WriteOptional("cpu_seconds", result.CpuSeconds);
        output.WriteLine('}');
        needsNoComma = true;
    }

    public override void Complete() => output.Flush();

    /// <summary>Writes what holds for every segment: what the coefficients belong to, and what a slope is per.</summary>
    private void WriteLegendOfParameters(SeriesResult result)
    {
        string?[] covariates =
            [.. result.Parameters.Where(name => name.Name == "coefficients").Select(name => name.Member).Distinct()];
        if (covariates.Length > 0)
            WriteArray("covariates", covariates.Length, k => covariates[k]);
        WriteOptional("slope_unit", SlopeUnit.Of(result)?.Name);
    }

    private void WriteIntervals(SeriesResult result)
    {
        WriteField("confidence", result.Confidence);
        WriteName("intervals");
        Open('[');
        foreach (SegmentResult segment in result.Segments)
        {
            if (segment.Interval is not { } interval)
                continue;
            Open('[');
            WriteValue(interval.First);
            WriteValue(interval.Last);
            Close(']');
        }

        Close(']');
    }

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
            if (result.Parameters.Count > 0)
                WriteParameters(result, segment);
            if (segment.Interval is { } interval)
            {
                WriteField("start_earliest", Cell.Position(interval.Start, result.Coordinates));
                WriteField("start_latest", Cell.Position(interval.End, result.Coordinates));
            }

            if (segment.Call is { } call)
            {
                WriteField("call", call.Name);
                WriteField("focal", call.IsFocal);
            }

            Close('}');
        }

        Close(']');
    }

    /// <summary>Writes an object for each column. The members of a list, which follow one another, become an array.</summary>
    private void WriteParameters(SeriesResult result, SegmentResult segment)
    {
        IReadOnlyList<ParameterName> names = result.Parameters;
        WriteName("parameters");
        Open('[');
        int next = 0;
        for (int column = 0; column < result.Columns.Count; column++)
        {
            Open('{');
            while (next < names.Count && names[next].Column == column)
            {
                int first = next;
                while (next < names.Count && names[next].Column == column && names[next].Name == names[first].Name)
                    next++;
                if (names[first].Member is null)
                    WriteField(names[first].Name, SlopeUnit.Convert(result, segment, first));
                else
                    WriteArray(names[first].Name, next - first, k => segment.Parameters[first + k]);
            }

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
