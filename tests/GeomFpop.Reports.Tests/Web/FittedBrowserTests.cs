using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Reports.Tests.Harness;
using static GeomFpop.Reports.Tests.Harness.TestReports;

namespace GeomFpop.Reports.Tests.Web;

/// <summary>Opens reports that have parameters or intervals in Chromium.</summary>
public sealed class FittedBrowserTests(SharedBrowser browser) : IClassFixture<SharedBrowser>, IDisposable
{
    private const string Slider = "input[type=range]";
    private const string Plot = ".panel .plot";
    private const string Legend = ".viewer > .bar-row .key";
    private const string Headings = ".segments th";
    private const string LastRow = ".segments tbody tr:last-child td";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_trend_with_its_interval_follows_the_slider_in_the_plot_the_read_out_and_the_table()
    {
        await using ReportTab tab = await OpenAsync(TrendCsv(), "--model trend --sigma 0.1 --penalty 50,1e9 --confidence 0.9");
        Assert.Equal(["Data", "Fitted line", "90% interval of a change"], await tab.TextsAsync(Legend));
        Assert.Equal(["Start", "Earliest start", "Latest start", "End", "Rows", "Mean", "Intercept", "Slope per day"],
            await tab.TextsAsync(Headings));
        Assert.Equal(["2024-02-10", "2024-02-10", "2024-02-10", "2024-03-20", "40", "4.1", "3,960.6", "−0.2"],
            await tab.TextsAsync(LastRow));
        string[] readOut = await tab.PointAsync(Plot, across: 0.75, down: 0.5);
        Assert.Equal("Segment 2 of 2: mean 4.1, intercept 3,960.6, slope per day −0.2", readOut[2]);
        Assert.Equal("Its start may be from 2024-02-10 to 2024-02-10 (90% interval of a change)", readOut[^1]);

        // The values lie from 0 to 8.1, and the axis runs 7% past them.
        for (int theme = 0; theme < 2; theme++)
        {
            double[] drawn = await tab.FindColourAsync(Plot, "vermilion", 0.1, 0.4, 0.6, 0.9);
            Assert.Equal([0.76, 3.15, 6.5, 1.7], drawn.Select(down => 8.667 - (9.234 * down)), (a, b) => Math.Abs(a - b) < 0.1);
            await tab.PressAsync("header button", "Enter");
        }

        await tab.PressAsync(Slider, "End");
        Assert.Equal(["2024-01-01", "–", "–", "2024-03-20", "80"], (await tab.TextsAsync(LastRow))[..5]);
        Assert.StartsWith("Segment 1 of 1: mean 3.025", (await tab.PointAsync(Plot, across: 0.7, down: 0.5))[2]);
    }

    [Fact]
    public async Task An_interval_is_shaded_on_its_own_chromosome_in_both_themes()
    {
        // Moving the change by a row costs about 1 / 0.6², so it may move by two rows within the 7.35 that 95% allows.
        string csv =
            Csv("chromosome,position,y", 200, row => $"{(row + 99) / 100},{10 * (1 + ((row - 1) % 100))},{(row > 150 ? 1 : 0)}");
        await using ReportTab tab = await OpenAsync(csv, "--sigma 0.6 --confidence 0.95");
        Assert.Equal(["2", "510", "490", "530", "1000", "50", "1"], await tab.TextsAsync(LastRow));
        for (int theme = 0; theme < 2; theme++)
        {
            // The shade runs from position 480 to 530, which is 73.7% to 76.3% of the way along.
            string[] colours = await tab.ColoursAsync(Plot, down: 0.02, 0.732, 0.742, 0.758, 0.768);
            Assert.Equal([colours[0], colours[1], colours[1], colours[0]], colours);
            Assert.NotEqual(colours[0], colours[1]);
            await tab.PressAsync("header button", "Enter");
        }
    }

    [Fact]
    public async Task A_band_reaches_two_sds_to_each_side()
    {
        await using ReportTab tab = await OpenAsync(SpreadCsv(), "--model meanvar --sigma-floor 0.001");
        Assert.Equal(["Data", "Segment mean", "± 2 sd of the segment"], await tab.TextsAsync(Legend));
        Assert.Equal(["61", "100", "40", "0", "3"], await tab.TextsAsync(LastRow));
        Assert.Equal("sd floor 0.001", await tab.TextAsync(".panel figcaption .quiet"));

        // The axis runs from -3.42 to 3.42, so the first band ends 20.8% of the way down, and the second fills the plot.
        string[] above = await tab.ColoursAsync(Plot, down: 0.19, 0.3, 0.8);
        string[] below = await tab.ColoursAsync(Plot, down: 0.23, 0.3, 0.8);
        Assert.Equal([above[1], above[1]], below);
        Assert.NotEqual(above[0], above[1]);
    }

    [Fact]
    public async Task Fitted_values_come_from_covariates_and_lags_and_names_stay_text()
    {
        (string csv, double[] y) = RegressionCsv();
        await using ReportTab tab = await OpenAsync(csv.Replace("y,a", "y,<img/src=x>", StringComparison.Ordinal),
            "--model regression --covariates 2 --lags 1 --sigma 0.01");
        Assert.Equal(["Data", "Fitted values"], await tab.TextsAsync(Legend));
        Assert.Equal(["Intercept", "Coefficient (<img/src=x>)", "Coefficient (lag 1)"], (await tab.TextsAsync(Headings))[^3..]);
        Assert.Equal(["1", "0.5"], (await tab.TextsAsync(".segments tbody tr:first-child td"))[^2..]);
        Assert.Empty(await tab.TextsAsync("img"));

        // Without noise the line runs through the points. The axes run 0.5% and 7% past the data.
        int[] rows = [6, 15, 25, 52, 71];
        double[] drawn =
            await tab.FindColourAsync(Plot, "vermilion", [.. rows.Select(row => (0.005 + ((row - 1) / 79.0)) / 1.01)]);
        Assert.Equal(rows.Select(row => (0.07 + ((y.Max() - y[row - 1]) / (y.Max() - y.Min()))) / 1.14), drawn,
            (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public async Task A_regression_too_long_for_the_page_is_drawn_as_means_and_says_so()
    {
        await using ReportTab tab =
            await OpenAsync(RegressionCsv(rows: 300_000).Csv, "--model regression --covariates a --lags 1 --sigma 0.01");
        Assert.Equal(["Data", "Segment mean"], await tab.TextsAsync(Legend));
        Assert.Contains("so means are drawn for 1 sample", await tab.TextAsync("p.note"));
        Assert.Equal(["10", "−1"], (await tab.TextsAsync(LastRow))[^3..^1]);
    }

    [Fact]
    public async Task Each_column_has_the_line_and_the_parameters_of_its_own_model()
    {
        string csv =
            string.Join('\n', BinomialCsv().Split('\n')[..^1].Select((line, row) => $"{line},{(row == 0 ? "wait" : 4)}"));
        await using ReportTab tab = await OpenAsync(csv, "--model binomial,exponential --trials played");
        Assert.Equal(["Data", "Proportion or segment mean"], await tab.TextsAsync(Legend));
        Assert.Equal(["won / trials", "wait"], await tab.TextsAsync(".panel h4"));
        Assert.Equal(["won / trials: 0.7", "Segment 2 of 2: proportion 0.7"], (await tab.PointAsync(Plot, 0.8, 0.1))[1..3]);
        await tab.Page.SelectAsync(".segments select", "wait");
        Assert.Equal(["Mean", "Rate"], (await tab.TextsAsync(Headings))[^2..]);
        Assert.Equal(["4", "0.25"], (await tab.TextsAsync(LastRow))[^2..]);
    }

    [Fact]
    public async Task A_column_lists_its_correlations_with_the_others()
    {
        await using ReportTab tab = await OpenAsync(
            Csv("a,b", 40, row => $"{Noise(row)},{(3 * Noise(row)) + (4 * Noise(row / 2))}"), "--model covariance");
        Assert.Equal(["Mean", "Sd", "Correlation (b)"], (await tab.TextsAsync(Headings))[3..]);
        Assert.Equal(["0", "0.1", "0.6"], (await tab.TextsAsync(LastRow))[3..]);
    }

    [Fact]
    public async Task A_report_of_means_alone_has_no_table_of_segments()
    {
        await using ReportTab tab = await OpenAsync(SpreadCsv(), "--sigma 1");
        Assert.Equal(["Data", "Segment mean"], await tab.TextsAsync(Legend));
        Assert.Empty(await tab.TextsAsync(".segments"));
    }

    private Task<ReportTab> OpenAsync(string csv, string options)
    {
        workspace.Write("data.csv", csv);
        workspace.Run(["segment", "data.csv", "--report", "report.html", .. options.Split(' ')]).Expect();
        return ReportTab.OpenAsync(browser, workspace.PathOf("report.html"));
    }
}
