using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>Reads any table as samples.</summary>
/// <remarks>
/// A plan is made from the first rows, and the table is read under it in one pass. Only if a cell then casts doubt on the
/// plan are all the rows surveyed, and read again if need be. So the result is what a look at every row would have given.
/// </remarks>
internal sealed class TableReader
{
    private readonly Reading reading;
    private readonly TableRows rows;
    private readonly TableHead head;
    private readonly Dialect dialect;
    private readonly TablePlanner planner;

    /// <param name="reading">The input.</param>
    /// <param name="rows">Its rows, from the first that may be a title or a header.</param>
    /// <param name="format">The format, if it is known already.</param>
    /// <param name="sampleName">The sample's name, if the file gave it above the table.</param>
    public TableReader(Reading reading, TableRows rows, InputFormat? format, string? sampleName = null)
    {
        (this.reading, this.rows) = (reading, rows);
        head = TableHead.Of(reading, rows);
        dialect = Dialect.Of(reading, head, format) with { SampleName = sampleName };
        if (dialect.Names is not null)
            head = head with { Names = dialect.Names, Keys = Array.ConvertAll(dialect.Names, ColumnNames.Key) };
        planner = new(reading, head, dialect);
    }

    /// <summary>Reads all the rows at once, and makes the samples as they are asked for.</summary>
    public IEnumerable<Sample> Read()
    {
        TableSurvey survey = Survey(whole: false);
        TablePlan plan = Plan(survey) ?? Plan(survey = Survey(whole: true))!;
        RowParser parser = Parse(plan, survey);
        try
        {
            bool unterminated = rows is TextRows { Text.EndedMidLine: true };
            if (parser.InDoubt && !survey.IsWhole && !(plan = Plan(survey = Survey(whole: true))!).ReadsAs(parser.Plan))
            {
                parser.Dispose();
                parser = Parse(plan, survey);
            }

            RowShape shape = Shape(plan, parser.Moments);
            new TableNotes(reading, head, plan, survey).Write(dialect.Format, shape, parser, rows as TextRows);
            if (unterminated)
                reading.NoteUnterminated();
            return new SampleAssembler(reading, shape).From(parser.Store);
        }
        catch
        {
            parser.Dispose();
            throw;
        }
    }

    private TableSurvey Survey(bool whole) => new(rows, head, planner.DoubtfulSample, whole);

    private TablePlan? Plan(TableSurvey survey) =>
        planner.Plan(survey) is { } plan
            && Spellings.Settle(reading, head, survey, plan, dialect.Format, (rows as TextRows)?.Delimiter) ? plan : null;

    private RowParser Parse(TablePlan plan, TableSurvey survey, bool dropTotal = false)
    {
        var parser = new RowParser(reading, rows, head, dialect, plan, survey);
        try
        {
            parser.ReadAll(dropTotal);
            if (dropTotal || !parser.EndsWithTotal)
                return parser;
        }
        catch
        {
            parser.Dispose();
            throw;
        }

        parser.Dispose();
        return Parse(plan, survey, dropTotal: true);
    }

    private RowShape Shape(TablePlan plan, Coordinates? moments)
    {
        // An excluded end, counted from 0, is the last base counted from 1.
        Coordinates numbers = plan.Position < 0 ? dialect.Coordinates
            : head.Keys[plan.Position] == "chromstart" ? Coordinates.ZeroBased
            : plan.Position == dialect.End || plan.Position == head.Find(ColumnNames.End) ? Coordinates.OneBased
            : dialect.Coordinates;
        RowShape shape = plan.Shape(reading, head, moments ?? numbers);
        return shape with
        {
            Sets = dialect.Format.IsSnpArray() ? ArraySignals.Sets(shape.Values) : null,
            Sample = dialect.SampleName,
            Labels = plan.Sample < 0 && dialect.Format == InputFormat.Table
                ? plan.Passed.ConvertAll(column => head.Names[column])
                : [],
            FlooredColumn = dialect.Format == InputFormat.Cnr ? plan.Values.IndexOf(head.Find("log2")) : -1,
            IsTrack = dialect.Format == InputFormat.BedGraph,
        };
    }
}
