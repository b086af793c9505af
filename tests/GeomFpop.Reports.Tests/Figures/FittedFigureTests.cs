using System.Globalization;
using System.Numerics;
using System.Xml.Linq;
using GeomFpop.Cli.Tests.Harness;
using static GeomFpop.Reports.Tests.Harness.TestReports;

namespace GeomFpop.Reports.Tests.Figures;

/// <summary>Reads lines, bands and intervals back from figures, in the units of their labelled axes.</summary>
public sealed class FittedFigureTests : IDisposable
{
    private const string Vermilion = "#d55e00";
    private const string Green = "#009e73";

    private readonly Workspace workspace = new();
    private XElement svg = new("svg");

    private string[] Texts => [.. Named("text").Select(text => text.Value)];

    private Vector2[] Dots =>
        [.. Named("circle").Select(dot => Place($"{dot.Attribute("cx")!.Value},{dot.Attribute("cy")!.Value}"))];

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void A_spike_with_a_segment_of_its_own_does_not_flatten_the_rest()
    {
        Plot(Csv("y", 100, row => $"{(row == 30 ? 1e6 : (row > 60 ? 5 : 0) + Noise(row))}"), "--sigma 0.1");

        Assert.Equal(99, Dots.Length);
        Assert.Contains("4", Texts);
    }

    [Fact]
    public void A_trend_against_dates_slopes_through_its_rows_and_is_cut_at_the_region()
    {
        Plot(TrendCsv(), "--model trend --sigma 0.1 --region 2024-01-21..2024-03-01");

        Assert.Equal([2, 3.9, 8, 4], Lines("2").SelectMany(line => line).Select(ValueAt), Near);
        Assert.Equal([Dots[0].X, Dots[19].X, Dots[20].X, Dots[^1].X],
            Lines("2").SelectMany(line => line).Select(end => (double)end.X), Near);
        Assert.Equal("Fitted line", Texts[^3]);
    }

    [Fact]
    public void A_band_reaches_two_sds_to_each_side_and_the_axis_holds_it()
    {
        Plot(SpreadCsv(), "--model variance --sigma-floor 0.001");

        Assert.Equal([2, 2, -2, -2, 6, 6, -6, -6], Shapes(Vermilion).Take(2).SelectMany(band => band).Select(ValueAt), Near);
        Assert.Contains("5", Texts);
        Assert.Contains("Level", Texts);
        Assert.Contains("± 2 sd of the segment", Texts);
    }

    [Fact]
    public void An_interval_is_shaded_between_the_rows_around_it_even_if_its_change_is_out_of_view()
    {
        // Moving the change by a row costs about 1 / 0.6², so it may move by two rows within the 7.35 that 95% allows.
        string steps = Csv("y", 200, row => row <= 100 ? "0" : "1");
        Plot(steps, "--sigma 0.6 --confidence 0.95");
        Assert.Equal([Dots[97].X, Dots[102].X], Shapes(Green)[0][..2].Select(corner => (double)corner.X), Near);
        Assert.Contains("95% interval of a change", Texts);

        Plot(steps, "--sigma 0.6 --confidence 0.95 --region 102..150");
        Assert.Equal([Dots[0].X, Dots[1].X], Shapes(Green)[0][..2].Select(corner => (double)corner.X), Near);
    }

    [Fact]
    public void Fitted_values_come_from_covariates_and_lags_and_skip_rows_that_lack_one()
    {
        (string csv, double[] y) = RegressionCsv();
        Plot(csv, "--model regression --covariates a --lags 1 --sigma 0.01");

        Assert.Equal([.. y[1..59], .. y[60..]], Assert.Single(Lines("1.2")).Select(ValueAt), Near);
        Assert.Empty(Lines("2"));
        Assert.Contains("Fitted values", Texts);
    }

    [Fact]
    public void Successes_are_drawn_as_shares_of_their_trials()
    {
        Plot(BinomialCsv(), "--model binomial --trials played");

        Assert.Equal([.. Enumerable.Repeat(0.2, 19), .. Enumerable.Repeat(0.7, 20)], Dots.Select(ValueAt), Near);
        Assert.Equal([0.2, 0.7], Lines("2").Select(line => ValueAt(line[0])), Near);
        Assert.Contains("won / trials", Texts);
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) < 0.06;

    private static Vector2 Place(string text) =>
        new([.. text.Split(',').Select(number => float.Parse(number, CultureInfo.InvariantCulture))]);

    private static Vector2[] Places(XElement mark) => Array.ConvertAll(mark.Attribute("points")!.Value.Split(' '), Place);

    private IEnumerable<XElement> Named(string name) => svg.Descendants(svg.Name.Namespace + name);

    private Vector2[][] Lines(string width) =>
        [.. Named("polyline").Where(line => (string?)line.Attribute("stroke-width") == width).Select(Places)];

    private Vector2[][] Shapes(string colour) =>
        [.. Named("polygon").Where(shape => (string?)shape.Attribute("fill") == colour).Select(Places)];

    /// <summary>The figure's first two texts label the vertical axis, and their baselines lie 4 below their ticks.</summary>
    private double ValueAt(Vector2 place)
    {
        double[] values = [.. Texts[..2].Select(label => double.Parse(label.Replace('−', '-'), CultureInfo.InvariantCulture))];
        float[] heights =
            [.. Named("text").Take(2).Select(label => Place(label.Attribute("transform")!.Value["translate(".Length..^1]).Y - 4)];
        return double.Lerp(values[0], values[1], (place.Y - heights[0]) / (heights[1] - heights[0]));
    }

    private void Plot(string csv, string options)
    {
        workspace.Write("data.csv", csv);
        workspace.Run(["segment", "data.csv", "--plot", "figure.svg", .. options.Split(' ')]).Expect();
        svg = XElement.Load(workspace.PathOf("figure.svg"));
    }
}
