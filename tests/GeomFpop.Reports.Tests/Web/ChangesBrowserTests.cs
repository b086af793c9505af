using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Reports.Tests.Harness;
using static GeomFpop.Reports.Tests.Harness.TestReports;

namespace GeomFpop.Reports.Tests.Web;

/// <summary>Opens the reports of <c>detect</c> in Chromium.</summary>
public sealed class ChangesBrowserTests(SharedBrowser browser) : IClassFixture<SharedBrowser>, IDisposable
{
    private const string Plot = ".panel .plot";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Choosing_a_change_puts_it_in_the_middle_of_the_plot_with_its_own_offset()
    {
        await using ReportTab tab = await OpenAsync(Csv("time,y", 200, row =>
            $"{new DateTime(2024, 1, 1).AddHours(row - 1):s}+05:30,{(row > 48 ? 20 : 10) + Jitter(row)}"));
        string[] cells = await tab.TextsAsync(".changes tbody td");
        Assert.Equal(["2024-01-03 00:00:00+05:30", "level"], [cells[0], cells[3]]);

        await tab.PressAsync(".changes tbody button", "Enter");

        Assert.Equal("2024-01-03 00:00:00 UTC+05:30", (await tab.PointAsync(Plot, across: 0.5, down: 0.1))[0]);
    }

    [Fact]
    public async Task A_spike_does_not_flatten_the_plot_and_can_still_be_read()
    {
        await using ReportTab tab =
            await OpenAsync(Csv("y", 200, row => $"{(row == 50 ? 1e6 : (row > 100 ? 20 : 10) + Jitter(row))}"));

        double[] lines = await tab.FindColourAsync(Plot, "vermilion", 0.1, 0.9);

        Assert.InRange(lines[0] - lines[1], 0.7, 0.9);
        Assert.Equal("y: 1,000,000", (await tab.PointAsync(Plot, across: 0.248, down: 0.01))[1]);
    }

    [Fact]
    public async Task Chromosomes_with_different_models_are_drawn_together()
    {
        await using ReportTab tab = await OpenAsync(Csv("chromosome,position,y", 400, row =>
            $"{(row + 199) / 200},{row},{(row <= 200 ? (row > 100 ? 9 : 0) : Math.Abs(row - 300.5)) + Jitter(row)}"));

        string[] cells = await tab.TextsAsync(".changes tbody td");

        Assert.Equal(["level", "slope"], cells.Where(cell => cell is "level" or "slope"));
        Assert.Equal(4, (await tab.TextsAsync(".segments tbody tr")).Length);
    }

    private static double Jitter(int row) => Math.Round(new Random(row * row).NextDouble(), 2);

    private Task<ReportTab> OpenAsync(string csv)
    {
        workspace.Write("data.csv", csv);
        workspace.Run("detect", "data.csv", "--report", "report.html").Expect();
        return ReportTab.OpenAsync(browser, workspace.PathOf("report.html"));
    }
}
