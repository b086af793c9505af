using GeomFpop.Formats.Inputs;

namespace GeomFpop.Formats.Samples;

/// <summary>Makes samples of the rows that a reader gathered, and names them.</summary>
/// <remarks>There is a sample for each name in the sample column, and within that for each <see cref="ColumnSet"/>.</remarks>
internal sealed class SampleAssembler(ReadContext context, RowShape shape)
{
    private readonly ColumnSet[] columnSets = ChooseColumnSets(context, shape);
    private readonly SeriesPreparer preparer = new(context, shape);
    private readonly CopyNumberScales scales = new(context);

    /// <summary>Lets a reader put all its rows in a new store, and gives their samples.</summary>
    public IEnumerable<Sample> FromRows(Action<RowStore> addRows)
    {
        var store = new RowStore(context, shape.Width);
        try
        {
            addRows(store);
            return FromStore(store);
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>Builds one sample's arrays at a time. It frees the store when it ends.</summary>
    public IEnumerable<Sample> FromStore(RowStore store)
    {
        using (store)
        {
            if (store.IsEmpty)
                throw context.Error("it has no rows of data: the table is empty.");
            long sampleCount = (long)store.Samples.Count * columnSets.Length;
            foreach ((string name, OrderedDictionary<string, RowGroup> groups) in store.Samples)
            {
                List<PreparedRows> prepared = Prepare(store, [.. groups.Values.Where(group => group.Rows > 0)]);
                if (prepared.Count == 0)
                    continue;
                foreach (ColumnSet set in columnSets)
                    yield return MakeSample(name, set, prepared, sampleCount);
            }

            preparer.ReportCounts();
        }
    }

    /// <summary>Gives the samples of a reader that already has its columns: one series, with a row on each line.</summary>
    public IEnumerable<Sample> FromColumns(RowGroup group, double[][] columns)
    {
        var lines = new LineMap();
        lines.Add(row: 0, line: 1, columns[0].Length);
        List<PreparedRows> prepared = [preparer.Prepare(group, columns, lines)];
        preparer.ReportCounts();
        return columnSets.Select(set => MakeSample("", set, prepared, columnSets.Length));
    }

    private static ColumnSet[] ChooseColumnSets(ReadContext context, RowShape shape)
    {
        ColumnSet[] sets = shape.ColumnSets ?? [new(null, [.. Enumerable.Range(0, shape.Values.Length)], shape.Values)];
        if (context.Options.Call && shape.ColumnSets is not null)
            return sets;
        if (context.Options is { Separately: false, Transpose: false, Call: false })
            return sets;

        // Columns that are apart already keep their sample's name, unless a header gives a better one than the file's.
        bool alreadySeparate = sets.Length == shape.Values.Length;
        if (alreadySeparate && (shape.ColumnSets is not null || !shape.HasNames))
            return sets;
        string prefix = shape.HasNames ? "" : SampleNames.OfFile(context.Name) + ":";
        return [.. shape.Values.Select((name, k) => new ColumnSet(prefix + name, [k], [name]))];
    }

    private List<PreparedRows> Prepare(RowStore store, RowGroup[] groups)
    {
        const int RowsWorthThreads = 1_000_000;
        List<PreparedRows> prepared = new(groups.Length);
        OrderedWork.Run(groups.Length, groups.Sum(group => (long)group.Rows) < RowsWorthThreads ? 1 : context.Threads, i =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var lines = new LineMap();
            double[][] columns = store.ReadColumns(groups[i], lines);
            return () => prepared.Add(preparer.Prepare(groups[i], columns, lines));
        });
        return prepared;
    }

    private Sample MakeSample(string nameInRows, ColumnSet set, List<PreparedRows> prepared, long sampleCount)
    {
        List<SampleSeries> series = new(prepared.Count);
        List<SeriesFailure> failures = [];
        foreach (PreparedRows rows in prepared)
        {
            if (rows.Group.FirstError(set.Columns) is { } message)
                failures.Add(new(rows.Group.Chromosome, message));
            else
                series.Add(MakeSeries(set, rows));
        }

        var sample = new Sample(NameSample(nameInRows, set), set.Names, series, failures)
        {
            SuppliesAlleles = shape.SuppliesAlleles || shape.HoldsOnlyBaf,
            CovariateNames = shape.Covariates,
            Siblings = (int)Math.Min(sampleCount, int.MaxValue),
        };
        return context.Options.Call ? scales.Convert(sample) : sample;
    }

    private string NameSample(string nameInRows, ColumnSet set)
    {
        if (nameInRows.Length == 0)
            return set.Name ?? shape.Sample ?? SampleNames.OfFile(context.Name);
        string name = shape.PrefixesFileName ? SampleNames.OfTrack(context.Name, nameInRows) : nameInRows;
        return set.Name is null ? name : $"{name}:{set.Name}";
    }

    private SampleSeries MakeSeries(ColumnSet set, PreparedRows rows)
    {
        var values = new Memory<double>[set.Columns.Length];
        var origins = new CellOrigins[values.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = rows.Columns[shape.FirstValueSlot + set.Columns[k]];
            origins[k] = OriginsOf(shape.Values[set.Columns[k]]);
        }

        return new()
        {
            Chromosome = rows.Group.Chromosome,
            Values = values,
            Weights = rows.Weights,
            Covariates = rows.Columns[shape.FirstCovariateSlot..shape.FirstValueSlot],
            Trials = shape.Trials is null ? null : rows.Columns[shape.TrialsSlot],
            Positions = shape.Position is null ? null : rows.Columns[RowShape.PositionSlot],
            Ends = shape.End is null ? null : rows.Columns[RowShape.EndSlot],
            Coordinates = shape.Position is null ? Coordinates.Rows : shape.Coordinates,
            GoesBack = rows.GoesBack,
            Clock = shape.Clock,
            Origins = origins,
            WeightOrigins = rows.Weights is null ? null : OriginsOf(shape.Weight ?? shape.End!),
        };

        CellOrigins OriginsOf(string column) => new(context.Name, column, context.LineWord, rows.Lines);
    }
}
