namespace GeomFpop.Engine.Estimation;

/// <summary>Takes the plain changes out of a column, so that an estimate of its waves does not count them as noise.</summary>
internal static class SharpJumps
{
    /// <summary>Where the means of blocks vary by fewer noise sds than this, jumps have not inflated the estimate much.</summary>
    public const double LeastSdOfBlocks = 0.6;

    /// <summary>Waves rarely make two neighbouring segments differ by this many noise sds.</summary>
    private const double LeastJump = 2;

    /// <summary>Moves each segment so that it continues the one before it, where they differ by a sharp jump.</summary>
    /// <param name="values">Cells that are all usable. They are changed in place, and returned.</param>
    /// <param name="sd">The noise from row to row.</param>
    public static Span<double> Remove(Span<double> values, double sd)
    {
        IReadOnlyList<Segment> segments;
        try
        {
            segments = Segmenter.Segment(Series.FromColumns(values.ToArray()), new() { Sigma = [sd], MinLength = 3 }).Segments;
        }
        catch (SeriesException)
        {
            // The series will fail by itself when it is solved, and must not fail those that share the estimate.
            return values;
        }

        double shift = 0;
        for (int i = 1; i < segments.Count; i++)
        {
            double jump = segments[i].Means[0] - segments[i - 1].Means[0];
            shift += Math.Abs(jump) >= LeastJump * sd ? jump : 0;
            foreach (ref double value in values[segments[i].Rows])
                value -= shift;
        }

        return values;
    }
}
