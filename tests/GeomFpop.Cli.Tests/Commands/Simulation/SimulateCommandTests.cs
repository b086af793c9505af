using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests.Commands.Simulation;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void A_signal_comes_with_its_true_changes()
    {
        ProgramRun run = here.Run("simulate", "--rows", "90", "--columns", "2", "--segments", "3", "--truth", "truth.csv")
            .Expect();

        Assert.Equal(("y1\ty2", 91), (run.Lines[0], run.Lines.Length));
        Assert.Equal("changepoint\n30\n60\n", here.Read("truth.csv"));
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
