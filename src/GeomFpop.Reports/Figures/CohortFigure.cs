using System.Numerics;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Figures;

/// <summary>Lays out the figure of a cohort: its gains and losses along the genome, over a heat map of its profiles.</summary>
internal sealed class CohortFigure(ChromosomeTally[] chromosomes, BinnedGenome binned, CallRules rules)
{
    /// <summary>Each bin is one pixel wide in a PNG.</summary>
    public const int Bins = 3 * (int)(Right - Left);

    private const float Width = 720;
    private const float Left = 96;
    private const float Right = Width - 16;
    private const float FrequencyTop = 30;
    private const float FrequencyHeight = 120;
    private const float HeatTop = FrequencyTop + FrequencyHeight + 10;
    private const float MostHeatHeight = 480;
    private const float SmallText = 9;

    /// <summary>As in the report, the colours are full at this many times the distance from neutral to a threshold.</summary>
    private const double Saturation = 4;

    private static readonly Colour Loss = new(0x1763a6);
    private static readonly Colour Gain = new(0xc8460a);

    /// <param name="rows">Each profile's name and runs of bins.</param>
    /// <param name="profiles">How many profiles the shares are of.</param>
    /// <param name="measure">What the colours stand for.</param>
    public Figure Draw(IReadOnlyList<(string Name, List<BinRun> Runs)> rows, int profiles, string measure)
    {
        float rowHeight = Math.Min(14, MostHeatHeight / rows.Count);
        float bottom = HeatTop + (rowHeight * rows.Count);
        var figure = new Figure("Gains and losses", Width, bottom + 62);
        figure.AddText("Gains and losses", Left, FrequencyTop - 10, size: 14);
        figure.AddText(Words.Count(profiles, "profile"), Right, FrequencyTop - 10, TextAnchor.End);
        DrawFrequencies(figure);
        foreach ((int i, (string name, List<BinRun> runs)) in rows.Index())
            DrawRow(figure, name, runs, HeatTop + (i * rowHeight), rowHeight);
        DrawChromosomes(figure, bottom);
        DrawScale(figure, measure, bottom + 42);
        return figure;
    }

    private static float X(double bin) => Left + (float)((Right - Left) * bin / Bins);

    private void DrawFrequencies(Figure figure)
    {
        (double[] gains, double[] losses) = binned.CallPercentages();
        double most = Math.Max(10, 10 * Math.Ceiling(Math.Max(gains.Max(), losses.Max()) / 10));
        foreach (double percent in (double[])[-most, -most / 2, 0, most / 2, most])
        {
            figure.AddLine(Left, Y(percent), Right, Y(percent), 0.6f, Colour.Grid);
            figure.AddText($"{Math.Abs(percent)}%", Left - 4, Y(percent) + 4, TextAnchor.End);
        }

        AddSteps(gains, 1, Gain);
        AddSteps(losses, -1, Loss);
        figure.AddUpwardText("Gains", Left - 44, Y(most / 2));
        figure.AddUpwardText("Losses", Left - 44, Y(-most / 2));

        float Y(double percent) => FrequencyTop + (float)(FrequencyHeight * (most - percent) / (2 * most));

        void AddSteps(double[] percents, int sign, Colour colour)
        {
            List<Vector2> corners = [new(Left, Y(0))];
            for (int bin = 0; bin <= Bins; bin++)
            {
                float y = Y(bin < Bins ? sign * percents[bin] : 0);
                if (y != corners[^1].Y)
                    corners.AddRange(new(X(bin), corners[^1].Y), new(X(bin), y));
            }

            figure.Marks.Add(new Polygon(corners, colour));
        }
    }

    private void DrawRow(Figure figure, string name, List<BinRun> runs, float top, float height)
    {
        int from = 0;
        foreach ((int end, double level) in runs)
        {
            figure.AddRectangle(X(from), top, X(end), top + height, ColourOf(level));
            from = end;
        }

        string label = Typeface.ShortenToFit(name, Left - 8, SmallText);
        if (height >= SmallText)
            figure.AddText(label, Left - 4, top + (height / 2) + 3, TextAnchor.End, SmallText);
    }

    private void DrawChromosomes(Figure figure, float bottom)
    {
        const int MostBorders = 100;
        float freeFrom = 0;
        foreach (ChromosomeTally chromosome in chromosomes)
        {
            (double start, double end) = binned.InBins(chromosome, chromosome.From, chromosome.To);
            if (chromosomes.Length <= MostBorders)
                figure.AddLine(X(end), FrequencyTop, X(end), bottom, 0.5f, Colour.Grey);
            string name = Chromosomes.Key(chromosome.Name) is { Length: <= 2 } key ? key : chromosome.Name ?? "";
            float halfWidth = Typeface.Width(name, SmallText) / 2;
            float middle = X((start + end) / 2);
            if (middle - halfWidth < freeFrom || middle + halfWidth > Width)
                continue;
            figure.AddText(name, middle, bottom + 12, TextAnchor.Middle, SmallText);
            freeFrom = middle + halfWidth + 2;
        }

        figure.Marks.Add(new Polyline([new(Left, FrequencyTop), new(Left, bottom), new(Right, bottom)], 0.8f, Colour.Text));
        figure.AddText("Chromosome", (Left + Right) / 2, bottom + 28, TextAnchor.Middle);
    }

    private void DrawScale(Figure figure, string measure, float top)
    {
        const int Shades = 41;
        const float ShadeWidth = 3;
        const float Start = Right - 34 - (Shades * ShadeWidth);
        double reach = Saturation * rules.Margin;
        for (int i = 0; i < Shades; i++)
        {
            Colour colour = ColourOf(rules.Neutral + (reach * ((2.0 * i / (Shades - 1)) - 1)));
            figure.AddRectangle(Start + (i * ShadeWidth), top, Start + ((i + 1) * ShadeWidth), top + 10, colour);
        }

        string lowest = $"{Typeface.ShortenToFit(measure, 300)}:  {rules.Neutral - reach:0.###}";
        figure.AddText(lowest, Start - 4, top + 9, TextAnchor.End);
        figure.AddText($"{rules.Neutral + reach:0.###}", Right - 30, top + 9);
    }

    private Colour ColourOf(double level)
    {
        if (double.IsNaN(level))
            return Colour.Grid;
        double strength = Math.Min(1, Math.Abs(level - rules.Neutral) / (Saturation * rules.Margin));
        int full = (level < rules.Neutral ? Loss : Gain).Rgb;
        return new(Channel(16) | Channel(8) | Channel(0));

        int Channel(int shift) => (int)Math.Round(double.Lerp(255, (full >> shift) & 0xff, strength)) << shift;
    }
}
