using System.Text.Json;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Tests.Commands.Simulation;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly Workspace here = new();

    public static TheoryData<string> OtherModels =>
    [
        .. Names.Models.Where(model => model.Value != ModelScope.DefaultModel).Select(model => model.Name),
        "regression,binomial",
    ];

    public void Dispose() => here.Dispose();

    [Fact]
    public void A_signal_comes_with_its_true_changes()
    {
        ProgramRun run = here.Run("simulate", "--rows", "90", "--columns", "2", "--segments", "3", "--truth", "truth.csv")
            .Expect();

        Assert.Equal(("y1\ty2", 91), (run.Lines[0], run.Lines.Length));
        Assert.Equal("changepoint\n30\n60\n", here.Read("truth.csv"));
    }

    [Theory]
    [MemberData(nameof(OtherModels))]
    public void The_options_that_the_note_gives_find_a_models_true_changes(string model)
    {
        const string Prefix = "note: segment this data with ";
        string columns = model is "covariance" or "regression,binomial" ? "2" : "1";
        string note = here.Run("simulate", "--model", model, "--columns", columns, "--rows", "3000", "--jump", "3", "-o", "a.csv")
            .Expect().Error.TrimEnd();
        Assert.StartsWith($"{Prefix}--model {model}", note);

        ProgramRun run = here.Run(["segment", "a.csv", "--format", "jsonl", .. note[Prefix.Length..].Split(' ')]).Expect();
        int[] found = JsonSerializer.Deserialize<JsonElement>(run.Output).GetProperty("changepoints").Deserialize<int[]>()!;
        Assert.Equal([600, 1200, 1800, 2400], found, (a, b) => Math.Abs(a - b) <= 15);
    }

    [Fact]
    public void A_cohort_gives_the_same_segments_as_a_folder_and_as_one_long_file()
    {
        here.Run("simulate", "--profiles", "3", "--rows", "500", "-o", "cohort").Expect();
        here.Run("simulate", "--profiles", "3", "--rows", "500", "-o", "cohort.csv.gz").Expect();

        Assert.Equal(3, Directory.GetFiles(here.PathOf("cohort")).Length);
        Assert.Equal(here.Run("segment", "cohort").Expect().Output, here.Run("segment", "cohort.csv.gz").Expect().Output);
    }

    [Theory]
    [InlineData("--waves 1", "--waves needs --profiles")]
    [InlineData("--profiles 2 --columns 2", "--columns shapes a signal")]
    [InlineData("-o a.tsv --truth ./a.tsv", "another table is written there")]
    [InlineData("--profiles 2 -o a.seg", "simulations are tables")]
    [InlineData("--rows 5 --segments 6", "from 1 to 5")]
    public void Options_that_do_not_fit_together_are_refused(string options, string message) =>
        Assert.Contains(message, here.Run(["simulate", .. options.Split(' ')]).Expect(2).Error);
}
