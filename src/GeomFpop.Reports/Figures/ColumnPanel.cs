using System.Numerics;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Changes;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Figures;

/// <summary>One panel of a sample's figure: the points of one column, with its segments over them.</summary>
internal sealed class ColumnPanel
{
    public const float LineWidth = 2;

    /// <summary>A focal event is too short to see on a whole genome, so it gets a disc of this radius.</summary>
    public const float FocalRadius = 2.6f;

    /// <summary>With more changes than this, their vertical lines would hide the data.</summary>
    private const int MostChangeLines = 60;
    private const float ThinLineWidth = 0.6f;
    private const float LabelBarHeight = 4;

    /// <summary>This many fitted values are four for each column of a PNG's pixels, so more would look the same.</summary>
    private const double MostFittedValues = 8000;

    private readonly IReadOnlyList<ShownSeries> shown;
    private readonly ShownColumn column;
    private readonly float top;
    private readonly float height;
    private readonly double low;
    private readonly double high;
    private readonly List<(double At, string Label)> ticks;

    /// <param name="shown">The series.</param>
    /// <param name="column">The column.</param>
    /// <param name="top">The panel's upper edge.</param>
    /// <param name="height">The panel's height.</param>
    public ColumnPanel(IReadOnlyList<ShownSeries> shown, ShownColumn column, float top, float height)
    {
        this.shown = shown;
        this.column = column;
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
        foreach (ShownSeries series in shown)
            DrawIntervals(figure, axis, series);
        DrawPoints(figure, axis, shareOfPoints);
        foreach (ShownSeries series in shown)
        {
            if (column.Index == 0)
                DrawLabels(figure, axis, series);
            if (shown.Count == 1 && series.Changes <= MostChangeLines)
                DrawChanges(figure, axis, series);
            foreach (StraightLine line in StraightLines(series))
                DrawLine(figure, axis, series, line);
        }

        DrawFittedValues(figure, axis);
    }

    /// <summary>Widens a mark to at least some width, so that a segment or an interval of one row can be seen.</summary>
    private static (float Left, float Right) Widened(float left, float right, float width)
    {
        float extra = Math.Max(0, width - (right - left)) / 2;
        return (left - extra, right + extra);
    }

    /// <summary>A spike that is out of range is drawn on the edge.</summary>
    private float Y(double value) => Bottom - (float)(height * Math.Clamp((value - low) / (high - low), 0, 1));

    /// <summary>The range of the vertical axis, which holds all that is drawn but rare spikes, and a margin.</summary>
    private (double Low, double High) ValueRange()
    {
        double[] points = [.. column.Points.Concat(column.Fitted).SelectMany(series => series.Y).Where(double.IsFinite)];
        (double lowest, double highest) = points.Length > 0 ? PlotRange.Of(points) : (double.NaN, double.NaN);
        IEnumerable<double> lines =
            from line in shown.SelectMany(StraightLines)
            where !line.MayBeSpike
            from end in (double[])[line.FromValue, line.ToValue]
            from value in (double[])[end - line.HalfBand, end, end + line.HalfBand]
            select value;
        double[] values = [.. lines.Concat([lowest, highest]).Where(double.IsFinite).DefaultIfEmpty()];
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
        List<Vector2> centres =
            [.. shown.Zip(column.Points).SelectMany(series => Places(axis, series.First, series.Second.Thin(share)))];
        (float radius, float opacity) = centres.Count switch
        {
            < 600 => (1.6f, 0.7f),
            < 5000 => (1f, 0.5f),
            _ => (0.7f, 0.35f),
        };

        // A spike that is out of range is an arrowhead on the edge.
        foreach (Vector2 spike in centres.Where(IsOnEdge).DistinctBy(spike => ((int)spike.X, spike.Y)))
        {
            float depth = spike.Y < Bottom ? 3 : -3;
            figure.Marks.Add(
                new Polyline([spike + new Vector2(-2, depth), spike, spike + new Vector2(2, depth)], 1, Colour.Blue));
        }

        // Where the lines' colours are calls, the points have none.
        Colour colour = shown[0].Solved.Featured.Centring is null ? Colour.Blue : Colour.Grey;
        centres.RemoveAll(IsOnEdge);
        figure.Marks.Add(new Dots(centres, radius, colour with { Opacity = opacity }));

        bool IsOnEdge(Vector2 centre) => centre.Y >= Bottom || centre.Y <= Bottom - height;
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

    /// <summary>Shades each interval, from the last row that is before its change to the first row that is after it.</summary>
    private void DrawIntervals(Figure figure, PositionAxis axis, ShownSeries series)
    {
        foreach ((double from, double to) in series.Intervals)
        {
            (float left, float right) = Widened(axis.X(series, from), axis.X(series, to), ThinLineWidth);
            figure.AddRectangle(left, top, right, Bottom, Colour.Interval);
        }
    }

    private void DrawLine(Figure figure, PositionAxis axis, ShownSeries series, StraightLine line)
    {
        (float left, float right) = Widened(axis.X(series, line.From), axis.X(series, line.To), LineWidth);
        if (!double.IsNaN(line.HalfBand))
        {
            Vector2[] upper = Ends(line.HalfBand);
            Vector2[] lower = Ends(-line.HalfBand);
            figure.Marks.Add(new Polygon([upper[0], upper[1], lower[1], lower[0]], Colour.Band));
            figure.Marks.Add(new Polyline(upper, ThinLineWidth, Colour.Vermilion));
            figure.Marks.Add(new Polyline(lower, ThinLineWidth, Colour.Vermilion));
        }

        Colour colour = line.Call?.Name is { } call ? new(CallColours.Of(call)) : Colour.Vermilion;
        figure.Marks.Add(new Polyline(Ends(0), LineWidth, colour));
        if (line.Call is { IsFocal: true })
            figure.Marks.Add(new Dots([new((left + right) / 2, Y(line.FromValue))], FocalRadius, colour));

        Vector2[] Ends(double shift) => [new(left, Y(line.FromValue + shift)), new(right, Y(line.ToValue + shift))];
    }

    private void DrawFittedValues(Figure figure, PositionAxis axis)
    {
        long count = ColumnPoints.CountAll(column.Fitted);

        // A dense line is drawn faintly, so that the points show through it.
        (float width, float opacity) = count < 600 ? (1.2f, 1) : (ThinLineWidth, 0.75f);
        foreach ((ShownSeries series, ColumnPoints fitted) in shown.Zip(column.Fitted))
        {
            Vector2[] places = [.. Places(axis, series, fitted.Thin(MostFittedValues / count))];
            figure.Marks.Add(new Polyline(places, width, Colour.Vermilion with { Opacity = opacity }));
        }
    }

    private IEnumerable<Vector2> Places(PositionAxis axis, ShownSeries series, ColumnPoints points) =>
        from i in Enumerable.Range(0, points.Count)
        where !double.IsNaN(points.Y[i])
        select new Vector2(axis.X(series, points.PositionOf(i)), Y(points.Y[i]));

    /// <summary>
    /// The parts of the segments' lines that are in view. A level reaches to its changes. A sloped line stops at its rows, since
    /// it could leave the panel in a long gap.
    /// </summary>
    private IEnumerable<StraightLine> StraightLines(ShownSeries series)
    {
        if (column.Fitted.Length > 0)
            yield break;
        ColumnLine line = column.Line;
        foreach ((double reachesFrom, double reachesTo, SegmentResult segment) in series.Segments)
        {
            double from = Math.Max(series.From, line.Slope is null ? reachesFrom : segment.Start);
            double to = Math.Min(series.To, line.Slope is null ? reachesTo : segment.End);
            double fromValue = line.HeightAt(segment, column.Index, from);
            if (from <= to && !double.IsNaN(fromValue))
            {
                double toValue = line.HeightAt(segment, column.Index, to);
                bool mayBeSpike = segment.Count < 3 || (segment.Call is not null && fromValue < Profile.LowestLevel + 1);
                var straight = new StraightLine(from, to, fromValue, toValue, line.HalfBand(segment), mayBeSpike, segment.Call);
                yield return straight;
                if (line.IsMirrored)
                    yield return straight with { FromValue = 1 - fromValue, ToValue = 1 - toValue };
            }
        }
    }

    /// <summary>A line between two positions, with its values there. Without a band, its half height is NaN.</summary>
    private readonly record struct StraightLine(
        double From, double To, double FromValue, double ToValue, double HalfBand, bool MayBeSpike, SegmentCall? Call);
}
