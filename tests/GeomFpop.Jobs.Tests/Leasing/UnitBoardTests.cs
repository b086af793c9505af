using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;

namespace GeomFpop.Jobs.Tests.Leasing;

public class UnitBoardTests
{
    private static readonly UnitSummary Reading = new(new(0), "reading a.tsv", 1, 0);
    private static readonly Offer OneThread = new(1, 100, Idle: true);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    [Fact]
    public void Units_go_out_largest_first_and_stored_ones_never()
    {
        UnitBoard board = Planned(Unit("small", 1), Unit("large", 9), Unit("stored", 99) with { Stored = Tally.Of(5, []) },
            Unit("middle", 3));
        Assert.Equal(["large", "middle", "small"], Ask(board, "a", new(8, 100, true)).Start.Select(unit => unit.Id.Key));
        Assert.Equal(new UnitCounts(Total: 5, Done: 2, Cached: 1, Failed: 0), board.Counts);
    }

    [Fact]
    public void The_first_piece_of_a_split_range_goes_out_before_larger_units()
    {
        UnitBoard board = Planned(Unit("later pieces", 9), Unit("first piece", 1) with { StartsSplitRange = true });
        Assert.Equal("first piece", Ask(board, "a", OneThread).Start.Single().Id.Key);
    }

    [Fact]
    public void A_unit_past_the_free_memory_waits_for_an_idle_worker()
    {
        UnitBoard board = Planned(Unit("huge", 9, memory: 500));
        Orders busy = Ask(board, "a", new(1, 100, Idle: false));
        Assert.Empty(busy.Start);
        Assert.True(busy.NeedsRoom);
        Assert.Single(Ask(board, "b", OneThread).Start);
    }

    [Fact]
    public void A_silent_worker_loses_its_unit_and_is_told_to_stop_when_it_wakes()
    {
        UnitBoard board = Planned(Unit("only", 1));
        UnitId unit = Ask(board, "frozen", OneThread).Start[0].Id;
        Assert.Empty(Ask(board, "other", OneThread).Start);
        Expire(board);
        Assert.Equal(unit, Ask(board, "other", OneThread).Start.Single().Id);
        Assert.Equal([unit], board.Answer(new("frozen", [unit], [], null)).Stop);
    }

    [Fact]
    public void A_coordinator_that_slept_does_not_blame_its_workers()
    {
        UnitBoard board = Planned(Unit("only", 1));
        Ask(board, "a", OneThread);
        board.Advance(TimeSpan.FromHours(1));
        Assert.Empty(Ask(board, "b", OneThread).Start);
    }

    [Fact]
    public void A_grant_that_never_arrived_is_given_again_and_costs_no_try()
    {
        UnitBoard board = Planned(Unit("only", 1));
        for (int i = 0; i < 5; i++)
            Assert.Single(Ask(board, "a", OneThread).Start);
        Assert.Empty(board.Ledger.Tries);
    }

    [Fact]
    public void A_repeated_report_counts_once()
    {
        UnitBoard board = Planned(Unit("one", 2), Unit("two", 1));
        var report = new UnitReport(Ask(board, "a", OneThread).Start[0].Id, UnitEnd.Finished) { Tally = Tally.Of(7, []) };
        board.Answer(new("a", [], [report, report], null));
        Assert.Equal((7, 2, false), (board.Tally.Results, board.Counts.Done, board.IsFinished));
    }

    [Fact]
    public void A_unit_that_takes_its_coordinator_down_each_time_is_set_aside_after_three_tries()
    {
        Ledger ledger = Ledger.Empty;
        for (int life = 0; life < UnitBoard.MaxTries; life++)
        {
            var board = new UnitBoard([Reading], ledger);
            Expire(board);
            Assert.Single(Ask(board, $"silo@{life}", OneThread).Start);
            ledger = board.Ledger;
        }

        var last = new UnitBoard([Reading], ledger);
        Expire(last);
        Assert.True(last.IsFinished);
        Assert.Contains("reading a.tsv: set aside after 3 tries", last.SetAside.Single().Message);
    }

    [Fact]
    public void A_last_try_has_its_silo_to_itself()
    {
        var board = new UnitBoard([Reading, Reading with { Id = new(1) }], new([], [new(Reading.Id, 2, "it crashed")], []));
        Assert.Equal([Reading.Id], Ask(board, "a", new(8, 100, Idle: true)).Start.Select(unit => unit.Id));
    }

    [Fact]
    public void A_store_that_keeps_failing_stops_the_job_with_its_message()
    {
        UnitBoard board = Planned(Unit("only", 1));
        for (int i = 0; i < UnitBoard.MaxTries; i++)
        {
            Assert.Null(board.Problem);
            board.Answer(new("reader", [], [Fail(Ask(board, "reader", OneThread).Start[0].Id)], null));
        }

        Assert.Equal("no room", board.Problem);
        Assert.Empty(board.SetAside);

        static UnitReport Fail(UnitId unit) => new(unit, UnitEnd.StoreFailed, "no room");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_silo_that_fails_every_unit_is_benched_and_another_finishes_the_job(bool crashes)
    {
        UnitBoard board = Planned(Patience, [.. Enumerable.Range(0, 20).Select(i => Unit($"{i}", 1))]);
        List<string> benched = [];
        board.SiloBenched += benched.Add;
        UnitId slow = Ask(board, "well", OneThread).Start[0].Id;
        int failures = 0;
        for (; Ask(board, "sick", OneThread).Start is [var unit]; failures++)
            board.Answer(new("sick", [], [new(unit.Id, crashes ? UnitEnd.Crashed : UnitEnd.StoreFailed, "no")], null));

        for (UnitId[] next = [slow]; next is [var unit];)
            next = [.. board.Answer(new("well", [], [new(unit, UnitEnd.Finished)], OneThread)).Start.Select(start => start.Id)];

        Assert.Equal((3, "sick"), (failures, benched.Single()));
        Assert.Equal((true, null, 0), (board.IsFinished, board.Problem, board.Counts.Failed));
    }

    [Fact]
    public void A_failed_unit_returns_to_its_silo_only_after_no_other_has_asked_for_a_while()
    {
        UnitBoard board = Planned(Patience, Unit("only", 1));
        board.Answer(new("reader", [], [new(Ask(board, "reader", OneThread).Start[0].Id, UnitEnd.Crashed, "no")], null));

        Assert.Empty(Ask(board, "reader", OneThread).Start);
        board.Advance(Patience);
        Assert.Single(Ask(board, "reader", OneThread).Start);
    }

    [Fact]
    public void A_unit_too_large_for_a_silo_is_left_to_a_larger_one_while_that_is_there()
    {
        UnitBoard board = Planned(Patience, Unit("one", 2, memory: 500), Unit("two", 1, memory: 500));
        Assert.Empty(Ask(board, "small", OneThread).Start);
        UnitId taken = Ask(board, "large", OneThread with { Memory = 600 }).Start.Single().Id;
        board.Advance(Patience);

        Orders refused = Ask(board, "small", OneThread);
        board.Answer(new("large", [], [new(taken, UnitEnd.Finished)], null));
        Expire(board);

        Assert.Equal((0, false), (refused.Start.Count, refused.NeedsRoom));
        Assert.Single(Ask(board, "small", OneThread).Start);
    }

    [Fact]
    public void A_unit_that_fits_is_found_among_a_few_candidates_however_many_wait()
    {
        var waiting = new WaitingUnits();
        for (int i = 0; i < 10_000; i++)
            waiting.Add(new(Unit($"{i}", 9, memory: 1000 + i), i));
        waiting.Add(new(Unit("small", 1), 10_000));

        Assert.InRange(waiting.Firsts.Count(), 2, 20);
        Assert.Equal(("0", "small"), (waiting.Firsts.First().Summary.Label, waiting.Firsts.Last().Summary.Label));
    }

    [Fact]
    public void Workers_that_die_and_lose_messages_at_random_still_end_every_unit_once()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            UnitBoard board = Planned(
                [.. Enumerable.Range(0, 20).Select(i => Unit($"{i}", random.NextDouble(), random.Next(150)))]);
            List<UnitId>[] running = [[], [], []];
            for (int step = 0; !board.IsFinished; step++)
            {
                Assert.True(step < 10_000, $"Seed {seed} never ends.");
                int worker = random.Next(running.Length);
                List<UnitId> held = running[worker];
                List<UnitId> ended = held.FindAll(_ => random.Next(2) == 0);
                held.RemoveAll(ended.Contains);
                Orders orders = board.Answer(new($"{worker}", [.. held],
                    ended.ConvertAll(id => new UnitReport(id, UnitEnd.Finished) { Tally = Tally.Of(1, []) }),
                    new(2, 100, held.Count == 0)));
                if (random.Next(5) > 0)
                    held.AddRange(orders.Start.Select(unit => unit.Id));
                if (random.Next(10) == 0)
                    Expire(board);
            }

            Assert.Equal(20, board.Tally.Results + board.SetAside.Count);
        }
    }

    private static UnitSummary Unit(string key, double seconds, long memory = 1) => new(new(0, key), key, seconds, memory);

    private static Orders Ask(UnitBoard board, string worker, Offer offer) => board.Answer(new(worker, [], [], offer));

    private static void Expire(UnitBoard board)
    {
        for (int second = 0; second < UnitBoard.LeaseTime.TotalSeconds; second++)
            board.Advance(TimeSpan.FromSeconds(1));
    }

    private static UnitBoard Planned(params UnitSummary[] units) => Planned(TimeSpan.Zero, units);

    private static UnitBoard Planned(TimeSpan patience, params UnitSummary[] units)
    {
        var board = new UnitBoard([Reading], Ledger.Empty) { Patience = patience };
        Ask(board, "reader", OneThread);
        board.Answer(new("reader", [], [new(Reading.Id, UnitEnd.Finished) { Planned = units }], null));
        return board;
    }
}
