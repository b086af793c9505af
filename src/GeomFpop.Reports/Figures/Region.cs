using System.Globalization;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Reports.Figures;

/// <summary>The part of a sample that a plot shows.</summary>
/// <param name="Text">As the user typed it.</param>
/// <param name="Chromosome">Null for a sample that has none.</param>
/// <param name="From">The first position.</param>
/// <param name="To">The last.</param>
internal sealed record Region(string Text, string? Chromosome, double From, double To)
{
    /// <summary>Reads CHROMOSOME, CHROMOSOME:FROM..TO or FROM..TO, where the ends are numbers or dates.</summary>
    /// <exception cref="UsageException">The ends are wrong.</exception>
    public static Region Parse(string text)
    {
        if (text.Split("..") is not [string head, string tail])
            return new Region(text, text, double.NegativeInfinity, double.PositiveInfinity);

        // A time of day has colons too, so the whole head is tried as a position first.
        int colon = Position(head) is null ? head.IndexOf(':', StringComparison.Ordinal) : -1;
        return Position(head[(colon + 1)..]) is double from && Position(tail) is double to && from < to
            ? new Region(text, colon < 0 ? null : head[..colon], from, to)
            : throw OptionText.Bad("--region", text,
                "give a chromosome, two rising positions or both, as in 7, 7:5e7..6e7 or 2024-01-01..2024-07-01.");
    }

    public bool IsOn(string? chromosome) => Chromosomes.Key(chromosome) == Chromosomes.Key(Chromosome);

    private static double? Position(string text) =>
        text is [_, _, ':', _, _, ':', _, _] && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out TimeSpan time)
            ? time.TotalMilliseconds
            : OptionText.Position(text);
}
