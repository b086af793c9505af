using System.Globalization;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;
using GeomFpop.Reports.Figures;
using GeomFpop.Reports.Pages;
using GeomFpop.Reports.Tests.Harness;
using static GeomFpop.Reports.Tests.Harness.TestReports;

namespace GeomFpop.Reports.Tests.Web;

/// <summary>Opens reports in Chromium and uses them. <see cref="ReportTab"/> fails on any console message or request.</summary>
public sealed class BrowserTests(SharedBrowser browser) : IClassFixture<SharedBrowser>, IDisposable
{
    private const string Names = ".list tbody td:first-child";
    private const string Slider = "input[type=range]";
    private const string Plot = ".panel .plot";
    private const string HeatMap = "[aria-label='Segment means']";
    private const string Shares = "[aria-label='Gains and losses']";

    private readonly Workspace workspace = new();

    private string ReportPath => workspace.PathOf("report.html");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_reader_picks_a_series_and_moves_the_slider_and_names_stay_text()
    {
        workspace.Write("data.csv", CohortCsv());
        workspace.Run("segment", "data.csv", "--sigma", "0.1", "--penalty", "10..100000", "--report", "report.html").Expect();
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Equal(["plain", MarkupName, ScriptEndingName], await tab.TextsAsync(Names));
        await tab.Page.TypeAsync(".list input[type=search]", "ONERROR");
        await tab.Page.ClickAsync(".list tbody button");
        await tab.WaitForTextAsync(".viewer h3.name", MarkupName);
        await tab.Page.SelectAsync(".viewer select", "1");
        await tab.Page.WaitForFunctionAsync("() => document.querySelector('.summary').textContent === '1 change · cost 433.33'");

        // The axis runs 7% past the values, which lie from -0.1 to 2.1. The fall of 0.5 is worth a penalty of 333.
        await AssertSegmentsAsync(0, 11.0 / 6, 11.0 / 6);
        await tab.PressAsync(Slider, "ArrowLeft");
        Assert.Equal("2 changes · cost 100", await tab.TextAsync(".summary"));
        Assert.EndsWith("(the same from 10 to 333)", await tab.TextAsync("output"));
        await AssertSegmentsAsync(0, 2, 1.5);
        string[] readOut = await tab.PointAsync(Plot, across: 0.595, down: 0.06);
        Assert.Equal(["Chromosome 1, position 60", "ratio: 2.1", "Segment 2 of 3: mean 2", "41 to 80, 40 rows"], readOut[..4]);
        Assert.Equal("Its change lowers the cost by 8,000", readOut[4]);
        await tab.PressAsync(Slider, "End");
        await AssertSegmentsAsync(1.1, 1.1, 1.1);
        Assert.Empty(await tab.TextsAsync("img"));
        Assert.Contains("Copyright (c) 2022 Leon Sorokin", await tab.TextAsync("footer pre"));

        async Task AssertSegmentsAsync(params double[] means)
        {
            double[] drawn = await tab.FindColourAsync(Plot, "vermilion", 0.2, 0.6, 0.9);
            Assert.Equal(means, drawn.Select(down => 2.254 - (2.508 * down)), (a, b) => Math.Abs(a - b) < 0.03);
        }
    }

    [Fact]
    public async Task The_cohort_shows_means_shares_and_breakpoints_in_both_themes_and_opens_a_sample()
    {
        DrawPictures(CohortCsv(), new() { Sigma = "0.1" }, ReportSpec(ReportPath, samples: "plain,<img*"));
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        for (int theme = 0; theme < 2; theme++)
        {
            Assert.Equal(new double[] { -1, 0, -1 }, await tab.FindColourAsync(HeatMap, "gain", 0.1, 0.3, 0.7));
            Assert.Equal(2.0 / 3, (await tab.FindColourAsync(HeatMap, "loss", 0.7))[0], tolerance: 0.03);
            Assert.Equal(0.5 - (0.5 / 1.05), (await tab.FindColourAsync(Shares, "gain", 0.3))[0], tolerance: 0.02);
            await tab.PressAsync("header button", "Enter");
        }

        Assert.Equal([MarkupName, "Chromosome 1, position 90", "Mean ratio: 1.5"], await tab.PointAsync(HeatMap, 0.45, 0.5));
        Assert.Equal(["Chromosome 2, position 50", "Gain: 0%", "Loss: 33.3%"], await tab.PointAsync(Shares, 0.75, 0.5));
        Assert.Equal(["1", "40", "41", "2", "66.7", "2", "0"], await tab.TextsAsync("[aria-label^=Breakpoints] td"));
        await tab.PressAsync(HeatMap, "ArrowDown", "ArrowDown", "ArrowDown", "Enter");
        await tab.WaitForTextAsync(".viewer h3", ScriptEndingName);
        Assert.Contains("not in the report", await tab.TextAsync(".viewer .note"));

        await tab.PressAsync(".list th.bar button", "Enter");
        Assert.Equal([MarkupName, "plain", ScriptEndingName], await tab.TextsAsync(Names));
        await tab.PressAsync(".list tbody button", "ArrowDown");
        await tab.WaitForTextAsync(".viewer h3.name", "plain");
    }

    [Fact]
    public async Task Dates_and_values_of_any_size_are_read_out_by_keyboard_in_a_panel_for_each_column()
    {
        DrawPictures(Csv("date,small,large", 30,
            day => $"2024-03-{day:00},{(day == 2 ? "NA" : $"{day}.5e-12")},{(day * 1e6) + 1e14 + 0.5}"),
            new(), ReportSpec(ReportPath));
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Equal(["small", "large"], await tab.TextsAsync(".panel h4"));
        await tab.PressAsync(Plot, "ArrowRight", "ArrowRight");
        Assert.Equal(["2024-03-03", "small: 3.5e−12"], (await tab.ReadOutAsync())[..2]);
        Assert.Equal(["2024-03-30", "large: 100,000,030,000,000"], (await tab.PointAsync(".panel + .panel", 0.99, 0.1))[..2]);

        // Halving the view around its middle leaves the 9th as its first day, in both panels.
        await tab.Page.ClickAsync("[aria-label='Zoom in']");
        Assert.Equal("2024-03-09", (await tab.PointAsync(".panel + .panel", 0.05, 0.9))[0]);
        await tab.PressAsync(Plot, "0");
        Assert.Equal("2024-03-01", (await tab.PointAsync(Plot, 0.005, 0.95))[0]);
    }

    [Fact]
    public async Task Calls_are_coloured_named_and_listed_beside_the_allele_frequencies()
    {
        var random = new Random(1);
        static double Level(int row) => row switch { >= 50 and < 55 => 2, >= 140 => -0.6, _ => 0 };
        double Jitter() => 0.1 * (random.NextDouble() - 0.5);
        DrawPictures(
            Csv("chromosome,position,ratio,baf", 200, row => $"1,{row + 1},{Level(row) + Jitter()},{0.5 + Jitter()}"),
            Presets.Apply(name: null, new() { Read = new() { Call = true } }), ReportSpec(ReportPath));
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);

        Assert.Equal(["Centred log2 ratio", "B-allele frequency"], await tab.TextsAsync(".panel h4"));
        Assert.Equal(["neutral", "focal amplification", "neutral", "loss"], await tab.TextsAsync(".segments td:last-child"));
        Assert.Contains("Call: loss", await tab.PointAsync(Plot, 0.85, 0.9));
        double[] heights = await tab.FindColourAsync(Plot, "call-loss", 0.1, 0.85);
        Assert.True(heights[0] < 0 && heights[1] > 0.8);
    }

    [Fact]
    public async Task A_warning_about_the_input_is_in_view_and_mere_notes_are_folded()
    {
        DrawPictures(Csv("pos,kb,ratio", 100, row => $"{row},{row * 7},{Noise(row)}"), new(), ReportSpec(ReportPath));
        await using (ReportTab warned = await ReportTab.OpenAsync(browser, ReportPath))
            Assert.Contains("column 'kb' only rises", await warned.TextAsync("details[open]"));

        DrawPictures(CohortCsv(), new() { Sigma = "0.1" }, ReportSpec(ReportPath));
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Empty(await tab.TextsAsync("details[open]"));
    }

    [Fact]
    public async Task A_thinned_series_keeps_its_spike_and_says_so()
    {
        var random = new Random(1);
        DrawPictures(Csv("a,b", 60_000, row => $"{random.NextDouble():F4},{(row == 31_234 ? 50 : random.NextDouble()):F4}"),
            new() { Penalty = "1e9" }, ReportSpec(ReportPath) with { MostBytes = 200_000 });
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Matches("^Thinned: [0-9,]+ of 120,000 values", await tab.TextAsync(".viewer .note"));
        Assert.Equal(["Row 31,234", "b: 50"], (await tab.PointAsync(".panel + .panel", 0.52, 0.002))[..2]);
    }

    [Fact]
    public async Task Tuning_shows_its_curve_and_judges_the_labels_as_the_slider_moves()
    {
        var series = new SeriesName(MarkupName, "chr1");
        DrawPictures(CohortCsv(), new() { Sigma = "0.1", Penalty = "10..100000", Only = [series] }, ReportSpec(ReportPath),
            [new(series, 30, 50, 1, 1, Line: 2), new(series, 60, 100, 0, 0, Line: 3)]);
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Equal(["Errors: 1", "False positives: 1", "False negatives: 0"],
            (await tab.PointAsync("#section-2", 0.1, 0.5))[1..]);
        Assert.Equal("Errors: 0", (await tab.PointAsync("#section-2", 0.55, 0.5))[1]);
        Assert.EndsWith("0 errors in 2 labels", await tab.TextAsync(".summary"));
        await tab.PressAsync(Slider, "ArrowRight");
        Assert.EndsWith("1 error in 2 labels", await tab.TextAsync(".summary"));
        Assert.Equal("Labelled one change: false negative", (await tab.PointAsync(Plot, 0.45, 0.1))[^1]);
    }

    [Theory]
    [InlineData("5000,1bic", null, "2 changes", "1 change")]
    [InlineData(null, "0,2,150", "0 changes", "4 changes")]
    public async Task A_list_of_settings_has_a_notch_for_each(string? penalty, string? changes, string first, string next)
    {
        DrawPictures(CohortCsv(),
            new() { Sigma = "0.1", Penalty = penalty, Changes = changes, Method = "op,bounded", Stats = true },
            ReportSpec(ReportPath, MarkupName));
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Equal(["bounded", "op"], (await tab.TextsAsync("[aria-label^=Time] td:first-child")).Order());
        await tab.Page.SelectAsync("select[aria-label=Method]", "bounded");
        await tab.PressAsync(Slider, "Home");
        Assert.StartsWith($"{first} ·", await tab.TextAsync(".summary"));
        await tab.PressAsync(Slider, "ArrowRight");
        Assert.StartsWith($"{next} ·", await tab.TextAsync(".summary"));
    }

    [Fact]
    public async Task Many_methods_are_shown_whole_and_by_processor_time_on_a_log_scale()
    {
        workspace.Run("simulate", "--rows", "300", "--columns", "2", "--output", "data.tsv").Expect();
        workspace.Run("segment", "data.tsv", "--method", "all", "--report", "report.html", "--cohort", "-o", "m.tsv").Expect();
        string[][] table = [.. workspace.Read("m.tsv").TrimEnd().Split('\n').Skip(1).Select(line => line.Split('\t'))];
        double[] seconds = [.. table.Select(row => double.Parse(row[^2], CultureInfo.InvariantCulture)).Order()];
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);

        double[] bars = await tab.Page.EvaluateExpressionAsync<double[]>(
            "[...document.querySelectorAll('[aria-label^=Time] td:nth-child(3)')]"
            + ".map(cell => parseFloat(cell.style.getPropertyValue('--share')))");

        Assert.True(table.Length > 20);
        Assert.Equal(
            table.OrderBy(row => int.Parse(row[^1], CultureInfo.InvariantCulture)).Select(row => row[1]),
            await tab.TextsAsync("[aria-label^=Time] td:first-child"));
        Assert.Equal(100 / Math.Log10(10 * seconds[^1] / seconds[0]), bars[0], tolerance: 0.1);
    }

    [Fact]
    public async Task Series_of_one_row_of_no_value_or_of_one_value_are_drawn()
    {
        DrawPictures("sample,chr,pos,x\none,1,5,3\nnone,1,1,NA\nnone,1,2,NA\nflat,1,1,7\nflat,1,2,7\nflat,2,1,7\n",
            new(), ReportSpec(ReportPath));
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Equal("x: 3", (await tab.PointAsync(Plot, 0.5, 0.5))[1]);
        await tab.PressAsync(".list tbody button", "ArrowDown");
        await tab.WaitForTextAsync(".viewer h3.name", "none");
        Assert.Empty(await tab.PointAsync(Plot, 0.5, 0.5));
        await tab.PressAsync(".list tbody tr:last-child button", "Enter");
        await tab.WaitForTextAsync(".viewer h3.name", "flat");
        Assert.Equal(0.5, (await tab.FindColourAsync(Plot, "vermilion", 0.3))[0], tolerance: 0.02);
    }

    [Fact]
    public async Task A_page_of_charts_tables_and_pictures_is_drawn_on_log_axes()
    {
        var figure = new Figure(MarkupName, 100, 50);
        figure.AddText(ScriptEndingName, 5, 20);
        ChartLine[] lines =
            [new(MarkupName, [1, 10, 100, 1e4], [1e-3, 0, double.NaN, 10]), new("other", [10], [5], LineStyle.Dashed)];
        using (FileStream stream = File.Create(ReportPath))
        {
            PageWriter.Write(new Page(ScriptEndingName, MarkupName, [new Section(MarkupName,
            [
                new Charts([new Chart("Time", new ChartAxis("n", Log: true), new ChartAxis("s", Log: true), lines)]),
                new Table("Long", [new("n")], [.. Enumerable.Range(1, 25).Select(n => (object?[])[n])]),
                Picture.Of(figure, "Zones"),
            ])]), stream);
        }

        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Equal(ScriptEndingName, await tab.TextAsync("h1"));
        Assert.Equal(0.5, (await tab.FindColourAsync(".charts", "blue", 0.5))[0], tolerance: 0.02);
        Assert.Equal(["n: 10", "other: 5"], await tab.PointAsync(".charts", 0.25, 0.5));
        await tab.PressAsync("[aria-label='Next page']", "Enter");
        Assert.Equal(["21", "22", "23", "24", "25"], await tab.TextsAsync("td"));
        Assert.Equal(96, await tab.PictureWidthAsync());
    }

    [Fact]
    public async Task A_study_shows_each_experiment_with_its_figures_and_claims()
    {
        workspace.Run("study", "--size", "tiny", "--columns", "2", "--time-limit", "60", "--report", "report.html").Expect();
        await using ReportTab tab = await ReportTab.OpenAsync(browser, ReportPath);
        Assert.Equal("Overview Zones Agreement Candidates Time Random Slope Segments Strategies Squares Subset".Split(' '),
            await tab.TextsAsync("h2"));
        Assert.Equal(
            workspace.Read("study/claims.tsv").Split('\n')[1..^1].Select(row => row.Split('\t')[4]),
            await tab.TextsAsync("[aria-label^=Against] td:last-child"));
        Assert.Equal(1073, await tab.PictureWidthAsync());
        Assert.Equal(10 + 1, (await tab.TextsAsync(".charts canvas")).Length);

        // At the last of its 100 rows, a count is its own percentage.
        string kept = workspace.Read("study/candidates.tsv").Split('\n')
            .Single(row => row.StartsWith("geomfpop-r:all/all\t2\t100\t", StringComparison.Ordinal)).Split('\t')[4];
        Assert.Equal(["Row, t: 100", $"p = 2: {kept}"], await tab.PointAsync("#section-4", 0.99, 0.5));
        Assert.Equal(["Rows, n", "auto", "PELT", "R-type", "S-type"],
            (await tab.PointAsync("#section-5", 0.99, 0.5)).Select(line => line.Split(':')[0]));
    }
}
