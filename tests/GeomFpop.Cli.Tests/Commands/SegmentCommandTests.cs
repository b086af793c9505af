using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests.Commands;

public sealed class SegmentCommandTests : IDisposable
{
    private const string Step = "chrom,pos,y\n1,10,0\n1,20,0\n1,30,8\n1,40,8\n";

    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void Standard_input_is_segmented_to_tsv_with_the_roles_on_standard_error()
    {
        RunningProgram program = here.Start("segment", "-", "--sigma", "1");
        program.Input.Write(Step);
        ProgramRun run = program.Finish().Expect();

        Assert.Equal(
            [
                "sample\tchromosome\tstart\tend\tfirst_row\tlast_row\tcount\tmean\tgain",
                "stdin\t1\t10\t20\t1\t2\t2\t0\t",
                "stdin\t1\t30\t40\t3\t4\t2\t8\t64",
            ],
            run.Lines);
        Assert.Contains("chrom", Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void A_bad_file_fails_alone_and_the_rest_is_written_in_the_format_of_the_outputs_name()
    {
        here.Write("in/a.csv", Step);
        here.Write("in/b.csv", Step + "1,50,8x\n");
        here.Write("in/c.csv", Step);

        ProgramRun run = here.Run("segment", "in", "absent.csv", "--sigma", "1", "-o", "out.seg").Expect(3);

        Assert.Matches("b.csv, line 6, column 'y'.*8x", run.Error);
        Assert.Contains("absent.csv: there is no such file", run.Error);
        Assert.Equal(["ID", "a", "a", "c", "c", ""], here.Read("out.seg").Split('\n').Select(line => line.Split('\t')[0]));
    }

    [Fact]
    public void When_nothing_is_readable_an_earlier_output_stays_as_it_was()
    {
        here.Write("out.tsv", "earlier");
        here.Run("segment", "absent.csv", "-o", "out.tsv").Expect(2);
        Assert.Equal("earlier", here.Read("out.tsv"));
    }

    [Fact]
    public void A_summary_has_a_row_for_each_series_and_setting()
    {
        here.Write("a.csv", Step);
        Assert.Equal(
            ["sample,chromosome,n,setting,method,penalty,changes,cost", "a,1,4,1,auto,1,1,0", "a,1,4,100,auto,100,0,64"],
            here.Run("segment", "a.csv", "--sigma", "1", "--penalty", "1,100", "--summary", "--format", "csv").Expect().Lines);
    }

    [Theory]
    [InlineData("--penalti 3", "Did you mean --penalty?")]
    [InlineData("--colour red", "there is no option --colour.\n")]
    [InlineData("--detach", "'geomfpop segment' has no option --detach. That belongs to submit,")]
    [InlineData("--penalty 1,2 -o out.seg", "hold one setting")]
    [InlineData("-o a.csv", "is also an input")]
    [InlineData("-o nowhere/out.tsv", "folder does not exist")]
    [InlineData("-o out.xlsx", ".xlsx files are not written")]
    [InlineData("-o ", "-o is empty")]
    [InlineData("--memory lots", "--memory 'lots'")]
    [InlineData("--threads 0", "--threads '0'")]
    public void Bad_usage_is_refused_before_any_work(string options, string message)
    {
        here.Write("a.csv", Step);
        ProgramRun run = here.Run(["segment", "a.csv", .. options.Split(' ')]).Expect(2);

        Assert.Contains(message, run.Error);
        Assert.Equal([here.PathOf("a.csv")], Directory.GetFileSystemEntries(here.Folder));
        Assert.Equal(Step, here.Read("a.csv"));
    }

    [Fact]
    public void An_input_is_not_overwritten_through_a_link_to_its_folder()
    {
        here.Write("real/a.csv", Step);
        Directory.CreateSymbolicLink(here.PathOf("link"), "real/");
        Assert.Contains("is also an input", here.Run("segment", "real/a.csv", "-o", "link/a.csv").Expect(2).Error);
    }

    [Fact]
    public void A_signal_ends_a_run_that_waits_for_a_full_pipe()
    {
        RunningProgram program = here.Start("simulate", "--rows", "1e8");
        Assert.Equal("y1", program.Output.ReadLine());
        program.Signal("TERM");
        program.WaitForError("interrupted");
        program.Finish().Expect(130);
    }

    [Fact]
    public void A_search_of_hours_warns_first_and_a_signal_ends_it_leaving_no_file()
    {
        here.Run("simulate", "--rows", "4e6", "--segments", "1", "--model", "poisson", "-o", "long.tsv").Expect();
        RunningProgram program = here.Start("segment", "long.tsv", "--model", "poisson", "--method", "op", "-o", "out.tsv");

        program.WaitForError("--method auto");
        program.Signal("TERM");

        Assert.Contains("interrupted", program.Finish().Expect(130).Error);
        Assert.Equal([here.PathOf("long.tsv")], Directory.GetFileSystemEntries(here.Folder));
    }

    [Fact]
    public void A_reader_that_closes_the_pipe_ends_the_run_quietly()
    {
        here.Run("simulate", "--profiles", "20", "-o", "cohort.tsv").Expect();
        RunningProgram program = here.Start("segment", "cohort.tsv", "--penalty", "0.1", "--format", "jsonl");

        Assert.StartsWith("{\"sample\":\"tumour01\"", program.Output.ReadLine());
        program.CloseOutput();

        Assert.DoesNotContain("error", program.Finish().Expect().Error);
    }
}
