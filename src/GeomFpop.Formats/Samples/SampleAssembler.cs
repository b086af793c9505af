namespace GeomFpop.Formats;

/// <summary>
/// Makes samples of the rows that a reader gathered: sorted, weighted, and split by column where that is asked.
/// </summary>
internal sealed class SampleAssembler(Reading reading, RowShape shape)
{
    private readonly ColumnSet[] sets = Sets(reading, shape);
    private bool saidSorted, saidWidths, saidRising, saidRepeats, saidWide;

    /// <summary>Builds one sample's arrays at a time. It frees the store when it ends.</summary>
    public IEnumerable<Sample> From(RowStore store)
    {
        using (store)
        {
            if (store.IsEmpty)
                throw reading.Error("it has no rows of data: the table is empty.");
            foreach ((string name, OrderedDictionary<string, RowGroup> groups) in store.Samples)
            {
                List<Rows> all = new(groups.Count);
                foreach (RowGroup group in groups.Values)
                {
                    reading.Cancellation.ThrowIfCancellationRequested();
                    if (group.Rows == 0)
                        continue;
                    var lines = new LineMap();
                    all.Add(Arrange(group, store.Columns(group, lines), lines));
                }

                foreach (ColumnSet set in all.Count > 0 ? sets : [])
                    yield return Make(name, set, all, (long)store.Samples.Count * sets.Length);
            }
        }
    }

    /// <summary>For a reader that already has its columns, with neither groups nor lines.</summary>
    public IEnumerable<Sample> From(RowGroup group, double[][] columns)
    {
        var lines = new LineMap();
        lines.Add(0, 1, columns[0].Length);
        List<Rows> all = [Arrange(group, columns, lines)];
        return sets.Select(set => Make("", set, all, sets.Length));
    }

    private static ColumnSet[] Sets(Reading reading, RowShape shape)
    {
        ColumnSet[] sets = shape.Sets ?? [new(null, [.. Enumerable.Range(0, shape.Values.Length)], shape.Values)];
        if (!reading.Options.Separately || (shape.Values.Length == sets.Length && (shape.Sets is not null || !shape.HasNames)))
            return sets;
        string prefix = shape.HasNames ? "" : SampleNames.OfFile(reading.Name) + ":";
        return [.. shape.Values.Select((name, k) => new ColumnSet(prefix + name, [k], [name]))];
    }

    private Rows Arrange(RowGroup group, double[][] columns, LineMap lines)
    {
        if (group.HasFault(RowGroup.AllColumns))
            return new(group, columns, null, lines);
        if (shape.Position is null)
            WarnOfRisingColumn(columns);
        else
            lines = Sort(columns, lines);
        if (!shape.HasNames && shape.Values.Length > Math.Max(columns[0].Length, 3) && !reading.Options.Separately)
            Say(ref saidWide, NoteKind.Warning, "it has more columns than rows. If a series runs across, transpose it.");
        if (shape.FlooredColumn >= 0)
        {
            foreach (ref double value in columns[shape.FirstValueSlot + shape.FlooredColumn].AsSpan())
                value = value < -15 ? double.NaN : value;
        }

        if (shape.End is not null)
            CheckEnds(group, columns[0], columns[1], lines);
        if (shape.Weight is not null)
            CheckWeights(group, columns, lines);
        double[]? weights = shape.WeighsByWidth ? Widths(columns[0], columns[1])
            : shape.Weight is null ? null : columns[shape.WeightSlot];
        return new(group, columns, weights, lines);
    }

    private LineMap Sort(double[][] columns, LineMap lines)
    {
        (long falls, long repeats) = RowOrder.Steps(columns[0]);
        if (falls > 0)
        {
            (lines, repeats) = (RowOrder.Sort(columns, lines), RowOrder.Steps(columns[0]).Repeats);
            Say(ref saidSorted, NoteKind.Note,
                $"the rows were not in order, and were sorted by {UserText.Quote(shape.Position!)}.");
        }

        if (!saidRepeats && 2 * repeats >= Math.Max(columns[0].Length, 4))
        {
            string hint = shape.Labels.Count > 0 ? $" ({UserText.List(shape.Labels, 3)}?)" : "";
            Say(ref saidRepeats, NoteKind.Warning,
                "half or more of a series' rows repeat a position. If they are several series, "
                + $"name the column that tells them apart with --sample{hint}.");
        }

        return lines;
    }

    private void CheckEnds(RowGroup group, double[] starts, double[] ends, LineMap lines)
    {
        double total = 0, squares = 0;
        for (int i = 0; i < ends.Length; i++)
        {
            ends[i] = double.IsNaN(ends[i]) && !shape.WeighsByWidth ? starts[i] : ends[i];
            double width = ends[i] - starts[i];
            if (!(width >= 0))
            {
                string problem = width < 0 ? "the row ends before it starts" : "the end is missing, so the row has no width";
                group.AddFault(
                    RowGroup.AllColumns, reading.AboutCell(lines[i], shape.End!, $"{problem}. Correct it, or give --end none."));
                return;
            }

            (total, squares) = (total + width, squares + (width * width));
        }

        // The widths' standard deviation is more than half their mean.
        if (shape.MayMergeRuns && reading.Options.Weights is null && squares * ends.Length > 1.25 * total * total)
        {
            Say(ref saidWidths, NoteKind.Warning, "the rows differ a lot in width, but each counts the same. "
                + "If equal neighbours were merged, as coverage tools do, give --weights width.");
        }
    }

    private void CheckWeights(RowGroup group, double[][] columns, LineMap lines)
    {
        double[] weights = columns[shape.WeightSlot];
        for (int i = 0; i < weights.Length; i++)
        {
            if (!double.IsNaN(weights[i]))
                continue;
            weights[i] = 0;
            for (int k = shape.FirstValueSlot; k < columns.Length && !group.HasFault(RowGroup.AllColumns); k++)
            {
                if (!double.IsNaN(columns[k][i]))
                {
                    group.AddFault(RowGroup.AllColumns,
                        reading.AboutCell(
                            lines[i], shape.Weight!, "the weight is missing. Fill it in, or write 0 to leave the row out."));
                }
            }
        }
    }

    private double[] Widths(double[] starts, double[] ends)
    {
        // An end counts where positions are whole numbers from 1, unless most rows start on the end of the row before.
        int touching = 0;
        bool whole = shape.Coordinates == Coordinates.OneBased;
        for (int i = 0; whole && i < ends.Length; i++)
        {
            whole = double.IsInteger(starts[i]) && double.IsInteger(ends[i]);
            touching += i > 0 && starts[i] == ends[i - 1] && starts[i] > starts[i - 1] ? 1 : 0;
        }

        int extra = whole && 2 * touching < ends.Length ? 1 : 0;
        double[] widths = GC.AllocateUninitializedArray<double>(ends.Length);
        for (int i = 0; i < widths.Length; i++)
            widths[i] = ends[i] - starts[i] + extra;
        return widths;
    }

    /// <summary>A position under an unknown header would be segmented as a value, and would swamp the real ones.</summary>
    private void WarnOfRisingColumn(double[][] columns)
    {
        if (saidRising || shape.Values.Length < 2 || reading.Options is { Values: not null } or { Position: not null })
            return;
        for (int k = 0; k < shape.Values.Length; k++)
        {
            double[] column = columns[shape.FirstValueSlot + k];
            if (column.Length >= 12 && column[0] < column[column.Length / 2] && column[column.Length / 2] < column[^1]
                && column[0] < column[column.Length / 4] && RowOrder.IsSorted(column) && column.Take(12).Distinct().Count() > 8)
            {
                string name = shape.HasNames ? UserText.Quote(shape.Values[k]) : shape.Values[k].Split(' ')[^1];
                Say(ref saidRising, NoteKind.Warning,
                    $"column {name} only rises, but is read as a value. If it is the position, give --position {name}.");
            }
        }
    }

    private Sample Make(string group, ColumnSet set, List<Rows> all, long siblings)
    {
        List<SampleSeries> series = new(all.Count);
        List<SeriesFailure> failures = [];
        foreach (Rows rows in all)
        {
            if (rows.Group.Faults is not null && FirstFault(rows.Group, set) is { } message)
                failures.Add(new(rows.Group.Chromosome, message));
            else
                series.Add(Make(set, rows));
        }

        string name = group.Length == 0 ? set.Name ?? shape.Sample ?? SampleNames.OfFile(reading.Name)
            : set.Name is null ? group : $"{group}:{set.Name}";
        return new(name, set.Names, series, failures) { Siblings = (int)Math.Min(siblings, int.MaxValue) };
    }

    private static string? FirstFault(RowGroup group, ColumnSet set) =>
        group.Faults!.FirstOrDefault(fault => fault.Key == RowGroup.AllColumns || set.Columns.Contains(fault.Key)).Value;

    private SampleSeries Make(ColumnSet set, Rows rows)
    {
        double[][] values = new double[set.Columns.Length][];
        var origins = new CellOrigins[values.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = rows.Columns[shape.FirstValueSlot + set.Columns[k]];
            origins[k] = new(reading.Name, shape.Values[set.Columns[k]], reading.Unit, rows.Lines);
        }

        return new()
        {
            Chromosome = rows.Group.Chromosome,
            Values = values,
            Weights = rows.Weights,
            Positions = shape.Position is null ? null : rows.Columns[0],
            Ends = shape.End is null ? null : rows.Columns[1],
            Coordinates = shape.Position is null ? Coordinates.Rows : shape.Coordinates,
            Origins = origins,
            WeightOrigins = rows.Weights is null ? null : new(reading.Name, shape.Weight ?? shape.End!, reading.Unit, rows.Lines),
        };
    }

    private void Say(ref bool said, NoteKind kind, string text)
    {
        if (!said)
            reading.Note(kind, text);
        said = true;
    }

    private sealed record Rows(RowGroup Group, double[][] Columns, double[]? Weights, LineMap Lines);
}
