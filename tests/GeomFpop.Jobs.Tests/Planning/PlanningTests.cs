using GeomFpop.Jobs.Planning;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;

namespace GeomFpop.Jobs.Tests.Planning;

public class PlanningTests
{
    [Fact]
    public void Patches_cover_each_outcome_once_and_compute_only_what_no_block_holds()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            int series = random.Next(1, 12);
            string[] wanted = Keys(random);
            BlockHeader[] blocks = [.. Enumerable.Range(0, random.Next(6)).Select(_ => random.Next(series))
                .Select(
                    (start, i) => new BlockHeader($"{i}", "unit", 0, start, random.Next(start, series) + 1, Keys(random), []))];
            List<Patch> patches = Coverage.Of(series, wanted, blocks);
            for (int row = 0; row < series; row++)
            {
                foreach ((int setting, string key) in wanted.Index())
                {
                    Patch patch = Assert.Single(patches, patch => patch.From <= row && row < patch.To
                        && patch.Settings.Contains(setting));
                    BlockHeader[] holders = Array.FindAll(blocks, block => block.From <= row && row < block.To
                        && block.Settings.Contains(key));
                    Assert.True(patch.Block is null ? holders.Length == 0 : holders.Contains(patch.Block), $"Seed {seed}.");
                }
            }
        }

        static string[] Keys(Random random) =>
            [.. "abcdef".Select(c => $"{c}").OrderBy(_ => random.Next()).Take(random.Next(1, 6))];
    }

    [Fact]
    public void One_long_series_is_split_by_setting()
    {
        List<SolveUnit> units = Cut("1..1000:200", 5_000_000);
        Assert.InRange(units.Count, 20, 200);
        Assert.Equal(Enumerable.Range(0, 200), units.SelectMany(unit => unit.Slices)
            .SelectMany(slice => slice.Settings.ToArray()));
    }

    [Fact]
    public void Short_series_are_split_by_series_and_keep_their_settings_together()
    {
        List<Slice> slices = [.. Cut("1..1000:200", [.. Enumerable.Repeat(100, 10_000)]).SelectMany(unit => unit.Slices)];
        Assert.InRange(slices.Count, 20, 500);
        Assert.All(slices, slice => Assert.Equal(200, slice.Settings.Count));
        Assert.Equal(
            Enumerable.Range(0, 10_000), slices.SelectMany(slice => Enumerable.Range(slice.From, slice.To - slice.From)));
    }

    [Fact]
    public void A_vast_sweep_makes_a_bounded_number_of_units()
    {
        Assert.InRange(Cut("1..1000:1000", [.. Enumerable.Repeat(50_000, 50)], "pelt").Count, 1000, 2 * UnitCutter.MostUnits);
    }

    [Fact]
    public void A_unit_expects_the_memory_of_its_series() => Assert.InRange(Cut("bic", 10_000_000).Single().Memory, 160e6, 1e9);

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

    private static List<SolveUnit> Cut(string penalty, int rows) => Cut(penalty, [rows]);

    private static List<SolveUnit> Cut(string penalty, int[] rows, string? method = null)
    {
        var cutter = new UnitCutter(new(new AnalysisSpec { Penalty = penalty, Method = method }));
        return cutter.Cut([cutter.Weigh(0, 0, new(1, rows, true), Coverage.Of(rows.Length, cutter.SettingKeys, [])[0])]);
    }
}
