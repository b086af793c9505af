using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Reports.Pages;
using static GeomFpop.Reports.Tests.Harness.TestReports;

namespace GeomFpop.Reports.Tests.Commands;

public sealed class ReportCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public ReportCommandTests() => workspace.Write("data.csv", CohortCsv());

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Segment_submit_and_report_draw_the_same_and_name_what_failed()
    {
        workspace.Write("bad.csv", "x\n1\n2\noops\n4\n");
        workspace.Write("jobs/job.yaml", "inputs: [../data.csv, ../bad.csv]\nsigma: 0.1\nreport: submit.html\n");
        string printed =
            Geomfpop("segment data.csv bad.csv --sigma 0.1 --report segment.html --plot segment.svg").Expect(3).Output;
        Assert.Equal(printed, Geomfpop("submit jobs/job.yaml").Expect(3).Output);
        File.Delete(workspace.PathOf("data.csv"));
        Assert.Empty(Geomfpop("report latest --output report.html --plot report.svg").Expect(3).Output);
        Assert.Equal(workspace.Read("segment.svg"), workspace.Read("report.svg"));
        foreach (string path in ((string[])["segment.html", "jobs/submit.html", "report.html"]).Select(workspace.PathOf))
        {
            Assert.Equal(DataText(workspace.PathOf("segment.html"), "packs"), DataText(path, "packs"));
            Assert.Contains("partial", Blocks(path, "Tiles")[0].GetRawText());
            Assert.Matches("bad.csv, line 4.*oops", Blocks(path, "Listing")[0].GetProperty("lines")[0].GetString());
        }

        Assert.Equal(["chromosome\tstart\tend\tsamples\tshare\tup\tdown", "1\t40\t41\t2\t0.6666666666666666\t2\t0"],
            Geomfpop("results latest --breakpoints").Expect(3).Lines);

        // The segments are stored apart from the data, so they outlive it.
        Directory.Delete(workspace.PathOf(".geomfpop/inputs"), recursive: true);
        Assert.Contains("The data of 3 samples could not be read", Geomfpop("report latest -o report.html").Expect(3).Error);
        Assert.Single(Blocks(workspace.PathOf("report.html"), "Genome"));
    }

    [Fact]
    public void A_tuning_job_is_drawn_again_from_its_labels()
    {
        workspace.Write("labels.csv", "sample,chromosome,from,to,changes\nplain,1,30,50,1\nplain,2,1,100,0\n");
        Geomfpop("tune data.csv --labels labels.csv --report tune.html").Expect();
        Geomfpop("report latest --labels labels.csv --output again.html").Expect();
        string first = workspace.PathOf("tune.html");
        string again = workspace.PathOf("again.html");
        Assert.Contains("False negatives", Assert.Single(Blocks(first, "Charts")).GetRawText());
        Assert.Equal(Blocks(first, "Charts")[0].GetRawText(), Blocks(again, "Charts")[0].GetRawText());
        Assert.Equal(DataText(first, "packs"), DataText(again, "packs"));
    }

    [Fact]
    public void A_run_in_which_nothing_could_be_read_still_has_a_report_that_says_why()
    {
        DrawPictures("x\n1\n2\noops\n4\n", new(), ReportSpec(workspace.PathOf("report.html")));
        Assert.Contains("failed", Blocks(workspace.PathOf("report.html"), "Tiles")[0].GetRawText());
        Assert.Contains("oops", Blocks(workspace.PathOf("report.html"), "Listing")[0].GetRawText());
    }

    [Theory]
    [InlineData("segment data.csv --report data.csv", "Name a .html file")]
    [InlineData("segment data.csv --plot figure.pdf", "name a .svg or a .png file")]
    [InlineData("segment data.csv --samples plain", "needs --report or --plot")]
    [InlineData("segment data.csv --report fine.html --plot absent/figure.svg", "its folder does not exist")]
    [InlineData("segment data.csv --output same.svg --format tsv --plot same.svg", "is named for two outputs")]
    [InlineData("report latest", "--output FILE.html")]
    public void Bad_options_are_refused_before_any_work(string command, string message)
    {
        ProgramRun run = Geomfpop(command).Expect(2);
        Assert.Contains(message, run.Error);
        Assert.Empty(run.Output);
        Assert.Single(Directory.GetFileSystemEntries(workspace.Folder));
    }

    private ProgramRun Geomfpop(string command) => workspace.Run(command.Split(' '));
}
