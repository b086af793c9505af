using System.Globalization;
using GeomFpop.Engine;
using GeomFpop.Engine.Seasons;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Pipeline.Solving;

/// <summary>The longest gap that a segment may span, from the end of one row with a value to the start of the next.</summary>
/// <param name="Size">Its length in its unit.</param>
/// <param name="Unit">What the length counts.</param>
internal sealed record MaxGap(double Size, GapUnit Unit)
{
    private static readonly (string Suffix, double Bases)[] BaseUnits = [("kb", 1e3), ("mb", 1e6), ("bp", 1)];

    /// <exception cref="UsageException">The text is no length.</exception>
    public static MaxGap Parse(string option, string text)
    {
        foreach ((string suffix, double bases) in BaseUnits)
        {
            if (text.Trim() is var typed && typed.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)
                && double.TryParse(typed[..^2], NumberStyles.Float, CultureInfo.InvariantCulture, out double size) && size > 0)
            {
                return new(size * bases, GapUnit.Bases);
            }
        }

        return Distance.Parse(text) is { } distance
            ? new(distance.Size, distance.Unit == DistanceUnit.Time ? GapUnit.Milliseconds : GapUnit.Positions)
            : throw OptionText.Bad(option, text, "give a length above 0, such as 10Mb, 500kb, 3d, 90min or a plain number.");
    }

    /// <summary>The first row after each longer gap.</summary>
    /// <exception cref="SeriesException">The series' positions are not in the gap's kind of unit.</exception>
    public int[] RowsAfterGaps(SampleSeries rows)
    {
        rows = rows.Unwound();
        double longest = InPositions(rows);
        List<int> after = [];
        double reached = double.NaN;
        for (int row = 0; row < rows.Length; row++)
        {
            if (!rows.HasValue(row))
                continue;
            double start = rows.Positions?[row] ?? row;
            if (start - reached > longest)
                after.Add(row);
            reached = double.MaxNumber(reached, rows.Ends?[row] ?? start);
        }

        return [.. after];
    }

    private double InPositions(SampleSeries rows)
    {
        double? milliseconds = Clock.Milliseconds(rows.Coordinates, rows.Clock);
        bool hasDates = rows.Coordinates is Coordinates.Date or Coordinates.DateTime or Coordinates.Time;
        return Unit switch
        {
            GapUnit.Bases when rows.Positions is not null && milliseconds is null => Size / rows.Coordinates.Bases(),
            GapUnit.Milliseconds when milliseconds is double unit => Size / unit,
            GapUnit.Positions when !hasDates => Size,
            _ => throw new SeriesException(hasDates
                ? "The positions are times, so --max-gap needs a duration, such as 3d."
                : "--max-gap has a unit that this series' positions lack. Give a plain number, or check --position."),
        };
    }
}

/// <summary>What the length of a gap counts.</summary>
internal enum GapUnit
{
    Positions,
    Bases,
    Milliseconds,
}
