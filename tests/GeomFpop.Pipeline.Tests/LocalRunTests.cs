using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Tests.Support;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Pipeline.Tests;

public class LocalRunTests
{
    [Theory]
    [InlineData(2, 1L << 30)]
    [InlineData(7, 1L << 30)]
    [InlineData(7, 1)]
    public void Output_and_messages_do_not_depend_on_threads_or_memory(int threads, long memory)
    {
        var spec = new AnalysisSpec { Penalty = "2bic..5bic,bic", Method = "auto,geomfpop" };
        InputSource[] inputs =
        [
            InMemoryRun.Input(new Signal { Rows = 5_000, Segments = 9 }),
            InMemoryRun.Input("bad.csv", "y\n1\n2\nthree\n4\n"),
            InMemoryRun.Input("long.tsv", files => files.WriteCohort(new Cohort { Samples = 10, Probes = 300 })),
            .. InMemoryRun.Inputs(new Cohort { Samples = 9, Probes = 300 }),
        ];

        var alone = InMemoryRun.Of(spec, inputs, limits: new LocalLimits(1, 1L << 30));
        var shared = InMemoryRun.Of(spec, inputs, limits: new LocalLimits(threads, memory));

        Assert.Equal(ExitCode.Partial, shared.ExitCode);
        Assert.Equal(alone.Output, shared.Output);
        Assert.Equal(alone.Messages, shared.Messages);
    }

    /// <summary>A named method searches at every penalty, where <c>auto</c> shares optima between neighbours.</summary>
    [Fact]
    public void A_grid_of_penalties_gives_what_a_search_at_each_one_gives()
    {
        var spec = new AnalysisSpec { Penalty = "0.3bic..20bic:25" };
        InputSource[] inputs = InMemoryRun.Inputs(new Cohort { Samples = 3, Probes = 2_000 });
        string searched = InMemoryRun.Of(spec with { Method = "pelt" }, inputs).Output;
        Assert.Equal(
            searched.Replace("\"pelt\"", "\"auto\"", StringComparison.Ordinal),
            InMemoryRun.Of(spec, inputs, limits: new LocalLimits(5, 1L << 30)).Output);
    }

    [Fact]
    public void Large_series_wait_their_turn_within_the_memory_budget()
    {
        InputSource one = InMemoryRun.Input(new Signal { Rows = 50_000 });
        InputSource[] inputs = [.. Enumerable.Range(0, 12).Select(i => one with { Name = $"{i}.tsv" })];
        long needOfOne = InMemoryRun.Of(new(), [one], limits: new LocalLimits(1, 1L << 30)).PeakBytes;

        var run = InMemoryRun.Of(new(), inputs, limits: new LocalLimits(8, 2 * needOfOne));

        Assert.Equal(12, run.Results.Length);
        Assert.InRange(run.PeakBytes, needOfOne, 2 * needOfOne);
    }

    [Fact]
    public void A_slow_first_input_holds_back_only_so_much_finished_work()
    {
        int opened = 0, openedBeforeTheFirst = 0;
        InputSource tiny = InMemoryRun.Input("tiny.csv", "y\n1\n2\n");
        InputSource[] inputs = [tiny with { Open = OpenLast },
            .. Enumerable.Range(0, 2000).Select(i => tiny with { Name = $"{i}.csv", Open = Open })];

        Assert.Equal(2001, InMemoryRun.Of(new(), inputs).Results.Length);
        Assert.InRange(openedBeforeTheFirst, 1, 500);

        Stream Open()
        {
            Interlocked.Increment(ref opened);
            return tiny.Open();
        }

        Stream OpenLast()
        {
            for (int seen = 0; seen == 0 || seen != Volatile.Read(ref opened); Thread.Sleep(200))
                seen = Volatile.Read(ref opened);
            openedBeforeTheFirst = opened;
            return tiny.Open();
        }
    }

    [Fact]
    public void Progress_rises_to_the_number_of_series()
    {
        List<(double Done, double Total)> reports = [];
        Run(new() { Penalty = "1,2,3" }, InMemoryRun.Inputs(new Cohort { Samples = 4, Probes = 220 }),
            (done, total) => reports.Add((done, total)), default);

        Assert.Equal(88, reports[^1].Done, precision: 6);
        Assert.Equal(88, reports[^1].Total);
    }

    [Fact]
    public void Progress_knows_the_size_of_a_long_file_from_its_first_sample()
    {
        HashSet<double> totals = [];
        InputSource input = InMemoryRun.Input("long.tsv", files => files.WriteCohort(new Cohort { Samples = 30, Probes = 220 }));
        Run(new(), [input], (_, total) => totals.Add(total), default);

        Assert.Equal([660], totals);
    }

    [Fact]
    public void Cancelling_ends_a_search_that_would_take_minutes()
    {
        using var stop = new CancellationTokenSource();
        InputSource[] inputs = [InMemoryRun.Input(new Signal { Rows = 500_000, Segments = 1 })];
        Assert.ThrowsAny<OperationCanceledException>(
            () => Run(new() { Method = "op" }, inputs, (_, _) => _ = stop.CancelAsync(), stop.Token));
    }

    [Fact]
    public void A_range_past_its_limit_fails_without_its_later_pieces_and_other_settings_go_on()
    {
        // The later pieces would outlast the run's time limit.
        var run = InMemoryRun.Of(new() { Penalty = "1..1000,bic" }, [InMemoryRun.Input(new Signal { Rows = 300_000 })]);

        Assert.Equal(ExitCode.Partial, run.ExitCode);
        Assert.Contains("Start the range higher", Assert.Single(run.Errors));
        Assert.Equal("bic", Assert.Single(run.Results).GetProperty("setting").GetString());
    }

    [Fact]
    public void A_fault_in_a_worker_thread_reaches_the_caller() => Assert.Throws<InvalidTimeZoneException>(
        () => InMemoryRun.Of(new(), [new InputSource("a.csv", 1, () => throw new InvalidTimeZoneException())]));

    private static void Run(AnalysisSpec spec, InputSource[] inputs, Action<double, double> progress,
        CancellationToken cancellation)
    {
        var analysis = new Analysis(spec);
        using var sink = ResultSink.Open(analysis, new OutputSpec(null, OutputFormat.Tsv, View.Segments), Stream.Null);
        new LocalRun(analysis, inputs, new LocalLimits(2, 1L << 30), cancellation) { Progress = progress }
            .Run(new Aggregator(analysis, [.. inputs.Select(input => input.Name)], sink, _ => { }));
    }
}
