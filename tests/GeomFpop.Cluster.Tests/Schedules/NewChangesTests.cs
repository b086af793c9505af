using System.Globalization;
using System.Text;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Changes;

namespace GeomFpop.Cluster.Tests.Schedules;

public sealed class NewChangesTests
{
    [Theory]
    [InlineData("", new[] { 100, 200 }, new[] { 100, 200 }, new int[0])]
    [InlineData("", new[] { 100 }, new[] { 100, 300 }, new[] { 300 })]
    [InlineData("", new[] { 100 }, new[] { 102 }, new int[0])]
    [InlineData("", new[] { 100 }, new[] { 150 }, new[] { 150 })]
    [InlineData("0.95", new[] { 100 }, new[] { 102 }, new int[0])]
    [InlineData("0.95", new[] { 100 }, new[] { 150 }, new[] { 150 })]
    [InlineData("0.95", new int[0], new[] { 100 }, new[] { 100 })]
    public void A_change_is_new_unless_it_only_moved_within_its_interval(
        string confidence, int[] before, int[] after, int[] fresh)
    {
        string json = confidence == "" ? """{"sigma":"1"}""" : $$"""{"sigma":"1","confidence":"{{confidence}}"}""";
        var analysis = new Analysis(AnalysisSpec.FromJson(json));
        var known = new KnownChanges();
        using var listed = new MemoryStream();
        using var list = ResultSink.Open(analysis, new(null, OutputFormat.Tsv, View.Changes) { Known = known }, listed);

        Segment(analysis, before, known.OpenRun(analysis));
        Segment(analysis, after, list);

        string[][] rows = [.. Encoding.UTF8.GetString(listed.ToArray())
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t'))];
        int column = Array.IndexOf(rows[0], "changepoint");
        Assert.Equal(fresh, rows.Skip(1).Select(row => int.Parse(row[column], CultureInfo.InvariantCulture)));
    }

    /// <summary>The series steps up by one sd at each change, and has no noise.</summary>
    private static void Segment(Analysis analysis, int[] changes, ResultSink sink)
    {
        string text = "y\n" + string.Concat(Enumerable.Range(0, 400).Select(row => $"{changes.Count(at => at <= row)}\n"));
        var aggregator = new Aggregator(analysis, ["a.tsv"], sink, _ => { });
        new LocalRun(analysis, [TestData.Named("a.tsv", text)], new(1, 1 << 30), default).Run(aggregator);
        Assert.Equal(ExitCode.Done, aggregator.Complete());
    }
}
