using System.Numerics;
using GeomFpop.Reports.Figures;
using GeomFpop.Reports.Pages;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Reports.Studies;

/// <summary>The paper's Figure 1: a panel of the plane of means for each time, coloured by living zone.</summary>
internal static class ZoneFigure
{
    private const float Side = 200, Gap = 14, Left = 48, Top = 30, Below = 72;

    /// <summary>The square that a panel shows. It holds every bounded zone of the example.</summary>
    private const double LeastX = -4.2, LeastY = -3.4, Span = 9;

    private static readonly Ink[] Inks = [Ink.Blue, Ink.Vermilion, Ink.Green, Ink.Orange, Ink.Purple];

    public static Picture Of(LivingZones zones)
    {
        int count = zones.Points.Count;
        var figure = new Figure("Living zones over time", Left + count * (Side + Gap), Top + Side + Below);
        for (int t = 1; t <= count; t++)
        {
            DrawPanel(figure, zones, t);
            float x = figure.Width / 2 + 110 * (t - 1 - count / 2f);
            figure.Box(x, figure.Height - 22, x + 12, figure.Height - 10, Inks[t - 1]);
            figure.Text($"candidate {t}", x + 17, figure.Height - 12, size: 12);
        }

        figure.Marks.Add(
            new Lettering("Mean of column 2", new(16, Top + Side / 2), Anchor.Middle, 12, Ink.Text) { Upward = true });
        return Picture.Of(figure,
            $"The living zones of the paper's five points, with the penalty 2 p ln n = {zones.Penalty:F2}. " +
            "Candidate i starts the last segment at row i. The dots are the rows so far. The box is the data's range, " +
            "outside which no segment's mean can lie.");
    }

    private static void DrawPanel(Figure figure, LivingZones zones, int t)
    {
        float left = Left + (t - 1) * (Side + Gap), bottom = Top + Side;
        figure.Box(left, Top, left + Side, bottom, Inks[t - 1]);
        foreach (int i in zones.Living(t).Where(i => i < t).OrderDescending())
        {
            Vector2[] outline = Array.ConvertAll(zones.Outline(i, t), Place);
            figure.Marks.Add(new Polygon(outline, Inks[i - 1]));
            figure.Marks.Add(new Stroke([.. outline, outline[0]], 0.8f, new(0xffffff)));
        }

        figure.Marks.Add(new Stroke([.. zones.Corners.Append(zones.Corners[0]).Select(Place)], 0.8f, Ink.Text));
        Vector2[] rows = [.. zones.Points.Take(t).Select(Place)];
        figure.Marks.Add(new Dots(rows, 3.4f, Ink.Text));
        figure.Marks.Add(new Dots(rows, 2.4f, new(0xffffff)));
        figure.Text($"t = {t}", left + Side / 2, Top - 9, Anchor.Middle, 13);
        figure.Text("Mean of column 1", left + Side / 2, bottom + 34, Anchor.Middle, 12);
        foreach (int tick in (int[])[-2, 0, 2, 4])
        {
            Vector2 at = Place(new(tick, tick));
            string label = $"{tick}".Replace('-', '−');
            figure.Rule(at.X, bottom, at.X, bottom + 4, 1, Ink.Text);
            figure.Text(label, at.X, bottom + 16, Anchor.Middle);
            figure.Rule(left - 4, at.Y, left, at.Y, 1, Ink.Text);
            if (t == 1)
                figure.Text(label, left - 7, at.Y + 4, Anchor.End);
        }

        Vector2 Place(Complex mean) =>
            new(left + (float)((mean.Real - LeastX) / Span * Side), bottom - (float)((mean.Imaginary - LeastY) / Span * Side));
    }
}
