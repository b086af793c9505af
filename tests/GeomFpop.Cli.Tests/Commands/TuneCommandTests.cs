using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests.Commands;

public sealed class TuneCommandTests : IDisposable
{
    /// <summary>With sd 1, the change after row 2 is worth 1, and the one after row 4 is worth 529/3.</summary>
    private const string TwoSteps = "y\n0\n0\n1\n1\n12\n12\n";

    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void The_middle_of_the_best_interval_is_printed_and_unmatched_labels_are_named()
    {
        here.Write("a.csv", TwoSteps);
        here.Write("labels.csv", "sample;min;max;annotation\na;1;4;normal\na;4;6;1breakpoint\nb;1;4;normal\n");

        ProgramRun run = here.Run(
            "tune", "a.csv", "--labels", "labels.csv", "--sigma", "1", "--penalty", "0.1..1000", "--format", "json",
            "--curve", "curve.csv").Expect();

        JsonElement answer = Assert.Single(run.JsonLines);
        Assert.Equal("13.3", answer.GetProperty("penalty").GetString());
        Assert.Equal([2, 1, 0],
            new[] { "labels", "unused_labels", "errors" }.Select(name => answer.GetProperty(name).GetInt32()));
        Assert.Contains("line 4 (sample 'b')", run.Error);
        Assert.Equal(
            ["errors,false_positives,false_negatives", "1,1,0", "0,0,0", "1,0,1"],
            File.ReadLines(here.PathOf("curve.csv")).Select(line => line.Split(',', 3)[2]));
    }

    [Fact]
    public void A_model_is_tuned_with_the_columns_that_it_needs()
    {
        // The successes never change, but their proportion does after row 4.
        here.Write("a.csv", "k,m\n" + string.Concat(Enumerable.Range(0, 8).Select(row => row < 4 ? "50,60\n" : "50,900\n")));
        here.Write("labels.csv", "from,to,changes\n1,4,0\n4,6,1\n");

        ProgramRun run = here.Run(
            "tune", "a.csv", "--labels", "labels.csv", "--model", "binomial", "--trials", "m", "--format", "json").Expect();

        Assert.Equal(0, Assert.Single(run.JsonLines).GetProperty("errors").GetInt32());
    }

    [Theory]
    [InlineData("from,to,changes\n1,4,some\n", "", "labels.csv, line 2, column 'changes': 'some' is no label")]
    [InlineData("from,to,changes\n", "", "labels.csv: it has no rows")]
    [InlineData("from,changes\n1,0\n", "", "there is no column 'to'")]
    [InlineData("from,to,changes\n1,4,0\n", "--penalty 2bic", "tune searches one range")]
    [InlineData("from,to,changes\n1,4,0\n", "--curve labels.csv", "is also an input")]
    [InlineData("sample,from,to,changes\nb,1,4,0\n", "", "line 2 (sample 'b')")]
    public void What_cannot_be_tuned_is_refused_with_its_place(string labels, string options, string message)
    {
        here.Write("a.csv", TwoSteps);
        here.Write("labels.csv", labels);

        ProgramRun run = here.Run(
            ["tune", "a.csv", "--labels", "labels.csv", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Expect(2);

        Assert.Contains(message, run.Error);
        Assert.Empty(run.Output);
    }
}
