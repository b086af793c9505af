using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Tests.Harness;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Schedules;

public sealed class LiveScheduleTests : IDisposable
{
    private readonly JobDriver driver = new();
    private readonly TestSilos silos;

    public LiveScheduleTests()
    {
        silos = new(driver, silos: 1);
        Directory.CreateDirectory(PathOf("in"));
    }

    private ScheduleStore Schedules => new(driver.Store);

    private ScheduleRuns Runs => Schedules.LoadRunsAsync("nightly", default).Await();

    public void Dispose()
    {
        silos.Dispose();
        driver.Dispose();
    }

    [Fact]
    public void A_run_reads_and_solves_only_new_files_and_the_store_does_not_grow_with_the_runs()
    {
        foreach (int seed in Enumerable.Range(0, 20))
            Write($"in/{seed}.tsv", TestData.Text(seed));
        Add(schedule => schedule with { Keep = 2 });
        Run();

        // An old file that was read again would now fail.
        DateTime written = File.GetLastWriteTimeUtc(PathOf("in/3.tsv"));
        Write("in/3.tsv", new string('?', TestData.Text(3).Length));
        File.SetLastWriteTimeUtc(PathOf("in/3.tsv"), written);
        List<int> blobs = [];
        foreach (int night in Enumerable.Range(1, 5))
        {
            Write("in/changing.tsv", TestData.Text(100 + night));
            driver.Store.Written.Clear();
            driver.Store.Opened.Clear();
            Assert.Null(Run().Problem);
            Assert.Single(driver.Store.Written, name => name.Contains("result-"));
            Assert.Single(driver.Store.Opened, name => name.StartsWith("inputs/", StringComparison.Ordinal));
            Assert.Contains($"s{100 + night}-0", Read("in/table.tsv"));
            blobs.Add(driver.Files().Length);
        }

        Assert.Equal(2, driver.Jobs.ListAsync(default).Await().Count);
        Assert.Equal(blobs[2], blobs[4]);
        Assert.NotNull(Runs.LastSuccess);
    }

    [Fact]
    public void A_file_that_is_being_written_waits_and_one_that_is_being_rewritten_counts_as_it_was()
    {
        Write("in/old.tsv", TestData.Text(1));
        Add();
        Run();
        string first = Read("in/table.tsv");
        Write("in/copy.tsv.part", TestData.Text(2));
        using (StreamWriter old = File.CreateText(PathOf("in/old.tsv")), fresh = File.CreateText(PathOf("in/new.tsv")))
        {
            foreach (StreamWriter file in (StreamWriter[])[old, fresh])
            {
                file.Write(TestData.Text(file == old ? 3 : 4)[..500]);
                file.Flush();
            }

            Assert.EndsWith("copy.tsv.part and 2 more", Run().Note);
            Assert.Equal(first, Read("in/table.tsv"));
            old.Write(TestData.Text(3)[500..]);
            fresh.Write(TestData.Text(4)[500..]);
        }

        Run();
        Assert.Equal(["s3-0", "s4-0", "sample"], File.ReadLines(PathOf("in/table.tsv")).Select(Sample).Distinct().Order());

        static string Sample(string line) => line.Split('\t')[0];
    }

    [Fact]
    public void A_failed_run_leaves_the_last_good_output_and_its_job()
    {
        Write("in/a.tsv", TestData.Text(1));
        Add(schedule => schedule with { Keep = 1 });
        string good = Run().Job;
        (string table, DateTimeOffset? success) = (Read("in/table.tsv"), Runs.LastSuccess);

        Write("in/a.tsv", "y\nnot a number\n");
        string failed = Run().Job;

        Assert.Equal(JobState.Failed, driver.Jobs.StatusAsync(failed, default).Await().State);
        Assert.Equal((table, success), (Read("in/table.tsv"), Runs.LastSuccess));
        Assert.Equal([good, failed], driver.Jobs.ListAsync(default).Await());
    }

    [Fact]
    public void New_changes_outlast_a_failed_delivery_and_old_ones_stay_old_after_a_partial_run()
    {
        Dictionary<string, string> files = new() { ["--output"] = PathOf("table.tsv"), ["--new-changes"] = PathOf("new.tsv") };
        Write("in/a.tsv", TestData.Text(1));
        Write("in/b.tsv", TestData.Text(2));
        Add(schedule => schedule with { Keep = 4, Outputs = schedule.Outputs! with { Files = files } });
        Run();
        Write("in/b.tsv", "y\n?\n");
        Run();
        string table = Read("table.tsv");

        Write("in/b.tsv", TestData.Text(2));
        Write("in/c.tsv", TestData.Text(3));
        File.Delete(PathOf("new.tsv"));
        Directory.CreateDirectory(PathOf("new.tsv"));
        Assert.Contains("new.tsv cannot be written", Run().Problem);
        Assert.Equal(table, Read("table.tsv"));
        Directory.Delete(PathOf("new.tsv"));
        Run();

        Assert.Equal(["s3-0"], File.ReadLines(PathOf("new.tsv")).Skip(1).Select(line => line.Split('\t')[0]).Distinct());
    }

    [Fact]
    public void Links_hide_neither_an_output_nor_another_file_and_a_file_that_stays_empty_fails_alone()
    {
        Write("monday", TestData.Text(1));
        Write("tuesday", TestData.Text(1).Replace("s1-0", "s2-0"));
        Write("in/empty.tsv", "");
        foreach (string name in (string[])["monday", "tuesday", "in/empty.tsv"])
            File.SetLastWriteTimeUtc(PathOf(name), DateTime.UnixEpoch);
        File.CreateSymbolicLink(PathOf("out"), "in");
        File.CreateSymbolicLink(PathOf("in/current.tsv"), "../monday");
        Add(schedule => schedule with { Outputs = Table(PathOf("out/table.tsv")) });
        Run();

        File.Delete(PathOf("in/current.tsv"));
        File.CreateSymbolicLink(PathOf("in/current.tsv"), "../tuesday");
        JobStatus second = driver.Jobs.StatusAsync(Run().Job, default).Await();

        Assert.Contains("empty.tsv: it is empty", Assert.Single(second.Tally.Messages));
        Assert.Contains("s2-0", Read("in/table.tsv"));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void A_missed_due_time_and_a_request_run_in_the_order_of_their_ids(int minutesFromDueToRequest)
    {
        DateTimeOffset due = DateTimeOffset.UnixEpoch.AddHours(1);
        var schedule = new ScheduleRecord("nightly", "lab", "0 1 * * *", "UTC", "{}", [], DateTimeOffset.UnixEpoch);
        string request = JobId.Create(due.AddMinutes(minutesFromDueToRequest), StoreLayout.Key("nightly"));

        ScheduleRun first = schedule.RunAt(due.AddHours(1), ScheduleRuns.None, request)!;

        Assert.Equal(minutesFromDueToRequest < 0, first.Job == request);
    }

    [Theory]
    [InlineData("an input outside", "--allow-folder")]
    [InlineData("a link to outside", "--allow-folder")]
    [InlineData("an output outside", "--allow-folder")]
    [InlineData("an output in the store", "inside the store")]
    [InlineData("an output that is an input", "would be lost")]
    [InlineData("a container that cannot be listed", "cannot be used")]
    public void A_run_that_cannot_start_fails_once_with_the_reason(string fault, string reason)
    {
        Write("in/a.tsv", TestData.Text(1));
        if (fault == "a link to outside")
            File.CreateSymbolicLink(PathOf("in/b.tsv"), typeof(LiveScheduleTests).Assembly.Location);
        File.CreateSymbolicLink(Path.Combine(driver.Root, "loop"), "loop");
        Add(schedule => fault switch
        {
            "an input outside" => schedule with { Inputs = [new(null, null, PathOf("in/../../*/a.tsv"))] },
            "an output outside" => schedule with { Outputs = Table(driver.UserFolder + "-other/table.tsv") },
            "an output in the store" => schedule with { Outputs = Table(Path.Combine(driver.Root, "jobs/table.tsv")) },
            "an output that is an input" => schedule with { Inputs = [new(null, null, PathOf("in/table.tsv"))] },
            "a container that cannot be listed" => schedule with { Inputs = [new(null, "blob://loop/a/")] },
            _ => schedule,
        });

        Assert.Contains(reason, Run().Problem);
        Assert.Empty(driver.Jobs.ListAsync(default).Await());
    }

    [Theory]
    [InlineData("--plot", "FILE")]
    [InlineData("--summary", "--plot=FILE")]
    public void A_record_cannot_name_a_file_among_its_other_options(string option, string value)
    {
        string outside = Path.Combine(driver.Root, "outside.svg");
        Write("in/a.tsv", TestData.Text(1));
        var settings = new Dictionary<string, string> { [option] = value.Replace("FILE", outside) };
        Add(schedule => schedule with { Outputs = schedule.Outputs! with { Options = settings } });

        Assert.Contains("not valid", Run().Problem);
        Assert.False(File.Exists(outside));
    }

    private static ScheduleOutputs Table(string path) =>
        new(new Dictionary<string, string> { ["--output"] = path }, new Dictionary<string, string>());

    private string PathOf(string name) => Path.Combine(driver.UserFolder, name);

    private void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    private string Read(string name) => File.ReadAllText(PathOf(name));

    /// <summary>Adds a schedule that is never due, and whose output lies among its inputs.</summary>
    private void Add(Func<ScheduleRecord, ScheduleRecord>? change = null)
    {
        var schedule = new ScheduleRecord(
            "nightly", TestSilos.Name, "0 0 1 1 *", "UTC", "{}", [new(null, null, PathOf("in"))], default, Paused: true)
        {
            Outputs = Table(PathOf("in/table.tsv")),
            SettleSeconds = 0,
        };
        Schedules.AddAsync(change?.Invoke(schedule) ?? schedule, default).Await();
    }

    private ScheduleRun Run()
    {
        string job = Schedules.RequestAsync("nightly", DateTimeOffset.UtcNow, default).Await();
        silos.Host.Client.GetGrain<IScheduleGrain>("nightly").Review().Await();
        return Eventually.Get(() => Runs.Last, run => run is { IsOver: true } && run.Job == job)!;
    }
}
