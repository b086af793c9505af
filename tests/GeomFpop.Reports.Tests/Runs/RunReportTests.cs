using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Pipeline;
using GeomFpop.Reports.Pages;
using GeomFpop.Reports.Runs;
using GeomFpop.Study.Simulation;
using static GeomFpop.Reports.Tests.Harness.TestReports;

namespace GeomFpop.Reports.Tests.Runs;

public sealed class RunReportTests : IDisposable
{
    private readonly Workspace workspace = new();

    private string ReportPath => workspace.PathOf("report.html");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Thinning_keeps_real_points_in_order_and_every_spike_however_often_it_is_done()
    {
        var random = new Random(7);
        double[] values = [.. Enumerable.Range(0, 100_000).Select(ValueOf)];
        var points = new ColumnPoints(null, values);
        foreach (double share in (double[])[0.3, 0.5, 0.5, 0.1])
        {
            ColumnPoints thinned = points.Thin(share);
            Assert.InRange(thinned.Y.Length, 0.5 * share * points.Y.Length, share * points.Y.Length);
            Assert.Equal(thinned.X!.Distinct().Order(), thinned.X);
            Assert.Equal(thinned.X!.Select(position => values[(int)position - 1]), thinned.Y);
            Assert.Equal(20, thinned.Y.Count(value => Math.Abs(value) == 9));
            points = thinned;
        }

        double ValueOf(int row)
        {
            if (row % 5000 == 1234)
                return row % 10_000 < 5000 ? 9 : -9;
            return row % 7 == 0 ? double.NaN : random.NextDouble();
        }
    }

    [Fact]
    public void Profiles_of_4000_probes_take_so_little_that_2000_fit_whole()
    {
        long few = Size(10);
        long more = Size(40);
        Assert.InRange(few + ((more - few) / 30 * 1990), 1, RunReport.MostBytes);
        Assert.All(Drawn(), sample => Assert.Equal(4000, sample.GetProperty("kept").GetInt32()));

        long Size(int samples)
        {
            DrawPictures(Profiles(samples, probes: 4000), new(), ReportSpec(ReportPath));
            return new FileInfo(ReportPath).Length;
        }
    }

    [Theory]
    [InlineData(260_000, true)]
    [InlineData(80_000, false)]
    public void A_report_keeps_to_its_size_by_thinning_first_and_says_what_it_left_out(int room, bool allFit)
    {
        using var emptyPage = new MemoryStream();
        PageWriter.Write(new Page("", "", []), emptyPage);
        long bytes = emptyPage.Length + room;
        List<string> messages = DrawPictures(
            Profiles(12, probes: 20_000), new() { Penalty = "10bic" }, ReportSpec(ReportPath) with { MostBytes = bytes });
        Assert.InRange(new FileInfo(ReportPath).Length, bytes / 2, bytes);
        Assert.Equal(allFit, Drawn().Length == 12);
        Assert.Equal(12, Blocks(ReportPath, "Genome")[0].GetProperty("profiles").GetArrayLength());
        foreach (string told in (string[])[string.Join('\n', messages), Blocks(ReportPath, "Paragraph")[0].GetRawText()])
        {
            Assert.Contains($"{Drawn().Length} samples are thinned", told);
            Assert.Equal(!allFit, told.Contains($"The data of {Drawn().Length} of the 12 samples", StringComparison.Ordinal));
        }
    }

    [Fact]
    public void Samples_are_chosen_by_name_or_glob_and_a_misspelling_is_named()
    {
        List<string> messages =
            DrawPictures(Profiles(12, probes: 220), new(), ReportSpec(ReportPath, "tumour03, tumour1?,tumor05"));
        Assert.Equal([2, 9, 10, 11], Drawn().Select(sample => sample.GetProperty("sample").GetInt32()));
        Assert.Contains("warning: --samples: no sample is named tumor05. Did you mean 'tumour05'?", messages);
    }

    [Theory]
    [InlineData("error: ", "What failed (600)")]
    [InlineData("warning: ", "Notes and warnings (600)")]
    public void A_long_list_of_messages_is_cut_and_says_how_many_there_were(string kind, string title)
    {
        var analysis = new Analysis(new());
        var overview = new Overview(analysis, new Choices(analysis));
        for (int line = 0; line < 600; line++)
            overview.AddMessage($"{kind}{line}");
        Listing listing = overview.Build(new([], default, default, ""), []).Blocks.OfType<Listing>().First();
        Assert.Equal((title, 501, "… and 100 more"), (listing.Title, listing.Lines.Count, listing.Lines[^1]));
    }

    private static string Profiles(int samples, int probes)
    {
        var cohort = new Cohort { Samples = samples, Probes = probes, Waves = 0.5, Outliers = 0.01 };
        return "sample,chromosome,position,ratio\n" + string.Concat(
            from sample in Enumerable.Range(0, samples)
            from chromosome in cohort.Profile(sample)
            from probe in chromosome.Positions.Zip(chromosome.LogRatios)
            select $"{cohort.NameOf(sample)},{chromosome.Name},{probe.First},{probe.Second:F5}\n");
    }

    private JsonElement[] Drawn() => [.. Blocks(ReportPath, "Explorer")[0].GetProperty("drawn").EnumerateArray()];
}
