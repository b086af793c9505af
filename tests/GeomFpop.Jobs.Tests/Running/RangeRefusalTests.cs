using System.Globalization;
using System.Text;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Output;
using GeomFpop.Jobs.Inputs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Storage;

namespace GeomFpop.Jobs.Tests.Running;

/// <summary>
/// The series here are noise, for which a range that starts at a penalty of 1 is past the engine's limit. The pieces of the short
/// series are solved in one block, and those of the long series in several units.
/// </summary>
public sealed class RangeRefusalTests : IDisposable
{
    private const int ShortRows = 30_000;
    private const int LongRows = 200_000;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("geomfpop-");
    private readonly FolderStore store;

    public RangeRefusalTests() => store = new FolderStore(folder.FullName);

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(ShortRows)]
    [InlineData(LongRows)]
    public void A_range_past_its_limit_is_solved_no_further_than_its_first_piece(int rows)
    {
        InputSource input = Noise(rows);
        (JobRecord job, long points) = Run("1..1000,bic", input);

        Assert.Equal(2 * rows, points);
        string written = Results(job);
        Assert.Contains("Start the range higher", written);
        Assert.Equal(Segment("1..1000,bic", input), written);
        Assert.Equal(0, RunUnits(job));
    }

    [Theory]
    [InlineData(ShortRows)]
    [InlineData(LongRows)]
    public void A_piece_that_was_passed_over_is_solved_for_a_range_that_needs_it(int rows)
    {
        InputSource input = Noise(rows);
        Run("1..1024", input);
        (JobRecord narrower, long points) = Run("64..1024", input);

        Assert.Equal(4 * rows, points);
        Assert.Equal(Segment("64..1024", input), Results(narrower));
    }

    [Fact]
    public void A_first_piece_that_failed_in_another_job_refuses_a_wider_range()
    {
        InputSource input = Noise(ShortRows);
        Run("1..2", input);
        (JobRecord wider, long points) = Run("1..1000", input);

        Assert.Equal(0, points);
        Assert.Equal(Segment("1..1000", input), Results(wider));
    }

    [Fact]
    public void The_failures_of_a_bad_series_are_shared_with_other_jobs()
    {
        var spec = new AnalysisSpec { Penalty = "1..1000", Model = "poisson" };
        JobRecord first = Queue(spec, Noise(ShortRows));
        Assert.NotEqual(0, RunUnits(first));
        Assert.Equal(0, RunUnits(Queue(spec, Noise(ShortRows))));
    }

    [Fact]
    public async Task A_unit_that_is_running_learns_that_the_first_piece_has_failed()
    {
        var spec = new AnalysisSpec { Penalty = "1..1000" };
        var analysis = new Analysis(spec);
        JobRecord job = Queue(spec, Noise(LongRows));
        PartPlan plan = new PartReader(store, job, analysis, part: 0, default).Run().Plan;
        var source = new StoredSource(store, job, analysis, index: 0, default);
        SeriesSolver series = new SampleSolver(analysis, source.LoadPack(0, plan.Sources[0].Packs[0])[0]).Open(0, settings: []);
        var refusal = new RangeRefusal();
        using IDisposable? watch = new FirstPieceWatcher(analysis, source, plan.Blocks())
            .Start(plan.Blocks().Last(), series: 0, firstPiece: 0, refusal, default);
        Assert.NotNull(refusal.Solve(series, analysis.Settings[^1], progress: null, default));

        new UnitRunner(store, job.Id).Run(new UnitId(0, plan.Units[0].Key), default);

        using var giveUp = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (refusal.Solve(series, analysis.Settings[^1], progress: null, default) is not null)
            await Task.Delay(100, giveUp.Token);
    }

    private static InputSource Noise(int rows)
    {
        var random = new Random(1);
        IEnumerable<string> lines = Enumerable.Range(0, rows)
            .Select(_ => random.NextDouble().ToString("F4", CultureInfo.InvariantCulture));
        return InputSource.FromBytes("noise.csv", Encoding.UTF8.GetBytes($"y\n{string.Join('\n', lines)}\n"));
    }

    /// <summary>The output, messages and exit code of the same analysis without a store.</summary>
    private static string Segment(string penalty, InputSource input)
    {
        var analysis = new Analysis(new AnalysisSpec { Penalty = penalty });
        return Capture(analysis, (sink, print) =>
        {
            var aggregator = new Aggregator(analysis, [input.Name], sink, print);
            new LocalRun(analysis, [input], new LocalLimits(Threads: 1, MemoryBytes: 1 << 30), default).Run(aggregator);
            return aggregator.Complete();
        });
    }

    private static string Capture(Analysis analysis, Func<ResultSink, Action<string>, int> write)
    {
        using var output = new MemoryStream();
        using var sink = ResultSink.Open(analysis, new(null, OutputFormat.Jsonl, View.Segments), output);
        List<string> messages = [];
        int exitCode = write(sink, messages.Add);
        return string.Join('\n', [Encoding.UTF8.GetString(output.ToArray()), .. messages, $"{exitCode}"]);
    }

    private string Results(JobRecord job)
    {
        JobStatus status = new JobStore(store).StatusAsync(job.Id, default).Await();
        return Capture(job.ToAnalysis(), (sink, print) => new JobResults(store, job, status, print, default).WriteTo(sink));
    }

    private JobRecord Queue(AnalysisSpec spec, InputSource input)
    {
        IReadOnlyList<JobInput> inputs = new InputUpload(store, default).Upload([new FoundInput(input)]);
        var draft = JobRecord.Draft(new(spec), inputs, DateTimeOffset.UtcNow);
        return new JobStore(store).AddAsync(draft, cluster: null, default).Await();
    }

    private (JobRecord Job, long Points) Run(string penalty, InputSource input)
    {
        JobRecord job = Queue(new AnalysisSpec { Penalty = penalty }, input);
        return (job, RunUnits(job));
    }

    /// <summary>Runs the units one at a time in the coordinator's order, and counts the rows that were solved.</summary>
    private long RunUnits(JobRecord job)
    {
        var board = new UnitBoard(job.Readings(), Ledger.Empty);
        var runner = new UnitRunner(store, job.Id);
        var offer = new Offer(Threads: 1, Memory: 1L << 40, Idle: true);
        long points = 0;
        while (!board.IsFinished)
        {
            UnitReport report = runner.Run(board.Answer(new("worker", [], [], offer)).Start.Single().Id, default);
            Assert.Equal(UnitEnd.Finished, report.End);
            board.Answer(new("worker", [], [report], Offer: null));
            points += report.Points;
        }

        return points;
    }
}
