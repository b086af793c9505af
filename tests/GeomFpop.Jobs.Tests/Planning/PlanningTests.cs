using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;

namespace GeomFpop.Jobs.Tests.Planning;

public class PlanningTests
{
    [Fact]
    public void Sets_cover_each_outcome_once_and_compute_only_what_no_block_holds()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            int series = random.Next(1, 12);
            string[] wanted = Keys(random);
            BlockHeader[] blocks = [.. Enumerable.Range(0, random.Next(6)).Select(_ => random.Next(series))
                .Select(
                    (start, i) => new BlockHeader($"{i}", "unit", 0, start, random.Next(start, series) + 1, Keys(random), []))];
            List<OutcomeSet> sets = Coverage.Of(series, wanted, blocks);
            for (int index = 0; index < series; index++)
            {
                foreach ((int setting, string key) in wanted.Index())
                {
                    OutcomeSet set = Assert.Single(sets, set => set.From <= index && index < set.To
                        && set.Settings.Contains(setting));
                    BlockHeader[] holders = Array.FindAll(blocks, block => block.From <= index && index < block.To
                        && block.Settings.Contains(key));
                    Assert.True(set.StoredIn is null ? holders.Length == 0 : holders.Contains(set.StoredIn), $"Seed {seed}.");
                }
            }
        }

        static string[] Keys(Random random) =>
            [.. "abcdef".Select(c => $"{c}").OrderBy(_ => random.Next()).Take(random.Next(1, 6))];
    }

    [Fact]
    public void One_long_series_is_split_by_setting()
    {
        List<SolveUnit> units = Plan("1..1000:200", 5_000_000);
        Assert.InRange(units.Count, 20, 200);
        Assert.Equal(Enumerable.Range(0, 200), units.SelectMany(unit => unit.Blocks)
            .SelectMany(block => block.Settings.ToArray()));
    }

    [Fact]
    public void Short_series_are_split_by_series_and_keep_their_settings_together()
    {
        List<PlannedBlock> blocks =
            [.. Plan("1..1000:200", [.. Enumerable.Repeat(100, 10_000)]).SelectMany(unit => unit.Blocks)];
        Assert.InRange(blocks.Count, 20, 500);
        Assert.All(blocks, block => Assert.Equal(200, block.Settings.Count));
        Assert.Equal(
            Enumerable.Range(0, 10_000), blocks.SelectMany(block => Enumerable.Range(block.From, block.To - block.From)));
    }

    [Fact]
    public void A_vast_sweep_makes_a_bounded_number_of_units()
    {
        Assert.InRange(Plan("1..1000:1000", [.. Enumerable.Repeat(50_000, 50)], "pelt").Count, 1000, 2 * UnitPlanner.MaxUnits);
    }

    [Fact]
    public void A_unit_expects_the_memory_of_its_series() => Assert.InRange(Plan("bic", 10_000_000).Single().Memory, 160e6, 1e9);

    [Theory]
    [InlineData(1, 100, 1)]
    [InlineData(1000, 80_000, 33)]
    [InlineData(1000, 10, 16)]
    [InlineData(5, 1 << 30, 5)]
    public void Inputs_are_read_in_parts_by_size(int files, long length, int parts)
    {
        JobInput[] inputs = [.. Enumerable.Range(0, files).Select(i => new JobInput($"{i}.tsv", length, new string('0', 64)))];
        var job = JobRecord.Draft(new(new AnalysisSpec()), inputs, default);
        Assert.Equal(parts, job.Readings().Count);
        Assert.Equal(Enumerable.Range(0, files), Enumerable.Range(0, parts).SelectMany(job.SourcesOf));
    }

    private static List<SolveUnit> Plan(string penalty, int rows) => Plan(penalty, [rows]);

    private static List<SolveUnit> Plan(string penalty, int[] rows, string? method = null)
    {
        var planner = new UnitPlanner(new(new AnalysisSpec { Penalty = penalty, Method = method }));
        return planner.DivideIntoUnits(planner.FindWork(source: 0, pack: 0, new(Columns: 1, rows, IsStored: true), []));
    }
}
