using GeomFpop.Formats.Samples;

namespace GeomFpop.Reports.Figures;

/// <summary>The horizontal axis of a sample's figure, on which one series or several chromosomes lie end to end.</summary>
internal sealed class PositionAxis(IReadOnlyList<ShownSeries> shown, Coordinates coordinates, float left, float right)
{
    public const float TickLength = 4;
    public const float LineWidth = 0.8f;

    /// <summary>The first point lies this far inside the frame, so that the frame does not hide it.</summary>
    private const float Inset = 4;
    private const float WidestChromosomeName = 80;
    private const double Megabase = 1e6;

    private readonly double length = shown[^1].Offset + shown[^1].Length;

    /// <summary>The offset from UTC that times are shown with, if they came with one.</summary>
    public UtcOffset? Offset { get; init; }

    public float Left => left;

    public float Right => right;

    private double Ahead => Offset?.Milliseconds ?? 0;

    /// <summary>The place of a position in the figure. A position that is out of view is moved to the nearer end.</summary>
    public float X(ShownSeries series, double position)
    {
        double distance = series.Offset + (Math.Clamp(position, series.From, series.To) - series.From);
        return left + Inset + (float)((right - left - Inset) * distance / length);
    }

    /// <summary>Draws the ticks, their labels and the title below a height.</summary>
    public void Draw(Figure figure, float y)
    {
        (string title, IEnumerable<(float X, string Label)> ticks) = TitleAndTicks();
        float size = shown.Count > 12 ? 9 : TextMark.DefaultSize;
        float freeFrom = 0;
        foreach ((float x, string label) in ticks)
        {
            if (shown.Count == 1)
                figure.AddLine(x, y, x, y + TickLength, LineWidth, Colour.Text);

            // A label is moved in from the figure's edge, and left out if it would run into the one before it.
            float halfWidth = Typeface.Width(label, size) / 2;
            float middle = Math.Min(x, figure.Width - halfWidth - 1);
            if (middle - halfWidth < freeFrom)
                continue;
            figure.AddText(label, middle, y + 16, TextAnchor.Middle, size);
            freeFrom = middle + halfWidth + 2;
        }

        figure.AddText(Typeface.ShortenToFit(title, right - left), (left + right) / 2, y + 34, TextAnchor.Middle);
    }

    private (string Title, IEnumerable<(float X, string Label)> Ticks) TitleAndTicks()
    {
        if (shown.Count > 1)
            return ("Chromosome", shown.Select(ChromosomeTick));
        ShownSeries series = shown[0];
        string zone = Offset is null ? "" : $" (UTC{Offset})";
        return coordinates switch
        {
            Coordinates.Date => ("Date", TimeTicks(series)),
            Coordinates.Time => ("Time", TimeTicks(series)),
            Coordinates.DateTime =>
                ($"Time{zone}, from {AxisTicks.DateLabel(series.From + Ahead, "yyyy-MM-dd")}", TimeTicks(series)),
            _ => TitleAndNumberTicks(series),
        };
    }

    private (float X, string Label) ChromosomeTick(ShownSeries series)
    {
        string name = series.Solved.Chromosome ?? "";
        if (name.StartsWith("chr", StringComparison.OrdinalIgnoreCase))
            name = name["chr".Length..];
        return (X(series, (series.From + series.To) / 2), Typeface.ShortenToFit(name, WidestChromosomeName));
    }

    private IEnumerable<(float X, string Label)> TimeTicks(ShownSeries series) =>
        AxisTicks.Times(series.From + Ahead, series.To + Ahead, most: 8, coordinates)
            .Select(tick => (X(series, tick.At - Ahead), tick.Label));

    private (string Title, IEnumerable<(float X, string Label)> Ticks) TitleAndNumberTicks(ShownSeries series)
    {
        bool isRows = coordinates == Coordinates.Rows;
        string? chromosome = series.Solved.Chromosome;

        // Positions may also be kilobases or ranks, but only bases run into the millions.
        bool inMegabases = chromosome is not null && !isRows && series.To >= 2 * Megabase;
        double unit = inMegabases ? Megabase : 1;
        string title = (isRows ? "Row" : "Position")
            + (chromosome is null ? "" : $" on chromosome {chromosome}")
            + (inMegabases ? " (Mb)" : "");

        // Small numbers may be years, so they get no comma.
        bool dropsCommas = series.To / unit < 1e4;
        return (title,
            from tick in AxisTicks.Numbers(series.From / unit, series.To / unit, most: 9, leastStep: isRows ? 1 : 0)
            select (X(series, tick.At * unit), dropsCommas ? tick.Label.Replace(",", "", StringComparison.Ordinal) : tick.Label));
    }
}
