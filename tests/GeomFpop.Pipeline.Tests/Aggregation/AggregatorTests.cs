using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Tests.Support;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Pipeline.Tests.Aggregation;

public class AggregatorTests
{
    [Theory]
    [InlineData(0.7, null, null, true)]
    [InlineData(0, null, null, false)]
    [InlineData(0.7, "3bic", null, false)]
    [InlineData(0.7, null, "long-run", false)]
    public void Waves_under_the_default_penalty_get_one_hint(double waves, string? penalty, string? noise, bool hinted)
    {
        var run = InMemoryRun.Of(new() { Penalty = penalty, Noise = noise },
            InMemoryRun.Inputs(new Cohort { Samples = 3, Waves = waves }));
        Assert.Equal(hinted ? 1 : 0,
            run.Messages.Count(message => message.Contains("--preset copy-number") && message.Contains("tune")));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 500)]
    [InlineData(5, 5000)]
    public void True_changes_in_white_noise_get_no_hint_however_many(double jump, int segments)
    {
        var run = InMemoryRun.Of(new(), [InMemoryRun.Input(new Signal { Rows = 100_000, Segments = segments, Jump = jump })]);
        Assert.DoesNotContain(run.Messages, message => message.StartsWith("hint:", StringComparison.Ordinal));
    }

    [Fact]
    public void A_cohort_of_like_files_gets_one_line_about_its_columns() =>
        Assert.Single(InMemoryRun.Of(new(), InMemoryRun.Inputs(new Cohort { Samples = 5, Probes = 220 })).Messages);

    [Fact]
    public void Samples_of_one_name_from_two_inputs_stay_apart()
    {
        InputSource[] inputs = [InMemoryRun.Input("a/x.csv", "y\n1\n2\n"), InMemoryRun.Input("b/x.csv", "y\n1\n2\n")];
        Assert.Equal(["a/x", "b/x"],
            InMemoryRun.Of(new(), inputs).Results.Select(result => result.GetProperty("sample").GetString()));
    }

    [Fact]
    public void A_range_with_a_failed_piece_fails_as_a_whole_with_one_message()
    {
        var analysis = new Analysis(new() { Penalty = "1..8" });
        Sample sample = SampleReader.Read(InMemoryRun.Input("a.csv", "y\n1\n2\n"), analysis.Read).Single();
        Outcome solved = new SampleSolver(analysis, sample).Solve(0, analysis.Settings, null, default)[2];
        List<string> messages = [];
        using var sink = ResultSink.Open(analysis, new OutputSpec(null, OutputFormat.Tsv, View.Segments), Stream.Null);
        var aggregator = new Aggregator(analysis, ["a.csv"], sink, messages.Add);

        aggregator.Add(0, [new Outcome { Failure = "from 1" }, new Outcome { Failure = "from 2" }, solved]);

        Assert.Equal(ExitCode.Usage, aggregator.Complete());
        Assert.Equal(["error: from 1"], messages);
    }

    [Fact]
    public void When_nothing_is_readable_nothing_is_written()
    {
        var run = InMemoryRun.Of(new(), [InMemoryRun.Input("a.csv", ""), InMemoryRun.Input("b.csv", "")]);
        Assert.Equal((ExitCode.Usage, "", 2), (run.ExitCode, run.Output, run.Errors.Length));
    }
}
