using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests.Commands;

public sealed class CallTests : IDisposable
{
    private readonly Workspace here = new();

    /// <summary>
    /// Chromosome 1 has an amplification and a gap of missing bins, 2 a loss, and 3 a loss of heterozygosity. X is a male's.
    /// Every log ratio is 0.5 too high.
    /// </summary>
    public CallTests()
    {
        var random = new Random(1);
        string[] chromosomes = ["1", "2", "3", "X"];
        IEnumerable<string> rows =
            from chromosome in chromosomes
            from i in Enumerable.Range(0, 200)
            let level = chromosome switch { "1" when i is >= 50 and < 55 => 3, "2" when i >= 100 => -0.6, "X" => -1, _ => 0 }
            let major = chromosome == "X" ? 1 : chromosome == "3" && i >= 100 ? 0.8 : 0.5
            let noise = 0.1 * (random.NextDouble() - 0.5)
            let cells =
                chromosome == "1" && i is >= 120 and < 140 ? "NA\tNA" : $"{0.5 + level + noise}\t{major - Math.Abs(noise / 2)}"
            select $"{chromosome}\t{(i * 1_000_000) + 1}\t{(i + 1) * 1_000_000}\t{cells}\n";
        here.Write("t.tsv", "chr\tstart\tend\tlog2\tbaf\n" + string.Concat(rows));
        here.Write("genes.bed", "chr1\t49500000\t50500000\tA\nchr1\t130000000\t130000100\tGap\nchr3\t150000000\t150000100\tB\n");
    }

    public void Dispose() => here.Dispose();

    [Fact]
    public void Every_segment_is_called_and_a_gap_is_left_out()
    {
        ProgramRun run = here.Run("segment", "t.tsv", "--call", "--max-gap", "10Mb", "--format", "jsonl").Expect();

        IEnumerable<string> segments =
            from series in run.JsonLines
            from one in series.GetProperty("segments").EnumerateArray()
            select $"{one.GetProperty("start").GetInt32() / 1_000_000}-{one.GetProperty("end").GetInt32() / 1_000_000} "
                + one.GetProperty("call").GetString() + (one.GetProperty("focal").GetBoolean() ? "!" : "");
        Assert.Equal(
            "0-50 neutral, 50-55 amplification!, 55-120 neutral, 140-200 neutral, 0-100 neutral, 100-200 loss, "
            + "0-100 neutral, 100-200 loh, 0-200 neutral", string.Join(", ", segments));
        Assert.Equal(0.5, run.JsonLines[0].GetProperty("shift").GetDouble(), 0.01);
    }

    [Fact]
    public void A_stored_job_gives_every_output_under_other_thresholds_too()
    {
        string table = here.Run("submit", "t.tsv", "--call", "--max-gap", "10Mb").Expect().Output;
        Assert.Equal(here.Run("segment", "t.tsv", "--call", "--max-gap", "10Mb").Expect().Output, table);
        Assert.Contains("\tmean\tgain\tcall\tfocal\tbaf\tshift\n", table);

        Assert.Equal(
            ["region\tchromosome\tstart\tend\tt", "amplification", "", "loh"],
            Results("--regions", "genes.bed", "--matrix", "call").Select((line, i) => i == 0 ? line : line.Split('\t')[^1]));
        Assert.EndsWith("\tgain\ttrue\t2", Results("--regions", "genes.bed", "--threshold", "-2,-0.2,0.2,4")[1]);
        Assert.DoesNotContain(Results("--loh-threshold", "0.4"), line => line.Contains("loh"));
        Assert.EndsWith("\t50000000\t55000000\t178,24,43\tamplification\tfocal", Results("--format", "bed")[1]);
        Assert.Equal(10, Results("--format", "seg").Length);

        string[] counts = Results("--gains-losses");
        Assert.Contains("3\t100000001\t200000000\t1\t0\t0\t0\t0\t0\t0\t1", counts);
        Assert.Contains("X\t1\t200000000\t1\t0\t0\t0\t0\t0\t0\t0", counts);
        Assert.Contains(counts, line => line.StartsWith("1\t140000001\t"));

        here.Run("report", "latest", "--plot", "t.svg", "--plot-cohort", "all.svg").Expect();
        Assert.Contains("B-allele frequency", File.ReadAllText(here.PathOf("t.svg")));
        Assert.Contains("1 profile", File.ReadAllText(here.PathOf("all.svg")));
    }

    [Theory]
    [InlineData("--penalty 1bic..4bic")]
    [InlineData("--changes 1 --confidence 0.9 --list-changes")]
    [InlineData("--min-change 0.1 --min-length 5 --sigma 0.1 --method pelt")]
    public void Calling_goes_with_the_other_options(string options) =>
        Assert.Contains("50000001", here.Run(["segment", "t.tsv", "--call", .. options.Split(' ')]).Expect().Output);

    [Fact]
    public void A_gap_in_time_is_a_change_that_no_least_size_removes()
    {
        here.Write("log.csv", "date,y\n2024-01-01,1\n2024-01-02,1\n2024-01-09,1\n2024-01-10,1\n");
        string[] run = ["segment", "log.csv", "--min-change", "5", "--format", "jsonl", "--max-gap"];
        JsonElement result = here.Run([.. run, "3d"]).Expect().JsonLines[0];
        Assert.Equal("[2]", result.GetProperty("changepoints").GetRawText());
        Assert.Contains("needs a duration", here.Run([.. run, "10Mb"]).Expect(2).Error);
    }

    [Theory]
    [InlineData("--baf baf", "Add --call")]
    [InlineData("--call --model poisson", "--call is for log ratios")]
    [InlineData("--max-gap wide", "such as 10Mb")]
    [InlineData("--matrix call", "lays out --regions")]
    [InlineData("--regions none.bed", "no such file")]
    [InlineData("--regions genes.bed --summary", "two different tables")]
    public void Bad_usage_names_the_cure(string options, string message) =>
        Assert.Contains(message, here.Run(["segment", "t.tsv", .. options.Split(' ')]).Expect(2).Error);

    private string[] Results(params string[] options) => here.Run(["results", "latest", .. options]).Expect().Lines;
}
