namespace GeomFpop.Engine.CopyNumber;

/// <summary>One segment of a called chromosome.</summary>
/// <param name="From">How many rows lie before it.</param>
/// <param name="To">How many lie before it or in it.</param>
/// <param name="Count">Its rows that hold a value.</param>
/// <param name="Level">Its log ratio, after the sample was centred.</param>
/// <param name="MajorFrequency">The mean frequency of its commoner allele, or NaN.</param>
/// <param name="Imbalance">How far that lies above the sample's balanced parts; NaN if too few markers tell.</param>
/// <param name="Broad">The index of the broad segment that it is a part of, or null if it is focal.</param>
internal readonly record struct CalledSegment(
    int From, int To, int Count, double Level, double MajorFrequency, double Imbalance, int? Broad);

/// <summary>One chromosome, ready for its broad changes to be found, and able to put its focal events back among them.</summary>
/// <param name="Broad">The clipped log ratios and any major allele frequencies. The rows of focal events are missing.</param>
/// <param name="Events">The focal events in order, with centred levels.</param>
/// <param name="HasValue">For each row, whether it was read with a value.</param>
internal sealed record CalledChromosome(Series Broad, IReadOnlyList<FocalEvent> Events, bool[] HasValue)
{
    /// <summary>Fewer heterozygous markers than this do not show an imbalance.</summary>
    private const int MinMarkers = 10;

    public required ChangePlacer Placer { get; init; }

    /// <summary>What is subtracted from every log ratio of the sample.</summary>
    public double Shift { get; init; }

    /// <summary>The centred level that is neutral here. It is 0 but for X and Y, and NaN for a Y that is absent.</summary>
    public double Baseline { get; init; }

    /// <summary>The major allele frequency where the alleles are balanced, or NaN if they cannot be.</summary>
    public double Balanced { get; init; } = double.NaN;

    /// <summary>
    /// Cuts the broad segments at the focal events. The parts of one broad segment share its level, so a sliver beside an event
    /// is not called by its own few rows.
    /// </summary>
    public List<CalledSegment> Combine(Segmentation broad)
    {
        List<CalledSegment> segments = [];
        int from = 0;
        int next = 0;
        foreach ((int index, Segment segment) in broad.Segments.Index())
        {
            int end = segment.Rows.End.Value;
            double major = segment.Means.Count > 1 ? segment.Means[1] : double.NaN;
            double imbalance = CountMarkers(segment.Rows) >= MinMarkers ? major - Balanced : double.NaN;
            var part = new CalledSegment(0, 0, 0, segment.Means[0] - Shift, major, imbalance, index);
            for (; next < Events.Count && Events[next].From < end; next++)
            {
                Add(part, Events[next].From);
                Add(new(0, 0, 0, Events[next].Level, double.NaN, double.NaN, Broad: null), Events[next].To);
            }

            Add(part, end);
        }

        // Rows without a value at the end go with the last segment. A chromosome that has only those is one segment.
        if (segments.Count == 0)
            segments.Add(new(0, 0, 0, double.NaN, double.NaN, double.NaN, Broad: 0));
        segments[^1] = segments[^1] with { To = HasValue.Length };
        return segments;

        // Rows without a value before a change go with the later segment, as they do in every search.
        void Add(CalledSegment segment, int to)
        {
            ReadOnlySpan<bool> rows = HasValue.AsSpan(from, Math.Max(0, to - from));
            if (!rows.Contains(true))
                return;
            to = from + rows.LastIndexOf(true) + 1;
            segments.Add(segment with { From = from, To = to, Count = rows.Count(true) });
            from = to;
        }
    }

    private int CountMarkers(Range rows)
    {
        int markers = 0;
        foreach (double frequency in Broad.ColumnCount > 1 ? Broad.Column(1).Span[rows] : [])
            markers += double.IsNaN(frequency) ? 0 : 1;
        return markers;
    }
}
