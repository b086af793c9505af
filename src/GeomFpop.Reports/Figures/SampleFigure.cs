using GeomFpop.Formats;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Reports.Runs;

namespace GeomFpop.Reports.Figures;

/// <summary>
/// Lays out the figure of one sample, as wide as a journal's page: a heading, a <see cref="ColumnPanel"/> for each column, and
/// below them a <see cref="PositionAxis"/> and any <see cref="LegendRow"/>.
/// </summary>
internal sealed class SampleFigure
{
    private const float Width = 720;
    private const float Right = Width - 16;
    private const float HeadingHeight = 30;
    private const float HeadingSize = 14;
    private const float AxisHeight = 42;
    private const float PanelGap = 10;

    /// <summary>The room on the left for a panel's title and its ticks, without their labels.</summary>
    private const float LeftMargin = 32;
    private const int MostPanels = 12;

    private readonly SolvedSample sample;
    private readonly string? penalty;
    private readonly List<ShownSeries> shown = [];

    /// <param name="sample">The sample.</param>
    /// <param name="region">The part to show, or null for all of it.</param>
    /// <param name="penalty">The penalty to name in the heading, if there is one.</param>
    /// <exception cref="UsageException">The region is not in the sample.</exception>
    public SampleFigure(SolvedSample sample, Region? region, string? penalty)
    {
        this.sample = region is null ? sample : sample with { Series = [FindSeries(sample, region)] };
        this.penalty = penalty;
        double offset = 0;
        foreach (SolvedSeries series in this.sample.Series)
        {
            shown.Add(new ShownSeries(series, region, offset));
            offset += shown[^1].Length;
        }
    }

    /// <param name="mostPoints">If the sample has more points than this, they are thinned.</param>
    /// <param name="note">Receives a sentence for each thing that the figure leaves out.</param>
    public Figure Draw(int mostPoints, Action<string> note)
    {
        SeriesResult first = sample.Series[0].Featured;
        ColumnLine[] lines = [.. ColumnLine.Of(first).Take(MostPanels)];
        ShownColumn[] columns = [.. lines.Select(ColumnInView)];
        if (columns.Length < sample.Columns.Count)
            note($"it shows the first {MostPanels} of {sample.Columns.Count:N0} columns. --values chooses others.");
        double shareOfPoints = (double)mostPoints / columns.Sum(column => ColumnPoints.CountAll(column.Points));
        bool isThinned = shareOfPoints < 1;
        if (isThinned)
            note("the points are thinned, keeping the extremes of each run of rows. --region shows a part in full.");

        float height = columns.Length switch { 1 => 200, <= 4 => 130, _ => 68 };
        ColumnPanel[] panels = [.. columns.Select(column => new ColumnPanel(shown, column, TopOfPanel(column.Index), height))];
        var axis = new PositionAxis(shown, sample.Coordinates, LeftMargin + panels.Max(panel => panel.WidestTickLabel), Right)
        {
            Offset = sample.Offset,
        };
        float bottom = TopOfPanel(panels.Length) - PanelGap;

        var legend = Legend.Of(first, lines);
        var figure = new Figure(sample.Name, Width, bottom + AxisHeight + (legend is null ? 0 : LegendRow.Height));
        foreach ((ColumnPanel panel, ShownColumn column) in panels.Zip(columns))
            panel.Draw(figure, axis, TitleOf(column), shareOfPoints);
        axis.Draw(figure, bottom);
        if (legend is not null)
            LegendRow.Draw(figure, legend, axis.Left, bottom + AxisHeight);
        DrawHeading(figure, axis.Left, isThinned);
        return figure;

        float TopOfPanel(int index) => HeadingHeight + (index * (height + PanelGap));
    }

    private static SolvedSeries FindSeries(SolvedSample sample, Region region)
    {
        if (region.Chromosome is null && sample.Series.Count == 1)
            return sample.Series[0];
        if (sample.Series.FirstOrDefault(series => region.IsOn(series.Chromosome)) is { } found)
            return found;
        if (sample.Series[0].Chromosome is null)
            throw OptionText.Bad("--region", region.Text, "the sample has no chromosomes. Give two positions, as in 100..200.");
        throw OptionText.Bad("--region", region.Text,
            $"give a chromosome of {UserText.Quote(sample.Name)}, alone or as in 7:5e7..6e7. "
            + $"It has {UserText.List([.. sample.Series.Select(series => series.Chromosome ?? "")], 25)}.");
    }

    private ShownColumn ColumnInView(ColumnLine line, int column)
    {
        ColumnPoints[] fitted = line.Coefficients.Count == 0
            ? []
            : InView(series =>
                new(series.Rows.Positions, line.FittedValues(series.Rows, column, series.Solved.Featured.Segments)));
        return new ShownColumn(column, line, InView(series => ColumnPoints.Of(series.Rows, column, line)), fitted);
    }

    private ColumnPoints[] InView(Func<ShownSeries, ColumnPoints> pointsOf) =>
        [.. shown.Select(series => pointsOf(series).Between(series.From, series.To))];

    private string TitleOf(ShownColumn column)
    {
        if (sample.Series[0].Featured.Centring is not null)
            return column.Line.IsMirrored ? "B-allele frequency" : "Centred log2 ratio";
        string name = sample.Columns[column.Index];
        return (name == sample.Name ? "Value" : name) + (column.Line.IsProportion ? " / trials" : "");
    }

    private void DrawHeading(Figure figure, float left, bool isThinned)
    {
        const float Baseline = HeadingHeight - 10;
        const float GapBeforeSummary = 20;
        string summary = Words.Count(shown.Sum(series => series.Changes), "change")
            + (penalty is null ? "" : $", penalty {penalty}")
            + (isThinned ? "; points thinned" : "");
        string name = Typeface.ShortenToFit(sample.Name, Right - left - Typeface.Width(summary) - GapBeforeSummary, HeadingSize);
        figure.AddText(name, left, Baseline, size: HeadingSize);
        figure.AddText(summary, Right, Baseline, TextAnchor.End);
    }
}
