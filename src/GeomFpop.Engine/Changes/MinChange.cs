using GeomFpop.Engine.Modelling;

namespace GeomFpop.Engine.Changes;

/// <summary>The least change that is reported.</summary>
/// <param name="Size">A number in the input's units, or a share of the value before the change.</param>
/// <param name="IsShare">Which of the two it is.</param>
internal sealed record MinChange(double Size, bool IsShare)
{
    /// <summary>Leaves out the changes in which no difference reaches the size, and fits the joined segments again.</summary>
    /// <remarks>The smallest go first. Joining moves the levels, so a run of small steps can add up to one that stays.</remarks>
    public Segmentation Apply(Segmentation found, Series series, PreparedSeries prepared)
    {
        SegmentModel[] models = [.. Enumerable.Range(0, series.ColumnCount).Select(prepared.Options.ModelOf)];
        var differences = new Differences(models, found.Sigma);
        while (true)
        {
            FittedSegment[] segments = [.. found.Segments.Select(segment => Fitted(segment, series))];
            double[] sizes = [.. found.ChangePoints.Select((_, i) => SizeOf(differences.Between(segments[i], segments[i + 1])))];
            for (int i = 0, rows = 0; i < sizes.Length; i++)
            {
                rows += segments[i].Count;
                if (Array.BinarySearch(prepared.RequiredChanges, rows) >= 0)
                    sizes[i] = double.PositiveInfinity;
            }

            List<int> kept = [];
            for (int i = 0, rows = 0; i < sizes.Length; i++)
            {
                rows += segments[i].Count;
                if (!IsLeftOut(sizes, i))
                    kept.Add(rows);
            }

            if (kept.Count == sizes.Length)
                return found;
            found = prepared.Refit(found, kept);
        }
    }

    private static FittedSegment Fitted(Segment segment, Series series)
    {
        ReadOnlySpan<double> positions = series.Inputs.Positions.Span;
        int first = segment.Rows.Start.Value, last = segment.Rows.End.Value - 1;
        return positions.IsEmpty
            ? new(segment.Count, first + 1, last + 1, segment.Means, segment.Parameters)
            : new(segment.Count, positions[first], positions[last], segment.Means, segment.Parameters);
    }

    private double SizeOf(List<Difference> differences) => differences
        .Select(difference => IsShare && difference.Effect > 0 ? difference.Effect / difference.Baseline : difference.Effect)
        .DefaultIfEmpty().Max();

    /// <summary>Of two neighbours at most one goes in a round, so that the other is measured again first.</summary>
    /// <remarks>Sizes are compared by their power of two, and then take turns. So a long run of them needs few rounds.</remarks>
    private bool IsLeftOut(double[] sizes, int change)
    {
        return sizes[change] < Size && GoesBefore(change - 1) && GoesBefore(change + 1);

        bool GoesBefore(int other) =>
            other < 0 || other == sizes.Length || sizes[other] >= Size || Rank(change).CompareTo(Rank(other)) < 0;

        (int, int) Rank(int i) => (Math.ILogB(sizes[i]), i % 2);
    }
}
