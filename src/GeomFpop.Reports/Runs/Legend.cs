using GeomFpop.Formats.Output;

namespace GeomFpop.Reports.Runs;

/// <summary>The words for what is drawn over a sample's points. A figure and a report use the same ones.</summary>
/// <param name="Line">What the lines are.</param>
/// <param name="Band">What the bands around them are, or null if there are none.</param>
/// <param name="Interval">What the shaded intervals are, or null if there are none.</param>
internal sealed record Legend(string Line, string? Band, string? Interval)
{
    /// <summary>If lines have the colours of their calls, all the calls in the order of their numbers in a pack.</summary>
    public string[] Calls { get; init; } = [];

    /// <returns>The legend, or null if the result holds nothing but means, which need no explaining.</returns>
    public static Legend? Of(SeriesResult result, IReadOnlyList<ColumnLine> lines)
    {
        if (result.Parameters.Count == 0 && result.Confidence is null && result.Centring is null)
            return null;
        return new Legend(
            NameOf(lines),
            lines.Any(line => line.Sd is not null) ? $"± {ColumnLine.SdsOfBand} sd of the segment" : null,
            result.Confidence is double level ? $"{100 * level:0.########}% interval of a change" : null)
        {
            Calls = result.Centring is null ? [] : [.. CallColours.All.Select(entry => entry.Call)],
        };
    }

    public static string NameOf(IEnumerable<ColumnLine> lines)
    {
        string names = string.Join(" or ", lines.Select(line => line.Name).Distinct());
        return char.ToUpperInvariant(names[0]) + names[1..];
    }
}
