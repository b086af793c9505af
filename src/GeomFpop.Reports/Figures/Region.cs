using System.Globalization;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Reports.Figures;

/// <summary>The part of a sample that a plot shows.</summary>
/// <param name="Text">The region as the user typed it.</param>
/// <param name="Chromosome">The chromosome, or null if the text names none.</param>
/// <param name="From">The first position.</param>
/// <param name="To">The last position.</param>
internal sealed record Region(string Text, string? Chromosome, double From, double To)
{
    /// <summary>Reads CHROMOSOME, CHROMOSOME:FROM..TO or FROM..TO, where the ends are numbers or dates.</summary>
    /// <exception cref="UsageException">The ends are wrong.</exception>
    public static Region Parse(string text)
    {
        if (text.Split("..") is not [string head, string tail])
            return new Region(text, text, double.NegativeInfinity, double.PositiveInfinity);

        // A time of day has colons too, so the whole head is tried as a position first.
        string? chromosome = null;
        if (Position(head) is null && head.Split(':', 2) is [string name, string start])
        {
            chromosome = name;
            head = start;
        }

        if (Position(head) is double from && Position(tail) is double to && from < to)
            return new Region(text, chromosome, from, to);
        throw OptionText.Bad("--region", text,
            "give a chromosome, two rising positions or both, as in 7, 7:5e7..6e7 or 2024-01-01..2024-07-01.");
    }

    public bool IsOn(string? chromosome) => Chromosomes.Key(chromosome) == Chromosomes.Key(Chromosome);

    /// <summary>Reads a number, a date, or a time of day such as 14:05:00.</summary>
    private static double? Position(string text)
    {
        bool looksLikeTimeOfDay = text is [_, _, ':', _, _, ':', _, _];
        if (looksLikeTimeOfDay && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out TimeSpan time))
            return time.TotalMilliseconds;
        return OptionText.Position(text);
    }
}
