using GeomFpop.Engine.CopyNumber;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline.Genome;

/// <summary>What counts as a gain, a loss, and the same breakpoint.</summary>
/// <param name="Loss">A level at or below this is a loss.</param>
/// <param name="Gain">A level at or above this is a gain.</param>
/// <param name="Window">How far from a recurrent breakpoint its changes may lie; null for two rows' mean spacing.</param>
internal sealed record CallRules(double Loss, double Gain, double? Window)
{
    /// <summary>These suit log2 ratios. A copy gained or lost in a third of a diploid sample's cells passes them.</summary>
    public static CallRules Default { get; } = new(-0.2, 0.2, null);

    /// <summary>The thresholds of <c>--call</c>. Those of a loss and a gain are the two above.</summary>
    public CallThresholds Thresholds { get; private init; } = new(Loss: Loss, Gain: Gain);

    public double Neutral => (Loss + Gain) / 2;

    /// <summary>The distance from the neutral level to either threshold.</summary>
    public double Margin => (Gain - Loss) / 2;

    /// <exception cref="UsageException">A value is wrong.</exception>
    public static CallRules Parse(string? threshold, string? window, string? loh = null)
    {
        CallThresholds levels = threshold is null ? new() : ParseThreshold(threshold);
        if (loh is not null)
            levels = levels with { Loh = OptionText.Number("--loh-threshold", loh, least: 0, most: 0.5) };
        return new(levels.Loss, levels.Gain, window is null ? null : ParseWindow(window)) { Thresholds = levels };
    }

    /// <summary>The call of a level that is measured from its baseline, as the output spells it; null if it is NaN.</summary>
    public string? NameOf(double level, double imbalance) => Thresholds.Classify(level, imbalance)?.ToString().ToLowerInvariant();

    /// <summary>Names a result's calls only as it is written, so that other thresholds need no new run.</summary>
    public SeriesResult Apply(SeriesResult result) => result.Centring is not { Baseline: double baseline } ? result : result with
    {
        Segments =
        [
            .. result.Segments.Select(segment => segment with
            {
                Call = segment.Call! with { Name = NameOf(segment.Means[0] - baseline, segment.Call.Imbalance) },
            }),
        ],
    };

    private static CallThresholds ParseThreshold(string text) =>
        OptionText.List("--threshold", text, item => OptionText.Number("--threshold", item)) switch
        {
            [double size] when size > 0 => new(Loss: -size, Gain: size),
            [double loss, double gain] when loss < gain => new(Loss: loss, Gain: gain),
            [double deletion, double loss, double gain, double amplification]
                when deletion <= loss && loss < gain && gain <= amplification => new(deletion, loss, gain, amplification),
            _ => throw OptionText.Bad("--threshold", text, "give one size above 0, such as 0.2; the levels of a loss and a gain, "
                + "such as 1.5,2.5; or four rising levels with a deletion and an amplification, such as -1.2,-0.2,0.2,1."),
        };

    private static double ParseWindow(string text)
    {
        double distance = OptionText.Number("--window", text);
        if (distance < 0)
            throw OptionText.Bad("--window", text, "give a distance of 0 or more, in the unit of the positions.");
        return distance;
    }
}
