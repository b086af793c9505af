using System.Runtime.CompilerServices;
using GeomFpop.Engine.Numerics;

namespace GeomFpop.Engine.Estimation;

/// <summary>Finds the long runs of one value that a stuck sensor gives. They would make the noise look far too small.</summary>
internal static class StuckRuns
{
    private const int FewestRows = 20;

    /// <summary>The series with a column's stuck runs missing. If it has none, or little else, this is the same object.</summary>
    [MethodImpl(Hot.Loop)]
    public static Series Hide(Series series, int column)
    {
        ReadOnlySpan<double> values = series.Column(column).Span;
        double[]? rest = null;
        int left = values.Length;
        for (int start = 0, end = 1; end <= values.Length; end++)
        {
            if (end < values.Length && values[end] == values[start])
                continue;
            if (end - start >= FewestRows)
            {
                (rest ??= values.ToArray()).AsSpan(start..end).Fill(double.NaN);
                left -= end - start;
            }

            start = end;
        }

        if (rest is null || left < Math.Max(FewestRows, values.Length / 50))
            return series;
        return series.WithColumns(Enumerable.Range(0, series.ColumnCount).Select(k => k == column ? rest : series.Column(k)));
    }
}
