using System.Text.Json;
using GeomFpop.Formats.Inputs;
using GeomFpop.Pipeline.Tests.Support;
using GeomFpop.Study.Simulation;

namespace GeomFpop.Pipeline.Tests.Aggregation;

public class SweepResultsTests
{
    /// <summary>The change after row 4 is worth 529/3, and the one after row 2 is worth 1.</summary>
    private const string TwoSteps = "y\n0\n0\n1\n1\n12\n12\n";

    [Theory]
    [InlineData("0.7..300", 1)]
    [InlineData("0.1bic..20bic", 2)]
    public void A_range_is_tiled_by_segmentations_that_single_penalties_find_too(string range, int columns)
    {
        InputSource[] input = [InMemoryRun.Input(new Signal { Rows = 150, Columns = columns, Segments = 4, Jump = 2 })];
        JsonElement[] path = InMemoryRun.Of(new() { Penalty = range }, input).Results;
        string ends = range.Replace("..", ",", StringComparison.Ordinal);
        string middles = string.Join(',', path.Select(piece => Number(piece, "penalty")));

        Assert.True(path.Length > 10);
        Assert.Equal(
            InMemoryRun.Of(new() { Penalty = ends }, input).Results.Select(result => Number(result, "penalty")),
            [Number(path[0], "penalty_from"), Number(path[^1], "penalty_to")]);
        Assert.Equal(path[..^1].Select(piece => Number(piece, "penalty_to")),
            path[1..].Select(piece => Number(piece, "penalty_from")));
        Assert.Distinct(path.Select(piece => Number(piece, "changes")));
        Assert.Equal(path.Select(InMemoryRun.ChangePoints),
            InMemoryRun.Of(new() { Penalty = middles }, input).Results.Select(InMemoryRun.ChangePoints));
    }

    [Fact]
    public void A_tie_that_falls_on_a_cut_between_pieces_leaves_no_trace()
    {
        JsonElement[] path = InMemoryRun.Of(new() { Penalty = "0.25..64", Sigma = "1" }, TwoSteps).Results;
        Assert.Equal([(0.25, 1), (1, 64)], path.Select(piece => (Number(piece, "penalty_from"), Number(piece, "penalty_to"))));
    }

    [Theory]
    [InlineData("0.25..64", 0.25)]
    [InlineData("0.5,2,3,4,5", 0.2)]
    public void Persistence_is_the_share_of_the_sweep_in_which_a_change_is_found(string penalty, double share)
    {
        JsonElement segments =
            InMemoryRun.Of(new() { Penalty = penalty, Sigma = "1" }, TwoSteps).Results[0].GetProperty("segments");

        Assert.Equal(share, Number(segments[1], "persistence"), precision: 9);
        Assert.Equal(1, Number(segments[2], "persistence"), precision: 9);
    }

    private static double Number(JsonElement result, string field) => result.GetProperty(field).GetDouble();
}
