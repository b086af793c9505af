namespace GeomFpop.Engine.CopyNumber;

/// <summary>Finds the level that is neutral on X or Y, which depends on the sex of the sample and of its reference.</summary>
internal static class SexBaseline
{
    /// <summary>One copy against two lies at -1, and two against one at 1. A level further out than this is an event.</summary>
    private const double MostExpected = 1.5;

    /// <summary>A Y that lies mostly below this has only stray reads.</summary>
    private const double Absent = -2;

    /// <summary>The share of a single X's rows that its lowest level must have, to be the one that has not changed.</summary>
    private const double Sizeable = 0.2;

    /// <summary>The centred level, or NaN if the sample has no such chromosome.</summary>
    /// <remarks>
    /// Allele frequencies tell which part has changed, even if it is the larger. Of two copies, the balanced part has not.
    /// A single copy cannot lose much, so its lowest part has not. Without frequencies, the commonest level is taken.
    /// </remarks>
    public static double Of(Segmentation fit, double shift, bool isY)
    {
        if (isY && !(CommonestLevel.Of(fit.Segments) - shift >= Absent))
            return double.NaN;
        Segment[] expected = [.. fit.Segments.Where(one => Math.Abs(one.Means[0] - shift) <= MostExpected)];
        double leastRows = Sizeable * expected.Sum(one => (double)one.Count);
        Segment[] balanced = Array.FindAll(expected, one => one.Means is [_, < AlleleBalance.MostBalanced]);
        if (!isY && balanced.Sum(one => (double)one.Count) >= leastRows)
            return (CommonestLevel.Of(balanced) - shift) ?? 0;
        bool hasFrequencies = Array.Exists(expected, one => one.Means is [_, >= 0]);
        Segment[] lowest = [.. expected.Where(one => one.Count >= leastRows).OrderBy(one => one.Means[0]).Take(1)];
        return (CommonestLevel.Of(hasFrequencies && lowest.Length > 0 ? lowest : expected) - shift) ?? 0;
    }
}
