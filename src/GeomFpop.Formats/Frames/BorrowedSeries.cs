using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Samples;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Formats.Frames;

/// <summary>
/// A host's table that is one series, in order and without a fault. Its values are used where they lie. Any other table is read
/// row by row, which gives the same series and words every error.
/// </summary>
internal sealed class BorrowedSeries
{
    private readonly ReadContext context;
    private readonly FrameColumn[] columns;
    private readonly TablePlan plan;
    private readonly (double Min, double Max)[] ranges;
    private readonly Steps steps;

    private BorrowedSeries(ReadContext context, FrameColumn[] columns, TablePlan plan, RowShape shape)
    {
        this.context = context;
        this.columns = columns;
        this.plan = plan;
        ranges = new (double, double)[columns.Length];
        foreach (int column in plan.StoredColumns())
            ranges[column] = MissingCells.Range(columns[column].Cells.Span);
        steps = plan.Position < 0 ? default : RowOrder.CountSteps(columns[plan.Position].Cells.Span);
        Shape = plan.HasDates ? WithTimes(shape, columns[plan.Position]) : shape;
        if (plan.EpochUnit is double unit)
            Shape = shape with { Clock = new(unit, []) };
    }

    public RowShape Shape { get; }

    private bool IsFaultless => steps.Falls == 0 && !HasMissingCell(plan.Position) && !HasMissingCell(plan.Weight)
        && Array.TrueForAll(ranges, range => double.IsFinite(range.Min) && double.IsFinite(range.Max))
        && (!plan.HasDates || (Clock.IsDate(ranges[plan.Position].Min) && Clock.IsDate(ranges[plan.Position].Max)));

    /// <returns>Null if the table must be read row by row.</returns>
    public static BorrowedSeries? Of(ReadContext context, FrameColumn[] columns, TablePlan plan, RowShape shape)
    {
        bool isOneSeries = plan is { Sample: < 0, Chromosome: < 0 } && shape.ColumnSets is null && !context.Options.Separately;
        bool staysAsItIs = plan is { End: < 0, TimeOfDay: < 0, WritesEpochAsDates: false } && shape.MissingCodes.Count == 0
            && shape.CnvKitLog2 < 0 && context.Options is { Call: false, Missing: null };
        bool isTyped = plan.StoredColumns().TrueForAll(column =>
            columns[column].Kind != FrameKind.Text && columns[column].HoldsNumbers != plan.HoldsDates(column));
        if (!isOneSeries || !staysAsItIs || !isTyped)
            return null;
        var series = new BorrowedSeries(context, columns, plan, shape);
        return series.IsFaultless ? series : null;
    }

    /// <summary>Gives the sample, and the warnings that the rows of a file would get.</summary>
    public Sample ToSample()
    {
        Memory<double>[] values = [.. plan.Values.Select(column => columns[column].Cells)];
        var lines = new LineMap();
        lines.Add(row: 0, line: 1, values[0].Length);
        var notes = new SeriesNotes(context, Shape);
        var missing = new MissingCells(context, Shape);
        notes.CheckRepeats(steps.Repeats, values[0].Length);
        for (int k = 0; k < values.Length; k++)
            missing.WarnOfCodes(values[k].Span, ranges[plan.Values[k]], Shape.Values[k], lines);
        notes.CheckValues(values);
        var series = new SampleSeries
        {
            Values = values,
            Weights = Copy(plan.Weight),
            Covariates = Array.ConvertAll(plan.Covariates, column => Copy(column)!),
            Trials = Copy(plan.Trials),
            Positions = Copy(plan.Position),
            Coordinates = plan.Position < 0 ? Coordinates.Rows : Shape.Coordinates,
            Clock = Shape.Clock,
            Origins = Array.ConvertAll(Shape.Values, OriginsOf),
            WeightOrigins = Shape.Weight is null ? null : OriginsOf(Shape.Weight),
        };
        return new(context.Name, Shape.Values, [series], Failures: []) { CovariateNames = Shape.Covariates };

        CellOrigins OriginsOf(string column) => new(context.Name, column, context.LineWord, lines);
    }

    /// <summary>Times that are all at midnight are dates, as they are in a file.</summary>
    private static RowShape WithTimes(RowShape shape, FrameColumn times)
    {
        if (times.Kind == FrameKind.Span)
            return shape with { Coordinates = Coordinates.Time };
        ReadOnlySpan<double> moments = times.Cells.Span, offsets = times.Offsets.Span;
        var log = new OffsetLog();
        for (int row = 0; row < offsets.Length; row++)
            log.Add(new(moments[row], offsets[row]));
        bool areDays = true;
        for (int row = 0; row < moments.Length && areDays; row++)
            areDays = double.IsInteger(moments[row] / TimeSpan.MillisecondsPerDay);
        return shape with { Coordinates = areDays ? Coordinates.Date : Coordinates.DateTime, Clock = log.ToClock() };
    }

    private bool HasMissingCell(int column) => column >= 0 && columns[column].Cells.Span.Contains(double.NaN);

    private double[]? Copy(int column) => column < 0 ? null : columns[column].Cells.ToArray();
}
