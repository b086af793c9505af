namespace GeomFpop.Formats.Samples;

/// <summary>
/// Makes samples of the rows that a reader gathered: sorted, weighted, and split by column where that is asked.
/// </summary>
internal sealed class SampleAssembler(Reading reading, RowShape shape)
{
    private readonly ColumnSet[] sets = Sets(reading, shape);
    private readonly SeriesNotes notes = new(reading, shape);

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

    /// <summary>Whether at least half the rows are intervals that start on the end of the row before.</summary>
    private static bool MostlyTouch(double[] starts, double[] ends)
    {
        long touching = 0;
        for (int i = 1; i < ends.Length; i++)
            touching += starts[i] == ends[i - 1] && starts[i] > starts[i - 1] ? 1 : 0;
        return 2 * touching >= ends.Length;
    }

    private Rows Arrange(RowGroup group, double[][] columns, LineMap lines)
    {
        if (group.HasFault(RowGroup.AllColumns))
            return new(group, columns, null, lines);
        if (shape.Position is not null)
        {
            (long falls, long repeats) = RowOrder.Steps(columns[0]);
            if (falls > 0)
            {
                notes.OfSorting(reversed: falls + repeats == columns[0].Length - 1);
                (lines, repeats) = (RowOrder.Sort(columns, lines), RowOrder.Steps(columns[0]).Repeats);
            }

            notes.OfRepeats(repeats, columns[0].Length);
        }

        notes.OfValues(columns);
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

        notes.OfWidths(total / ends.Length, squares / ends.Length);
        if (group.Chromosome is not null && shape.Coordinates == Coordinates.OneBased && MostlyTouch(starts, ends))
            notes.OfTouchingRows();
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
        int extra = shape.Coordinates == Coordinates.OneBased && Array.TrueForAll(starts, double.IsInteger)
            && Array.TrueForAll(ends, double.IsInteger) && !MostlyTouch(starts, ends) ? 1 : 0;
        double[] widths = GC.AllocateUninitializedArray<double>(ends.Length);
        for (int i = 0; i < widths.Length; i++)
            widths[i] = ends[i] - starts[i] + extra;
        return widths;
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

    private sealed record Rows(RowGroup Group, double[][] Columns, double[]? Weights, LineMap Lines);
}
