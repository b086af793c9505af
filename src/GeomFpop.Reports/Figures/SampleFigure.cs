using System.Numerics;
using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Pipeline.Tuning;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Figures;

/// <summary>One sample with its segments over it, a panel for each column, as wide as a journal's page.</summary>
internal sealed class SampleFigure
{
    private const float Width = 720, Right = Width - 16, Top = 30, Foot = 42, Gap = 10, TickLength = 4, Inset = 4;
    private const int MostPanels = 12;

    private readonly SolvedSample sample;
    private readonly string? penalty;

    /// <summary>What is shown of each series, and how much of the axis lies before it.</summary>
    private readonly List<(double From, double To, double Before)> spans = [];
    private readonly double length;
    private float left;

    /// <exception cref="UsageException">The region is not in the sample.</exception>
    public SampleFigure(SolvedSample sample, Region? region, string? penalty)
    {
        (this.sample, this.penalty) = (region is null ? sample : sample with { Series = [Find(sample, region)] }, penalty);
        foreach (IReadOnlyList<SegmentResult> segments in this.sample.Series.Select(series => series.Featured.Segments))
        {
            double from = Math.Max(segments[0].Start, region?.From ?? double.MinValue);
            double to = Math.Min(segments[^1].End, region?.To ?? double.MaxValue);
            if (to < from)
            {
                throw OptionText.Bad("--region", region!.Text,
                    $"the series lies from {Cell.Position(segments[0].Start, sample.Coordinates)} "
                    + $"to {Cell.Position(segments[^1].End, sample.Coordinates)}.");
            }

            double margin = to > from ? 0 : Math.Max(0.5, Math.Abs(to) * 1e-12);
            spans.Add((from - margin, to + margin, length));
            length += to - from + (2 * margin);
        }
    }

    /// <param name="mostPoints">More are thinned.</param>
    /// <param name="note">Told what the figure leaves out.</param>
    public Figure Draw(int mostPoints, Action<string> note)
    {
        Track[][] columns = [.. sample.Tracks().Take(MostPanels)
            .Select(column => column.Select((track, i) => track.Between(spans[i].From, spans[i].To)).ToArray())];
        if (columns.Length < sample.Columns.Count)
            note($"it shows the first {MostPanels} of {sample.Columns.Count:N0} columns. --values chooses others.");
        double share = (double)mostPoints / columns.Sum(column => column.Sum(track => (long)track.Y.Length));
        if (share < 1)
            note("the points are thinned, keeping the extremes of each run of rows. --region shows a part in full.");

        float height = columns.Length switch { 1 => 200, <= 4 => 130, _ => 68 };
        var figure = new Figure(sample.Name, Width, Top + (columns.Length * (height + Gap)) - Gap + Foot);
        (double Low, double High)[] ranges = [.. columns.Select(Range)];
        List<(double At, string Label)>[] ticks =
            [.. ranges.Select(range => Ticks.Numbers(range.Low, range.High, height > 100 ? 6 : 3))];
        left = 32 + ticks.SelectMany(own => own).Select(tick => Typeface.Width(tick.Label)).DefaultIfEmpty().Max();
        foreach ((int c, Track[] column) in columns.Index())
        {
            var panel = new Panel(Top + (c * (height + Gap)), height, ranges[c].Low, ranges[c].High);
            DrawFrame(figure, panel, sample.Columns[c] == sample.Name ? "Value" : sample.Columns[c], ticks[c]);
            DrawData(figure, panel, Array.ConvertAll(column, track => track.Thin(share)), c);
        }

        DrawPositions(figure, figure.Height - Foot);
        int changes = Enumerable.Range(0, spans.Count).Sum(i => Visible(i).Count() - 1);
        string summary = Words.Count(changes, "change") + (penalty is null ? "" : $", penalty {penalty}")
            + (share < 1 ? "; points thinned" : "");
        figure.Text(Typeface.Fitted(sample.Name, Right - left - Typeface.Width(summary) - 20, 14), left, Top - 10, size: 14);
        figure.Text(summary, Right, Top - 10, Anchor.End);
        return figure;
    }

    private static SolvedSeries Find(SolvedSample sample, Region region) =>
        sample.Series.FirstOrDefault(series =>
            region.IsOn(series.Chromosome) || (region.Chromosome is null && sample.Series.Count == 1))
        ?? throw OptionText.Bad("--region", region.Text, sample.Series[0].Chromosome is null
            ? "the sample has no chromosomes. Give two positions, as in 100..200."
            : $"give a chromosome of {UserText.Quote(sample.Name)}, alone or as in 7:5e7..6e7. "
                + $"It has {UserText.List([.. sample.Series.Select(series => series.Chromosome ?? "")], 25)}.");

    private (double Low, double High) Range(Track[] column, int c)
    {
        double[] values = [.. column.SelectMany((track, i) => track.Y.Concat(Visible(i).Select(segment => segment.Means[c])))
            .Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (values.Min(), values.Max());
        double margin = high > low ? 0.05 * (high - low) : Math.Max(1, Math.Abs(high) / 10);
        return (low - margin, high + margin);
    }

    /// <summary>The segments in view. Each reaches to its changes, which lie half way between the rows on their sides.</summary>
    private IEnumerable<(double From, double To, double[] Means)> Visible(int series)
    {
        IReadOnlyList<SegmentResult> all = sample.Series[series].Featured.Segments;
        return all.Select((segment, s) => (
                From: s == 0 ? segment.Start : (all[s - 1].End + segment.Start) / 2,
                To: s + 1 == all.Count ? segment.End : (segment.End + all[s + 1].Start) / 2, segment.Means))
            .Where(segment => segment.To >= spans[series].From && segment.From <= spans[series].To);
    }

    private float X(int series, double position)
    {
        (double from, double to, double before) = spans[series];
        return left + Inset + (float)((Right - left - Inset) * (before + (Math.Clamp(position, from, to) - from)) / length);
    }

    private void DrawFrame(Figure figure, Panel panel, string name, List<(double At, string Label)> ticks)
    {
        for (int i = 1; i < spans.Count; i += 2)
            figure.Box(X(i, spans[i].From), panel.Top, X(i, spans[i].To), panel.Bottom, Ink.Shade);
        foreach ((double at, string label) in ticks)
        {
            figure.Rule(left, panel.Y(at), Right, panel.Y(at), 0.6f, Ink.Grid);
            figure.Rule(left - TickLength, panel.Y(at), left, panel.Y(at), 0.8f, Ink.Text);
            figure.Text(label, left - TickLength - 3, panel.Y(at) + 4, Anchor.End);
        }

        figure.Marks.Add(new Stroke([new(left, panel.Top), new(left, panel.Bottom), new(Right, panel.Bottom)], 0.8f, Ink.Text));
        Vector2 middle = new(16, panel.Top + (panel.Height / 2));
        string title = Typeface.Fitted(name, panel.Height + 4);
        figure.Marks.Add(new Lettering(title, middle, Anchor.Middle, Lettering.UsualSize, Ink.Text) { Upward = true });
    }

    private void DrawData(Figure figure, Panel panel, Track[] column, int c)
    {
        Vector2[] points = [.. column.SelectMany((track, i) => Enumerable.Range(0, track.Y.Length)
            .Where(row => !double.IsNaN(track.Y[row]))
            .Select(row => new Vector2(X(i, track.PositionOf(row)), panel.Y(track.Y[row]))))];
        (float radius, float opacity) = points.Length switch { < 600 => (1.6f, 0.7f), < 5000 => (1f, 0.5f), _ => (0.7f, 0.35f) };
        figure.Marks.Add(new Dots(points, radius, Ink.Blue with { Opacity = opacity }));
        foreach ((int i, SolvedSeries series) in sample.Series.Index())
        {
            foreach (Label label in c == 0 ? series.Labels : [])
            {
                if (X(i, label.To) > X(i, label.From))
                    figure.Box(X(i, label.From), panel.Top, X(i, label.To), panel.Top + 4,
                        label.Most == 0 ? Ink.Green : Ink.Purple);
            }

            double[] changes = [.. Visible(i).Skip(1).Select(segment => segment.From)];
            foreach (double at in spans.Count == 1 && changes.Length <= 60 ? changes : [])
                figure.Rule(X(i, at), panel.Top, X(i, at), panel.Bottom, 0.6f, Ink.Vermilion with { Opacity = 0.45f });
            foreach ((double start, double end, double[] means) in Visible(i).Where(segment => !double.IsNaN(segment.Means[c])))
            {
                // A segment of one row still gets a visible length.
                (float from, float to, float y) = (X(i, start), X(i, end), panel.Y(means[c]));
                float extra = Math.Max(0, 2 - (to - from)) / 2;
                figure.Rule(from - extra, y, to + extra, y, 2, Ink.Vermilion);
            }
        }
    }

    private void DrawPositions(Figure figure, float y)
    {
        (string title, IEnumerable<(float X, string Label)> ticks) = spans.Count == 1 ? Positions()
            : ("Chromosome",
                sample.Series.Select((series, i) => (X(i, (spans[i].From + spans[i].To) / 2), Short(series.Chromosome))));
        (float free, float size) = (0, spans.Count > 12 ? 9 : Lettering.UsualSize);
        foreach ((float x, string label) in ticks)
        {
            if (spans.Count == 1)
                figure.Rule(x, y, x, y + TickLength, 0.8f, Ink.Text);
            float half = Typeface.Width(label, size) / 2;
            if (x - half < free || x + half > Width)
                continue;
            figure.Text(label, x, y + 16, Anchor.Middle, size);
            free = x + half + 2;
        }

        figure.Text(Typeface.Fitted(title, Right - left), (left + Right) / 2, y + 34, Anchor.Middle);

        static string Short(string? name) =>
            Typeface.Fitted(name?.StartsWith("chr", StringComparison.OrdinalIgnoreCase) == true ? name[3..] : name ?? "", 80);
    }

    private (string Title, IEnumerable<(float X, string Label)> Ticks) Positions()
    {
        (double from, double to, _) = spans[0];
        string? chromosome = sample.Series[0].Chromosome;
        if (sample.Coordinates is Coordinates.Date or Coordinates.DateTime or Coordinates.Time)
        {
            string name = sample.Coordinates switch
            {
                Coordinates.Date => "Date",
                Coordinates.Time => "Time",
                _ => $"Time, from {Ticks.Label(from, "yyyy-MM-dd")}",
            };
            return (name, Ticks.Moments(from, to, 8, sample.Coordinates).Select(tick => (X(0, tick.At), tick.Label)));
        }

        // Positions may be in kilobases or ranks, and only bases run into the millions.
        double unit = chromosome is not null && sample.Coordinates != Coordinates.Rows && to >= 2e6 ? 1e6 : 1;
        string title = (sample.Coordinates == Coordinates.Rows ? "Row" : "Position")
            + (chromosome is null ? "" : $" on chromosome {chromosome}") + (unit > 1 ? " (Mb)" : "");
        return (title, Ticks.Numbers(from / unit, to / unit, 9, sample.Coordinates == Coordinates.Rows ? 1 : 0).Select(tick =>
            (X(0, tick.At * unit), to / unit < 1e4 ? tick.Label.Replace(",", "", StringComparison.Ordinal) : tick.Label)));
    }

    private readonly record struct Panel(float Top, float Height, double Low, double High)
    {
        public float Bottom => Top + Height;

        public float Y(double value) => Bottom - (float)(Height * (value - Low) / (High - Low));
    }
}
