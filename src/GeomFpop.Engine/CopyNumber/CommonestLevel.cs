namespace GeomFpop.Engine.CopyNumber;

/// <summary>
/// Finds the level that most rows of some segments have. Unlike their median, it does not lie between two levels.
/// </summary>
internal static class CommonestLevel
{
    /// <summary>Segments within this distance of a level count towards it. One copy in half the cells moves it by 0.3.</summary>
    public const double Reach = 0.1;

    /// <summary>The mean of the heaviest group of the first column's levels, or null if there is none.</summary>
    public static double? Of(IEnumerable<Segment> segments)
    {
        (double Level, int Rows)[] sorted =
        [
            .. from segment in segments
               where !double.IsNaN(segment.Means[0])
               orderby segment.Means[0]
               select (segment.Means[0], segment.Count),
        ];
        double? best = null;
        double mostRows = 0;
        double rows = 0;
        double sum = 0;
        for (int last = 0, first = 0; last < sorted.Length; last++)
        {
            rows += sorted[last].Rows;
            sum += sorted[last].Rows * sorted[last].Level;
            for (; sorted[last].Level - sorted[first].Level > 2 * Reach; first++)
            {
                rows -= sorted[first].Rows;
                sum -= sorted[first].Rows * sorted[first].Level;
            }

            if (rows > mostRows)
            {
                mostRows = rows;
                best = sum / rows;
            }
        }

        return best;
    }
}
