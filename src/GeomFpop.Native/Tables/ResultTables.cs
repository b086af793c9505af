using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Changes;

namespace GeomFpop.Native.Tables;

/// <summary>Makes the command's tables of some results, with the columns of <c>by</c> in front.</summary>
internal sealed class ResultTables(Groups groups, IReadOnlyList<KeyedResult> keyed)
{
    private readonly SeriesResult[] results = [.. keyed.Select(one => one.Result)];

    /// <summary>A row for each result. It also has what the command writes only in JSON.</summary>
    public AnswerTable Summary()
    {
        AnswerTable table = Tabulate(summary: true);
        Add("model", result => result.Model);
        AddScales("sigma", result => result.Sigma);
        AddScales("dispersion", result => result.Dispersion);
        AddScales("sigma_floor", result => result.SigmaFloor);
        Add("chosen", result => result.Choice?.Description);
        Add("chosen_options", result => result.Choice?.Options);
        return WithKeys(table, _ => 1);

        void Add(string name, Func<SeriesResult, Cell> cellOf)
        {
            if (table.Column(name, results.Select(cellOf)) is { Kind: not null } column)
                table.Columns.Add(column);
        }

        // Samples differ in their columns only if they have one each, or one and its allele frequencies.
        void AddScales(string name, Func<SeriesResult, double[]?> scalesOf)
        {
            IReadOnlyList<string> columns = results[0].Columns;
            for (int k = 0; k < columns.Count; k++)
            {
                bool isOnlyValue = k == 0 && (columns.Count == 1 || results[0].Centring is not null);
                Add(isOnlyValue ? name : $"{name}_{columns[k]}", result => scalesOf(result)?[k]);
            }
        }
    }

    /// <summary>The sample and the chromosome of each result, for pictures and for formats that have just those two.</summary>
    public AnswerTable Names()
    {
        AnswerTable table = new AnswerTable(results[0]).Open(["sample", "chromosome"]);
        foreach (SeriesResult result in results)
            table.Write(result.Sample, result.Chromosome);
        table.Columns[1].Kind = FrameKind.Text;
        return table;
    }

    public AnswerTable Segments() => WithKeys(Tabulate(summary: false), result => result.Segments.Count);

    public AnswerTable Changes()
    {
        var columns = new ChangeColumns(AnswerTable.Position, (result, _, end) => AnswerTable.Position(result, end));
        foreach (SeriesResult result in results)
            columns.Add(result, ChangeList.Of(result));
        var table = new AnswerTable(results[0]);
        columns.Write(results, ChangeList.Of, table.Open);
        return WithKeys(table, result => result.Changes);
    }

    private AnswerTable Tabulate(bool summary)
    {
        var columns = new ResultColumns(summary, AnswerTable.Position);
        Array.ForEach(results, columns.Add);
        var table = new AnswerTable(results[0]);
        columns.Write(results, table.Open);
        return table;
    }

    /// <summary>The keys take the place of the sample and the chromosome, where they say as much.</summary>
    private AnswerTable WithKeys(AnswerTable table, Func<SeriesResult, int> rowsOf)
    {
        bool needsNoSample = groups.HasSample
            ? keyed.DistinctBy(one => one.Result.Sample).Count() == keyed.DistinctBy(one => groups.SampleAt(one.Row)).Count()
            : Array.TrueForAll(results, result => result.Sample == FrameReader.InputName);
        table.Columns.RemoveAll(column =>
            (column.Name == "sample" && needsNoSample) || (column.Name == "chromosome" && groups.HasChromosome));
        foreach ((int place, int key) in groups.Keys.Index())
        {
            FrameColumn source = groups.Columns[key];
            bool isTaken = table.Columns.Exists(column => column.Name == source.Name);
            AnswerColumn keys = table.Column(isTaken ? $"by_{source.Name}" : source.Name,
                keyed.SelectMany(one => Enumerable.Repeat(KeyAt(source, one.Row), rowsOf(one.Result))));
            keys.Kind = source.Kind;
            table.Columns.Insert(place, keys);
        }

        return table;
    }

    private static Cell KeyAt(FrameColumn column, int row) =>
        column.Kind == FrameKind.Text ? column.Labels[(int)column.Cells.Span[row]] : column.Cells.Span[row];
}
