using GeomFpop.Formats.Output;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Figures;

/// <summary>The part of one column that a figure shows.</summary>
/// <param name="Index">The column's index.</param>
/// <param name="Line">What is drawn over its points.</param>
/// <param name="Points">For each series, the points that are in view.</param>
/// <param name="Fitted">For each series, the fitted values that are in view. It is empty if the lines are straight.</param>
internal sealed record ShownColumn(int Index, ColumnLine Line, ColumnPoints[] Points, ColumnPoints[] Fitted);
