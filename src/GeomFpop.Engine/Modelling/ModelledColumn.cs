namespace GeomFpop.Engine.Modelling;

/// <summary>One column's model, with the rows that its cost depends on. A segment's cost is the sum over these.</summary>
/// <param name="model">The model, with its scale.</param>
/// <param name="rows">The values come first, and mark the missing cells. The model may add other inputs after them.</param>
/// <param name="summary">The summary of the values, if it is already known.</param>
internal sealed class ModelledColumn(SegmentModel model, Series rows, ColumnSummary? summary = null)
{
    public SegmentModel Model => model;

    public Series Rows => rows;

    public ReadOnlySpan<double> Values => rows.Column(0).Span;

    public ColumnSummary Summary { get; } = summary ?? ColumnSummary.Of(rows.Column(0).Span);

    /// <summary>The summary of the values, or of one of the inputs after them.</summary>
    public ColumnSummary SummaryOf(int column) => column == 0 ? Summary : ColumnSummary.Of(rows.Column(column).Span);

    public ModelledColumn Slice(int start, int end) => new(model, rows.Slice(start, end));
}
