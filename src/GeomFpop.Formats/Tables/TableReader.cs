using GeomFpop.Formats.Frames;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables.Layouts;
using GeomFpop.Formats.Tables.Shapes;

namespace GeomFpop.Formats.Tables;

/// <summary>Reads any table as samples.</summary>
/// <remarks>
/// <para>
/// <see cref="HeaderFinder"/> names the columns, and <see cref="FormatLayout"/> says what the format makes of them. A table of
/// another shape is brought into the usual one by <see cref="AcrossRows"/> and <see cref="DerivedRows"/>. A
/// <see cref="TableSurvey"/> of the first rows shows what they hold. From these, <see cref="TablePlanner"/> and
/// <see cref="NotationFinder"/> make a <see cref="TablePlan"/>, under which <see cref="RowParser"/> reads the table in one pass.
/// </para>
/// <para>
/// If a cell casts doubt on the plan, all the rows are surveyed, and read again if the plan changes. So the result is what a
/// look at every row would have given.
/// </para>
/// </remarks>
internal sealed class TableReader
{
    private readonly ReadContext context;
    private readonly TableRows rows;

    /// <summary>The delimited text that the rows come from, if any.</summary>
    private readonly TextRows? text;
    private readonly TableHead head;
    private readonly FormatLayout layout;
    private readonly TablePlanner planner;

    /// <param name="context">The input.</param>
    /// <param name="rows">Its rows, which the caller still owns.</param>
    /// <param name="head">Their columns.</param>
    /// <param name="layout">What the format says of those.</param>
    public TableReader(ReadContext context, TableRows rows, TableHead head, FormatLayout layout)
    {
        if (context.Options.Transpose)
        {
            throw context.Error(
                $"{layout.Format.Title()} has a row for each position, so --transpose does not apply. Leave it out.");
        }

        this.context = context;
        this.layout = layout;
        text = rows.Text;
        if (layout.Names is not null)
            head = head with { Names = layout.Names, Keys = Array.ConvertAll(layout.Names, ColumnNames.Key) };
        head.Hidden.UnionWith(layout.Hidden);
        List<DerivedColumn> derived =
            layout.Format == InputFormat.Table ? CellShapes.Find(context, head, text?.Delimiter) : [.. layout.Derived];
        DerivedRows? derivedRows = derived.Count > 0 ? new(rows, head, derived) : null;
        this.rows = derivedRows ?? rows;
        this.head = derivedRows?.Head ?? head;
        planner = new(context, this.head, layout);
    }

    /// <summary>The sample's name, if the file gave it above the table.</summary>
    private string? SampleName { get; init; }

    /// <summary>The footer of a table whose series run across, which the parser never sees.</summary>
    private FooterLines? AcrossFooter { get; init; }

    /// <summary>Finds a table's header and layout.</summary>
    /// <param name="context">The input.</param>
    /// <param name="rows">Its rows, from the first that may be a title or a header.</param>
    /// <param name="format">The format, if it is known already.</param>
    /// <param name="sampleName">The sample's name, if the file gave it above the table.</param>
    public static TableReader Open(ReadContext context, TableRows rows, InputFormat? format, string? sampleName = null)
    {
        rows.Missing = context.Missing;
        var head = TableHead.Read(context, rows);
        if (format is not (null or InputFormat.Table) || AcrossColumns.Find(context, head) is not { } across)
            return new(context, rows, head, FormatLayout.Of(context, head, format)) { SampleName = sampleName };

        var footer = new FooterLines();
        var cells = new AcrossRows(context, rows, head, across, footer);
        context = context with { Options = cells.Options };
        head = TableHead.Read(context, cells) with { StatedCodes = head.StatedCodes };
        return new(context, cells, head, new(InputFormat.Table)) { AcrossFooter = footer };
    }

    /// <summary>Reads all the rows at once, and makes the samples as they are asked for.</summary>
    public IEnumerable<Sample> Read()
    {
        TableSurvey survey = Survey(whole: false);
        TablePlan? plan = TryPlan(survey);
        if (plan is null)
            (survey, plan) = PlanFromAllRows();
        if (rows is FrameRows frame
            && BorrowedSeries.Of(context, frame.Columns, plan, Shape(plan, NumberCoordinates(plan.Position))) is { } borrowed)
        {
            new TableNotes(context, head, plan, survey).NoteColumns(layout.Format, borrowed.Shape, text: null);
            return [borrowed.ToSample()];
        }

        RowParser parser = Parse(plan, survey);
        try
        {
            bool endedMidLine = text is { Input.EndedMidLine: true };
            if (parser.Monitor.InDoubt && !survey.IsWhole)
            {
                (survey, plan) = PlanFromAllRows();
                if (!plan.ReadsAs(parser.Plan))
                {
                    parser.Dispose();
                    parser = Parse(plan, survey);
                }
            }

            RowShape shape = Shape(plan, parser.DateCoordinates ?? NumberCoordinates(plan.Position)) with
            {
                Clock = plan is { EpochUnit: double unit, WritesEpochAsDates: false } ? new(unit, []) : parser.Offsets.ToClock(),
            };
            var notes = new TableNotes(context, head, plan, survey);
            notes.NoteColumns(layout.Format, shape, text);
            notes.NoteRows(parser);
            notes.NoteFooter((AcrossFooter ?? parser.Footer).First);
            if (endedMidLine)
                context.NoteMissingLineEnd();
            return new SampleAssembler(context, shape).FromStore(parser.Store);
        }
        catch
        {
            parser.Dispose();
            throw;
        }
    }

    private TableSurvey Survey(bool whole) => new(rows, head, planner.GuessedSample, whole);

    /// <summary>Returns null if the rest of the table must be surveyed first.</summary>
    private TablePlan? TryPlan(TableSurvey survey)
    {
        if (planner.Plan(survey) is not { } plan)
            return null;
        if (context.Options.Call)
            CopyNumberColumns.Arrange(context, head, layout, plan);
        var notation = new NotationFinder(context, head, survey, text?.Delimiter);
        return notation.TrySet(plan, layout.Format) ? plan : null;
    }

    /// <summary>A survey of the whole table gives either a plan or an error.</summary>
    private (TableSurvey Survey, TablePlan Plan) PlanFromAllRows()
    {
        TableSurvey survey = Survey(whole: true);
        return (survey, TryPlan(survey)!);
    }

    /// <summary>A row of totals is known only once it has proved to be the last, so it takes a second pass to drop it.</summary>
    private RowParser Parse(TablePlan plan, TableSurvey survey)
    {
        RowParser parser = ParseOnce(plan, survey, dropTotal: false);
        if (!parser.EndsWithTotal)
            return parser;
        parser.Dispose();
        return ParseOnce(plan, survey, dropTotal: true);
    }

    private RowParser ParseOnce(TablePlan plan, TableSurvey survey, bool dropTotal)
    {
        var parser = new RowParser(context, rows, head, layout.Format, plan, survey);
        try
        {
            parser.ReadAll(dropTotal);
            return parser;
        }
        catch
        {
            parser.Dispose();
            throw;
        }
    }

    private Coordinates NumberCoordinates(int position)
    {
        if (position < 0)
            return layout.Coordinates;
        if (head.Keys[position] == "chromstart")
            return Coordinates.ZeroBased;
        if (!context.Options.AsVersion1 && ColumnNames.UnitOf(head.Names[position]) is { } unit)
            return unit;

        // An excluded end that counts from 0 is the same number as the last base counted from 1.
        bool positionIsEnd = position == layout.End || position == head.Find(ColumnNames.End);
        return positionIsEnd ? Coordinates.OneBased : layout.Coordinates;
    }

    private RowShape Shape(TablePlan plan, Coordinates coordinates)
    {
        RowShape shape = plan.Shape(context, head, coordinates);
        bool mayHideSamples = plan.Sample < 0 && layout.Format == InputFormat.Table;
        bool isOnGenome = plan.Chromosome >= 0 && plan.Position >= 0 && !plan.HasDates
            && !ColumnNames.SuggestsTime(head.Names[plan.Position]);
        MissingCode[] ofGenomes = plan.Chromosome >= 0 && !context.Options.Call ? [MissingCodes.LogOfZero] : [];
        return shape with
        {
            ColumnSets =
                context.Options.Call ? CopyNumberColumns.Samples(plan, shape.Values, ColumnSets) : ColumnSets(shape.Values),
            HoldsOnlyBaf = plan.HoldsOnlyBaf,
            SuppliesAlleles = layout.SuppliesAlleles,
            IsOnGenome = isOnGenome,
            MissingCodes = context.Options.AsVersion1 ? [] : [.. layout.MissingCodes, .. head.StatedCodes, .. ofGenomes],
            PrefixesFileName = layout.PrefixesFileName && context.Options.Sample is null,
            Sample = SampleName,
            TextColumns = mayHideSamples ? plan.NonNumeric.ConvertAll(column => head.Names[column]) : [],
            CnvKitLog2 = layout.Format == InputFormat.Cnr && !context.Options.Call ? plan.Values.IndexOf(head.Find("log2")) : -1,
            IsTrack = layout.Format == InputFormat.BedGraph,
        };
    }

    private ColumnSet[]? ColumnSets(string[] values)
    {
        if (layout.SamplesOfValues is { } samples && context.Options.Values is null)
            return [.. samples.Select((sample, k) => new ColumnSet(sample, [k], [values[0]]))];
        if (layout.ColumnsAreSamples)
            return [.. values.Select((name, k) => new ColumnSet(name, [k], [name]))];
        return layout.Format.IsSnpArray() ? SnpArrayColumns.GroupBySample(values) : null;
    }
}
