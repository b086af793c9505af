using System.Numerics;
using GeomFpop.Reports.Figures;
using GeomFpop.Reports.Pages;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Reports.Studies;

/// <summary>The paper's Figure 1: a panel of the plane of means for each time, coloured by living zone.</summary>
internal static class ZoneFigure
{
    private const float Side = 200;
    private const float Gap = 14;
    private const float Left = 48;
    private const float Top = 30;
    private const float FooterHeight = 72;
    private const float LegendEntryWidth = 110;

    // A panel shows this square of the plane, which holds every bounded zone of the example.
    private const double LeastX = -4.2;
    private const double LeastY = -3.4;
    private const double ShownRange = 9;

    private static readonly Colour[] Colours = [Colour.Blue, Colour.Vermilion, Colour.Green, Colour.Orange, Colour.Purple];

    public static Picture Of(LivingZones zones)
    {
        int count = zones.Points.Count;
        var figure = new Figure("Living zones over time", Left + count * (Side + Gap), Top + Side + FooterHeight);
        for (int t = 1; t <= count; t++)
        {
            DrawPanel(figure, zones, t);
            DrawLegendEntry(figure, candidate: t, count);
        }

        figure.AddUpwardText("Mean of column 2", 16, Top + Side / 2, size: 12);
        return Picture.Of(figure,
            $"The living zones of the paper's five points, with the penalty 2 p ln n = {zones.Penalty:F2}. " +
            "Candidate i starts the last segment at row i. The dots are the rows so far. The box is the data's range, " +
            "outside which no segment's mean can lie.");
    }

    private static void DrawLegendEntry(Figure figure, int candidate, int count)
    {
        float x = figure.Width / 2 + LegendEntryWidth * (candidate - 1 - count / 2f);
        figure.AddRectangle(x, figure.Height - 22, x + 12, figure.Height - 10, Colours[candidate - 1]);
        figure.AddText($"candidate {candidate}", x + 17, figure.Height - 12, size: 12);
    }

    private static void DrawPanel(Figure figure, LivingZones zones, int t)
    {
        float left = Left + (t - 1) * (Side + Gap);
        float bottom = Top + Side;

        // The newest candidate has every mean that no older one has, so its colour is the background.
        figure.AddRectangle(left, Top, left + Side, bottom, Colours[t - 1]);
        foreach (int i in zones.Living(t).Where(i => i < t).OrderDescending())
        {
            Vector2[] outline = Array.ConvertAll(zones.Outline(i, t), Place);
            figure.Marks.Add(new Polygon(outline, Colours[i - 1]));
            figure.Marks.Add(new Polyline([.. outline, outline[0]], 0.8f, Colour.White));
        }

        figure.Marks.Add(new Polyline([.. zones.Corners.Append(zones.Corners[0]).Select(Place)], 0.8f, Colour.Text));
        Vector2[] rows = [.. zones.Points.Take(t).Select(Place)];
        figure.Marks.Add(new Dots(rows, 3.4f, Colour.Text));
        figure.Marks.Add(new Dots(rows, 2.4f, Colour.White));
        figure.AddText($"t = {t}", left + Side / 2, Top - 9, TextAnchor.Middle, 13);
        figure.AddText("Mean of column 1", left + Side / 2, bottom + 34, TextAnchor.Middle, 12);
        foreach (int tick in (int[])[-2, 0, 2, 4])
        {
            Vector2 at = Place(new(tick, tick));
            string label = $"{tick}".Replace('-', '−');
            figure.AddLine(at.X, bottom, at.X, bottom + 4, 1, Colour.Text);
            figure.AddText(label, at.X, bottom + 16, TextAnchor.Middle);
            figure.AddLine(left - 4, at.Y, left, at.Y, 1, Colour.Text);
            if (t == 1)
                figure.AddText(label, left - 7, at.Y + 4, TextAnchor.End);
        }

        Vector2 Place(Complex mean) => new(
            left + (float)((mean.Real - LeastX) / ShownRange * Side),
            bottom - (float)((mean.Imaginary - LeastY) / ShownRange * Side));
    }
}
