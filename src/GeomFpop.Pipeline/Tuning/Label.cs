using GeomFpop.Formats.Output;

namespace GeomFpop.Pipeline.Tuning;

/// <summary>What is known of one region of a series: that it holds no change, exactly one, or at least one.</summary>
/// <param name="Series">The series.</param>
/// <param name="From">The region's first position.</param>
/// <param name="To">Its last position.</param>
/// <param name="Least">The fewest changes that are right.</param>
/// <param name="Most">The most changes that are right.</param>
/// <param name="Line">Where the label stands in its file.</param>
internal sealed record Label(SeriesName Series, double From, double To, int Least, int Most, long Line)
{
    /// <summary>A change lies in the region if the midpoint between the positions on its two sides does.</summary>
    public LabelErrors CountErrors(IReadOnlyList<SegmentResult> segments)
    {
        int changes = 0;
        for (int s = 1; s < segments.Count; s++)
        {
            double middle = (segments[s - 1].End + segments[s].Start) / 2;
            if (middle >= From && middle <= To)
                changes++;
        }

        return new LabelErrors(changes > Most ? 1 : 0, changes < Least ? 1 : 0);
    }
}

/// <summary>Counts the labels that a segmentation gets wrong.</summary>
/// <param name="FalsePositives">Labels with too many changes.</param>
/// <param name="FalseNegatives">Labels with too few.</param>
internal readonly record struct LabelErrors(int FalsePositives, int FalseNegatives)
{
    public int Total => FalsePositives + FalseNegatives;

    public static LabelErrors operator +(LabelErrors a, LabelErrors b) =>
        new(a.FalsePositives + b.FalsePositives, a.FalseNegatives + b.FalseNegatives);

    public static LabelErrors operator -(LabelErrors a, LabelErrors b) =>
        new(a.FalsePositives - b.FalsePositives, a.FalseNegatives - b.FalseNegatives);
}
