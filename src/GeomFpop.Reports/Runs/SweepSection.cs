using GeomFpop.Formats.Output;
using GeomFpop.Reports.Pages;

namespace GeomFpop.Reports.Runs;

/// <summary>Gathers the charts of a sweep over all the samples: the changes and the cost against the penalty.</summary>
internal sealed class SweepSection
{
    private const int PointsOfARange = 49;
    private const int MostPoints = 200;
    private const int MostPointsWithMarkers = 25;

    private readonly Choices choices;
    private readonly SweepPoint[] points;
    private long samples;

    public SweepSection(Choices choices)
    {
        this.choices = choices;
        SliderPosition[] positions = choices.HasSlider ? [.. choices.Stops.SelectMany(PositionsOf)] : [];
        int stride = 1 + (positions.Length / MostPoints);
        points = [.. positions.Where((_, i) => i % stride == 0).Select(position => new SweepPoint(position))];
    }

    public void Add(SolvedSample sample)
    {
        samples++;
        if (points.Length == 0)
            return;
        ILookup<int, SliderFit>[] fitsByStop = [.. sample.Series.Select(series => series.Fits.ToLookup(fit => fit.Stop))];
        foreach (SweepPoint point in points)
        {
            SliderPosition position = point.Position;
            SeriesResult[] results =
                [.. fitsByStop.Select(fits => Choices.FitAt(fits[position.Stop], position)?.Result).OfType<SeriesResult>()];
            if (results.Length == 0)
                continue;
            point.Changes.Add(results.Sum(result => result.Changes));
            point.Cost += results.Sum(result => result.Cost);
        }
    }

    /// <returns>The section, or null without a sweep or for a single sample, whose own charts are beside its slider.</returns>
    public Section? Build()
    {
        if (samples <= 1)
            return null;
        Chart[] charts =
        [
            .. from point in points
               where point.Changes.Count > 0
               group point by choices.Stops[point.Position.Stop].Unit into unit
               where unit.Count() > 1
               from chart in ChartsOf(unit.Key, [.. unit])
               select chart,
        ];
        return charts.Length == 0 ? null : new Section("Sweep", [new Charts(charts)]);
    }

    /// <summary>The charts of the points that have one unit, and so can share an axis.</summary>
    private static Chart[] ChartsOf(string? unit, SweepPoint[] points)
    {
        var axis = new ChartAxis(Choices.AxisLabel(unit), Log: unit is not null);
        double[] x = Array.ConvertAll(points, point => point.Position.At);
        LineStyle style = x.Length > MostPointsWithMarkers ? LineStyle.Solid : LineStyle.Points;
        ChartLine[] changes =
        [
            new("Median", x, Quantiles(0.5), style),
            new("Upper quartile", x, Quantiles(0.75), LineStyle.Dashed),
            new("Lower quartile", x, Quantiles(0.25), LineStyle.Dashed),
        ];
        var cost = new ChartLine("Cost", x, Array.ConvertAll(points, point => point.Cost), style);
        return
        [
            new Chart("Changes in a sample", axis, new ChartAxis("Changes"), changes),
            new Chart("Cost of all samples", axis, new ChartAxis("Cost, without the penalty"), [cost]),
        ];

        double[] Quantiles(double share) => Array.ConvertAll(points, point => point.QuantileOfChanges(share));
    }

    /// <summary>The positions at which a stop is charted. Those of a range are evenly spaced on a log scale.</summary>
    private static IEnumerable<SliderPosition> PositionsOf(SliderStop stop, int index)
    {
        if (!stop.IsRange())
            return [new SliderPosition(index, stop.From)];
        return Enumerable.Range(0, PointsOfARange)
            .Select(i => stop.From * Math.Pow(stop.To / stop.From, i / (PointsOfARange - 1.0)))
            .Select(at => new SliderPosition(index, Math.Min(stop.To, at)));
    }

    /// <summary>What the samples gave at one position of the slider.</summary>
    private sealed class SweepPoint(SliderPosition position)
    {
        public SliderPosition Position => position;

        /// <summary>The number of changes in each sample, over all its series.</summary>
        public List<int> Changes { get; } = [];

        public double Cost { get; set; }

        public double QuantileOfChanges(double share) => Changes.Order().ElementAt((int)Math.Ceiling(share * Changes.Count) - 1);
    }
}
