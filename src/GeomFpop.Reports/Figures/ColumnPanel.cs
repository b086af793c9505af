using System.Numerics;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Figures;

/// <summary>One panel of a sample's figure: the points of one column, with its segments over them.</summary>
internal sealed class ColumnPanel
{
    /// <summary>With more changes than this, their vertical lines would hide the data.</summary>
    private const int MostChangeLines = 60;
    private const float ThinLineWidth = 0.6f;
    private const float MeanLineWidth = 2;
    private const float LabelBarHeight = 4;

    private readonly IReadOnlyList<ShownSeries> shown;
    private readonly int column;
    private readonly ColumnPoints[] points;
    private readonly float top;
    private readonly float height;
    private readonly double low;
    private readonly double high;
    private readonly List<(double At, string Label)> ticks;

    /// <param name="shown">The series.</param>
    /// <param name="column">The column's index.</param>
    /// <param name="points">For each series, the column's points that are in view.</param>
    /// <param name="top">The panel's upper edge.</param>
    /// <param name="height">The panel's height.</param>
    public ColumnPanel(IReadOnlyList<ShownSeries> shown, int column, ColumnPoints[] points, float top, float height)
    {
        this.shown = shown;
        this.column = column;
        this.points = points;
        this.top = top;
        this.height = height;
        (low, high) = ValueRange();
        ticks = AxisTicks.Numbers(low, high, most: height > 100 ? 6 : 3);
    }

    public float WidestTickLabel => ticks.Select(tick => Typeface.Width(tick.Label)).DefaultIfEmpty().Max();

    private float Bottom => top + height;

    /// <summary>Draws the panel's layers, from the back to the front.</summary>
    /// <param name="figure">The figure to draw on.</param>
    /// <param name="axis">The axis that all its panels share.</param>
    /// <param name="title">The title of the panel's own axis.</param>
    /// <param name="shareOfPoints">Below 1, the points are thinned to about this share.</param>
    public void Draw(Figure figure, PositionAxis axis, string title, double shareOfPoints)
    {
        DrawFrame(figure, axis, title);
        DrawPoints(figure, axis, shareOfPoints);
        foreach (ShownSeries series in shown)
        {
            if (column == 0)
                DrawLabels(figure, axis, series);
            if (shown.Count == 1 && series.Changes <= MostChangeLines)
                DrawChanges(figure, axis, series);
            foreach (ShownSegment segment in series.Segments)
                DrawSegment(figure, axis, series, segment);
        }
    }

    private float Y(double value) => Bottom - (float)(height * (value - low) / (high - low));

    /// <summary>The range of the vertical axis, which holds every value that is drawn, and a margin.</summary>
    private (double Low, double High) ValueRange()
    {
        IEnumerable<double> means = shown.SelectMany(series => series.Segments).Select(segment => segment.Result.Means[column]);
        double[] values = [.. points.SelectMany(series => series.Y).Concat(means).Where(double.IsFinite).DefaultIfEmpty()];
        double least = values.Min();
        double greatest = values.Max();
        double margin = greatest > least ? 0.05 * (greatest - least) : Math.Max(1, Math.Abs(greatest) / 10);
        return (least - margin, greatest + margin);
    }

    private void DrawFrame(Figure figure, PositionAxis axis, string title)
    {
        // Every second chromosome is shaded.
        foreach (ShownSeries series in shown.Where((_, i) => i % 2 == 1))
            figure.AddRectangle(axis.X(series, series.From), top, axis.X(series, series.To), Bottom, Colour.Shade);
        float tickStart = axis.Left - PositionAxis.TickLength;
        foreach ((double at, string label) in ticks)
        {
            figure.AddLine(axis.Left, Y(at), axis.Right, Y(at), ThinLineWidth, Colour.Grid);
            figure.AddLine(tickStart, Y(at), axis.Left, Y(at), PositionAxis.LineWidth, Colour.Text);
            figure.AddText(label, tickStart - 3, Y(at) + 4, TextAnchor.End);
        }

        Vector2[] corners = [new(axis.Left, top), new(axis.Left, Bottom), new(axis.Right, Bottom)];
        figure.Marks.Add(new Polyline(corners, PositionAxis.LineWidth, Colour.Text));
        figure.AddUpwardText(Typeface.ShortenToFit(title, height + 4), 16, top + (height / 2));
    }

    private void DrawPoints(Figure figure, PositionAxis axis, double share)
    {
        List<Vector2> centres = [];
        foreach ((ShownSeries series, ColumnPoints all) in shown.Zip(points))
        {
            ColumnPoints kept = all.Thin(share);
            for (int i = 0; i < kept.Count; i++)
            {
                if (!double.IsNaN(kept.Y[i]))
                    centres.Add(new Vector2(axis.X(series, kept.PositionOf(i)), Y(kept.Y[i])));
            }
        }

        (float radius, float opacity) = centres.Count switch
        {
            < 600 => (1.6f, 0.7f),
            < 5000 => (1f, 0.5f),
            _ => (0.7f, 0.35f),
        };
        figure.Marks.Add(new Dots(centres, radius, Colour.Blue with { Opacity = opacity }));
    }

    /// <summary>Marks each labelled region with a bar: green if it should hold no change, and purple otherwise.</summary>
    private void DrawLabels(Figure figure, PositionAxis axis, ShownSeries series)
    {
        foreach (Label label in series.Solved.Labels)
        {
            float from = axis.X(series, label.From);
            float to = axis.X(series, label.To);
            if (to > from)
                figure.AddRectangle(from, top, to, top + LabelBarHeight, label.Most == 0 ? Colour.Green : Colour.Purple);
        }
    }

    private void DrawChanges(Figure figure, PositionAxis axis, ShownSeries series)
    {
        foreach (ShownSegment after in series.Segments.Skip(1))
        {
            float x = axis.X(series, after.From);
            figure.AddLine(x, top, x, Bottom, ThinLineWidth, Colour.Vermilion with { Opacity = 0.45f });
        }
    }

    private void DrawSegment(Figure figure, PositionAxis axis, ShownSeries series, ShownSegment segment)
    {
        double mean = segment.Result.Means[column];
        if (double.IsNaN(mean))
            return;
        float from = axis.X(series, segment.From);
        float to = axis.X(series, segment.To);

        // The line is at least as long as it is wide, so that a segment of one row can be seen.
        float extra = Math.Max(0, MeanLineWidth - (to - from)) / 2;
        figure.AddLine(from - extra, Y(mean), to + extra, Y(mean), MeanLineWidth, Colour.Vermilion);
    }
}
