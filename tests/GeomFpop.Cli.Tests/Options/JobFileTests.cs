using System.CommandLine;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;

namespace GeomFpop.Cli.Tests.Options;

public sealed class JobFileTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void A_job_file_means_what_the_options_of_the_same_names_do()
    {
        JobRequest fromFile = FromFile(
            "inputs: [a, b]\npenalty:\n  - 5\n  - 1..9:3\nmethod: [op, pelt]\nseparately: yes\nmin-length: 2\nsummary: true\n");
        JobRequest typed = Bind("a", "b", "--penalty", "5,1..9:3", "--method", "op,pelt", "--separately", "--min-length", "2",
            "--summary");

        Assert.Equal(typed.Analysis.Spec, fromFile.Analysis.Spec);
        Assert.Equal(typed.Output, fromFile.Output);
        Assert.Equal(typed.Inputs, fromFile.Inputs);
    }

    [Fact]
    public void Options_override_the_file()
    {
        JobRequest request = FromFile("inputs: a\npenalty: 5\nsigma: 2\nformat: csv\n", "--changes", "3", "-o", "x.seg");

        Assert.Equal(new AnalysisSpec { Changes = "3", Sigma = "2" }, request.Analysis.Spec);
        Assert.Equal(new OutputSpec("x.seg", OutputFormat.Seg, View.Segments), request.Output);
    }

    [Fact]
    public void Paths_start_from_the_files_own_folder()
    {
        here.Write("work/data.csv", "y\n0\n0\n9\n9\n");
        here.Write("work/job.yaml", "inputs: '*.csv'\nsigma: 1\noutput: out.jsonl\n");

        here.Run("segment", "work/job.yaml").Expect();

        Assert.Contains("\"changepoints\":[2]", here.Read("work/out.jsonl"));
    }

    [Theory]
    [InlineData("inputs: a\n\npenality: 3\n", "line 3: there is no key 'penality'. Did you mean 'penalty'?")]
    [InlineData("inputs: a\nmethod:\n  - op\n  - plet\n",
        "line 4: --method 'plet': there is no such method. Did you mean 'pelt'?")]
    [InlineData("inputs: a\nnoise: longrun\n", "line 2: --noise 'longrun': there is no such choice. Did you mean 'long-run'?")]
    [InlineData("inputs: a\npenalty: 1..9:99999\n", "line 2: --penalty and --method make more than 10,000")]
    [InlineData("inputs: a\nmodel: poisson\nsigma: 2\n", "line 3: --sigma belongs to the models gaussian")]
    [InlineData("inputs: a\nformat: seg\ncohort: yes\n", "line 3: --list-changes, --summary, --cohort,")]
    [InlineData("inputs: a\nsample: --\n", "line 2: Required argument missing")]
    [InlineData("inputs: a\nsummary: perhaps\n", "line 2: 'summary' is true or false")]
    [InlineData("inputs: a\nsigma: 1\nsigma: 2\n", "line 3: 'sigma' is already set on line 2")]
    [InlineData("inputs: a\nsigma:\n", "line 2: 'sigma' has no value")]
    [InlineData("inputs: a\npenalty: {from: 1}\n", "line 2: the value of 'penalty' must be plain text")]
    [InlineData("inputs: a\nstore: x\n", "line 2: a job file says what to compute")]
    [InlineData("inputs: [a\n", "YAML")]
    [InlineData("sigma: 1\n", "names no inputs")]
    [InlineData("", "holds 'key: value' lines")]
    public void A_mistake_is_named_with_its_line(string yaml, string message) =>
        Assert.Contains(message, Assert.Throws<UsageException>(() => FromFile(yaml)).Message);

    private static JobRequest Bind(params string[] arguments)
    {
        var options = new JobOptions();
        var command = new Command("test");
        options.AddTo(command);
        return options.Bind(command.Parse(arguments));
    }

    private JobRequest FromFile(string yaml, params string[] overrides)
    {
        here.Write("job.yaml", yaml);
        return Bind([here.PathOf("job.yaml"), .. overrides]);
    }
}
