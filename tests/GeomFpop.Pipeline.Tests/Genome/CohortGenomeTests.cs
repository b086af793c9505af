using System.Text.Json;
using GeomFpop.Formats;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Genome;
using GeomFpop.Pipeline.Tests.Support;

namespace GeomFpop.Pipeline.Tests.Genome;

public sealed class CohortGenomeTests
{
    private static readonly AnalysisSpec Exact = new() { Sigma = "0.01" };

    [Fact]
    public void Every_probe_is_counted_as_its_samples_levels_say()
    {
        var random = new Random(3);
        double[][] levels = [.. Enumerable.Range(0, 9).Select(_ => Enumerable.Range(0, 60).Chunk(random.Next(4, 20))
            .SelectMany(run => Enumerable.Repeat((random.Next(5) - 2) * 0.15, run.Length)).ToArray())];

        // Sample s lacks its first s probes.
        string table = "sample,chr,pos,x\n" + string.Concat(levels.SelectMany(
            (own, s) => own.Select((level, probe) => $"s{s},7,{10 * (probe + 1)},{level}\n").Skip(s)));
        JsonElement[] regions = Table(View.GainsAndLosses, Exact, table).Results;
        for (int probe = 0; probe < 60; probe++)
        {
            double[] here = [.. levels.Take(probe + 1).Select(own => own[probe])];
            JsonElement region =
                Assert.Single(regions, row => Whole(row, "start") <= 10 * (probe + 1) && 10 * (probe + 1) <= Whole(row, "end"));
            Assert.Equal((here.Length, here.Count(level => level > 0.2), here.Count(level => level < -0.2)),
                (Whole(region, "samples"), Whole(region, "gains"), Whole(region, "losses")));
        }

        Assert.Equal(regions[1..].Select(row => Whole(row, "start")), regions[..^1].Select(row => Whole(row, "end") + 1));
    }

    [Fact]
    public void Spellings_and_coordinates_of_one_chromosome_are_matched_and_sorted_naturally()
    {
        InMemoryRun run = InMemoryRun.Of(Exact,
        [
            InMemoryRun.Input("a.csv", "chr,start,end,x\nX,1,100,0\n10,1,100,0\n2,1,100,1\n2,101,200,0\n"),
            InMemoryRun.Input("b.bedGraph", "chr2\t0\t100\t1\nchr2\t100\t200\t-1\n"),
        ], View.GainsAndLosses);
        Assert.Equal(["2 1 100 2 2 0 1 0", "2 101 200 2 0 1 0 0.5", "10 1 100 1 0 0 0 0", "X 1 100 1 0 0 0 0"], Rows(run));
    }

    [Fact]
    public void Counts_are_compared_with_their_median_and_other_uncentred_values_are_warned_of()
    {
        string table = "chr,pos,x\n" + string.Concat(Enumerable.Range(1, 30).Select(row => $"1,{row},{(row > 20 ? 50 : 100)}\n"));
        InMemoryRun counts = Table(View.GainsAndLosses, new() { Model = "poisson" }, table);
        Assert.Equal(["1 1 20 1 0 0 0 0", "1 21 30 1 0 1 0 1"], Rows(counts));
        Assert.Empty(counts.Warnings);
        Assert.Contains("--threshold LOSS,GAIN", Assert.Single(Table(View.GainsAndLosses, Exact, table).Warnings));
    }

    [Fact]
    public void Columns_segmented_together_share_a_breakpoint_only_if_they_step_there()
    {
        string table = "chr,pos,a,b,c\n"
            + string.Concat(Enumerable.Range(1, 20).Select(row => $"1,{row},{(row > 8 ? "1,-1,0.05" : "0,0,0")}\n"));
        Assert.Equal(["1 8 9 2 0.6666666666666666 1 1"], Rows(Table(View.Breakpoints, Exact, table)));
        Assert.Equal(["1 8 9 3 1 2 1"],
            Rows(Table(View.Breakpoints, Exact with { Read = new ReadOptions { Separately = true } }, table)));
    }

    [Fact]
    public void Recurrent_breakpoints_are_those_of_the_plain_greedy_rule()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 200; trial++)
        {
            double window = random.Next(4);
            List<Change> all =
                [.. Enumerable.Range(0, random.Next(40)).Select(_ => (At: random.Next(30), Profile: random.Next(6)))
                .Distinct().Select(one => new Change(one.At, one.At + 1, one.Profile, random.NextSingle() - 0.5f))];
            List<Change> left = [.. all];
            List<(double, double, int)> expected = [];
            while (left.OrderByDescending(centre => Profiles(Near(centre)))
                .ThenByDescending(centre => all.Count(one => one.From == centre.From))
                .ThenBy(centre => centre.From).Select(Near).FirstOrDefault() is { } best && Profiles(best) > 1)
            {
                expected.Add((best.Min(one => one.From), best.Max(one => one.To), Profiles(best)));
                left.RemoveAll(best.Contains);
            }

            Assert.Equal(expected.Order(), Recurrence.Find(all, window).Select(found => (found.From, found.To, found.Samples)));

            Change[] Near(Change centre) => [.. left.Where(one => Math.Abs(one.Middle - centre.Middle) <= window)];
        }

        static int Profiles(Change[] changes) => changes.DistinctBy(one => one.Profile).Count();
    }

    [Theory]
    [InlineData("0", null)]
    [InlineData("2.5,1.5", null)]
    [InlineData("1,2,3", null)]
    [InlineData(null, "-1")]
    public void Thresholds_and_windows_that_make_no_sense_are_refused(string? threshold, string? window) => Assert.StartsWith(
        threshold is null ? "--window" : "--threshold",
        Assert.Throws<UsageException>(() => CallRules.Parse(threshold, window)).Message);

    [Fact]
    public void A_sweep_is_refused() => Assert.Contains("one setting",
        Assert.Throws<UsageException>(() => Table(View.Breakpoints, new() { Penalty = "1,2" }, "x\n1\n")).Message);

    private static InMemoryRun Table(View view, AnalysisSpec spec, string text) =>
        InMemoryRun.Of(spec, [InMemoryRun.Input("data.csv", text)], view);

    private static int Whole(JsonElement row, string column) => row.GetProperty(column).GetInt32();

    private static IEnumerable<string> Rows(InMemoryRun run) =>
        run.Results.Select(row => string.Join(' ', row.EnumerateObject().Select(cell => cell.Value)));
}
