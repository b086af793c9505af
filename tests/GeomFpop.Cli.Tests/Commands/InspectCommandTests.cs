using GeomFpop.Cli.Tests.Harness;

namespace GeomFpop.Cli.Tests.Commands;

public sealed class InspectCommandTests : IDisposable
{
    private readonly Workspace here = new();

    public InspectCommandTests()
    {
        here.Write("in/a.csv", "chr;kb;y;gene\n1;5;0,5;A\n1;9;NA;B\nX;2;-1;C\n");
        here.Write("in/b.bg", "chr1\t0\t10\t4\nchr1\t10\t20\t5\n");
    }

    [Fact]
    public void The_report_shows_the_format_the_roles_and_the_series() => Assert.Equal(
        """
        in/a.csv
          read as: semicolon-separated with decimal commas; chromosome: chr; position: kb; values: y; not used: gene
          1 sample, 2 series, 3 rows, 1 missing cell

        sample  chromosome  rows  columns  missing  first  last  min  max
        a       1              2        1        1      5     9  0.5  0.5
        a       X              1        1        0      2     2   -1   -1

        """,
        here.Run("inspect", "in/a.csv", "--position", "kb").Expect().Output);

    [Fact]
    public void A_folder_may_mix_formats_and_a_bad_file_fails_alone()
    {
        here.Write("in/c.tsv", "y\n1\n2o\n3\n");
        ProgramRun run = here.Run("inspect", "in", "--format", "jsonl").Expect(3);
        Assert.Equal(["1", "X", "chr1"], run.JsonLines.Select(row => row.GetProperty("chromosome").GetString()));
        Assert.Contains("c.tsv, line 3, column 'y': '2o'", run.Error);
        here.Run("inspect", "in/c.tsv").Expect(2);
    }

    [Fact]
    public void The_options_that_settle_an_ambiguity_reach_the_reader()
    {
        here.Write("d.txt", "1\t2\nday\ty\n03/04/2024\t1,234\n");
        ProgramRun run = here.Run("inspect", "d.txt", "--skip", "1", "--header", "yes", "--delimiter", "tab", "--decimal", ",",
            "--date-order", "dmy", "--encoding", "cp1250", "--input-format", "tsv", "--format", "csv");
        Assert.Equal("d.txt,d,,1,1,0,2024-04-03,2024-04-03,1.234,1.234", run.Expect().Lines[1]);
    }

    [Theory]
    [InlineData("--input-format bedgrap", "Did you mean 'bedgraph'")]
    [InlineData("--encoding klingon", "--encoding 'klingon'")]
    [InlineData("--values ,", "the value is empty")]
    [InlineData("--join --separately", "Give one of them")]
    public void A_wrong_option_is_refused_before_anything_is_read(string options, string message) =>
        Assert.Contains(message, here.Run(["inspect", "absent", .. options.Split(' ')]).Expect(2).Error);

    public void Dispose() => here.Dispose();
}
