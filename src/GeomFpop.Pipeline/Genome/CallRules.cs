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

    public double Neutral => (Loss + Gain) / 2;

    /// <summary>The distance from the neutral level to either threshold.</summary>
    public double Margin => (Gain - Loss) / 2;

    /// <exception cref="UsageException">A value is wrong.</exception>
    public static CallRules Parse(string? threshold, string? window)
    {
        CallRules rules = threshold is null ? Default : ParseThreshold(threshold);
        return window is null ? rules : rules with { Window = ParseWindow(window) };
    }

    private static CallRules ParseThreshold(string text) =>
        OptionText.List("--threshold", text, item => OptionText.Number("--threshold", item)) switch
        {
            [double size] when size > 0 => new(-size, size, null),
            [double loss, double gain] when loss < gain => new(loss, gain, null),
            _ => throw OptionText.Bad("--threshold", text,
                "give one size above 0, such as 0.2, or the levels of a loss and a gain, such as 1.5,2.5."),
        };

    private static double ParseWindow(string text)
    {
        double distance = OptionText.Number("--window", text);
        if (distance < 0)
            throw OptionText.Bad("--window", text, "give a distance of 0 or more, in the unit of the positions.");
        return distance;
    }
}
