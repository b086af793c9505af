using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests.Commands;

/// <summary>What the reader finds out about a file has to reach the model, the outputs and the pictures.</summary>
public sealed class RealFileTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void Kilobases_become_bases_in_seg_and_BED_alone()
    {
        here.Write("a.tsv", "chr\tkb\ty\n" + Lines(20, i => $"1\t{(10 * i) + 0.5}\t{i / 10 * 9}"));
        string[] run = ["segment", "a.tsv", "--sigma", "1", "--format"];
        Assert.Equal(["a\t1\t500\t90500\t10\t0", "a\t1\t100500\t190500\t10\t9"], here.Run([.. run, "seg"]).Expect().Lines[1..]);
        Assert.Equal("1\t499\t90500\ta\t0", here.Run([.. run, "bed"]).Expect().Lines[0]);
        Assert.Contains("\t100.5\t190.5\t", here.Run([.. run, "tsv"]).Expect().Output);
    }

    [Theory]
    [InlineData("segment")]
    [InlineData("detect")]
    public void Methylation_is_segmented_as_counts(string verb)
    {
        here.Write("m.bed",
            Lines(60, i => $"chr1\t{i}\t{i + 1}\t.\t0\t+\t{i}\t{i + 1}\t0,0,0\t{10 + (i % 2 * 30)}\t{(i < 25 ? 10 : 80)}"));
        JsonElement result = here.Run(verb, "m.bed", "--summary", "--format", "jsonl").Expect().JsonLines[0];
        Assert.Equal("binomial", result.GetProperty("model").GetString());
        Assert.Equal("[25]", result.GetProperty("changepoints").GetRawText());
        Assert.Contains("name it with --values", here.Run("segment", "m.bed", "--model", "meanvar").Expect(2).Error);
    }

    [Fact]
    public void A_clock_that_starts_again_keeps_its_times_in_tables_and_can_be_drawn()
    {
        here.Write("log.csv", "time,y\n" + Lines(60, i => $"{i % 40 * 10},{(i < 45 ? i % 2 : 9 + (i % 2))}"));
        ProgramRun run = here.Run("detect", "log.csv", "--format", "jsonl", "--plot", "p.svg", "--report", "r.html").Expect();
        Assert.Contains("goes back at line 42", run.Error);
        Assert.Equal(50, Assert.Single(run.JsonLines).GetProperty("start").GetDouble());
        Assert.Contains(">500<", File.ReadAllText(here.PathOf("p.svg")));

        here.Write("early.csv", "time,y\n" + Lines(60, i => $"{i % 40},{(i < 35 ? i % 2 : 9 + (i % 2))}"));
        Assert.Contains("go back", here.Run("segment", "early.csv", "--format", "seg").Expect(2).Error);
    }

    [Fact]
    public void Every_column_of_every_wide_file_counts_as_a_sample()
    {
        foreach (string name in (string[])["a.tsv", "b.tsv"])
            here.Write(name, "chr\tpos\tt1\tt2\tt3\n" + Lines(20, i => $"1\t{i + 1}\t0\t0\t1"));
        string[] run = ["segment", "a.tsv", "b.tsv", "--sigma", "1", "--gains-losses", "--format", "jsonl"];
        JsonElement region = Assert.Single(here.Run(run).Expect().JsonLines);
        Assert.Equal((6, 2), (region.GetProperty("samples").GetInt32(), region.GetProperty("gains").GetInt32()));
        Assert.Contains("only a sample's first column was counted", here.Run([.. run, "--values", "t1,t2"]).Expect().Error);
    }

    [Fact]
    public void A_full_disk_is_reported_under_the_name_that_was_given()
    {
        here.Write("a.csv", "1\n2\n");
        string error = here.Run("segment", "a.csv", "--output", "/dev/full").Expect(1).Error;
        Assert.Contains("error: /dev/full cannot be written: No space left on device. Make room", error);
    }

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));
}
