namespace GeomFpop.Engine;

/// <summary>A number that a model fitted to one column of a segment, in the input's units.</summary>
/// <param name="Column">The column, counted from 0.</param>
/// <param name="Name">Such as <c>sd</c>, <c>slope</c> or <c>coefficients</c>.</param>
/// <param name="Index">Its place in a list such as <c>coefficients</c>, or null for a single number.</param>
/// <param name="Value">The number, or NaN where the column has no value in the segment.</param>
public readonly record struct Parameter(int Column, string Name, int? Index = null, double Value = double.NaN);
