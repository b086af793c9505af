using GeomFpop.Engine;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Tests.Sweeps;

public class SweepTests
{
    [Theory]
    [InlineData(null, "bic")]
    [InlineData("5, 10,2bic", "5 10 2bic")]
    [InlineData("1..1000:4", "1 10 100 1000")]
    [InlineData("0.5bic..2bic:3", "0.5bic bic 2bic")]
    [InlineData("5,5.0,1..5:2", "5 1")]
    public void Lists_and_grids_give_their_penalties_once_each_in_the_order_typed(string? penalty, string labels) =>
        Assert.Equal(labels.Split(' '), Sweep.Expand(penalty, null, null).Select(setting => setting.Label));

    [Fact]
    public void A_grid_label_typed_back_is_the_same_setting()
    {
        foreach (Setting setting in Sweep.Expand("0.3bic..77bic:50", null, null))
            Assert.Equal(setting.Key, Assert.Single(Sweep.Expand(setting.Label, null, null)).Key);
    }

    [Fact]
    public void Penalties_are_crossed_with_methods() => Assert.Equal(
        ["penalty=1;method=pelt", "penalty=1;method=op", "penalty=2;method=pelt", "penalty=2;method=op"],
        Sweep.Expand("1,2", null, "pelt,op").Select(setting => setting.Key));

    [Fact]
    public void All_is_every_method_with_fpop_only_where_it_applies()
    {
        List<Setting> settings = Sweep.Expand(null, null, "all");
        Assert.Equal(22, settings.Count);
        Assert.Equal(Method.Fpop, Assert.Single(settings, setting => setting.WhereItApplies).Method);
    }

    [Fact]
    public void A_wider_range_shares_the_inner_pieces_of_a_narrower_one()
    {
        string[] narrow = [.. Sweep.Expand("3..20", null, null).Select(setting => setting.Target.Key)];
        Assert.Equal(["penalty=3..4", "penalty=4..8", "penalty=8..16", "penalty=16..20"], narrow);
        Assert.Equal(narrow[1..^1], Sweep.Expand("1..100", null, null).Select(setting => setting.Target.Key).Intersect(narrow));
    }

    [Fact]
    public void Changes_take_lists_and_runs() => Assert.Equal(
        [0, 1, 2, 7], Sweep.Expand(null, "0..2,7", null).Select(setting => ((FixedChanges)setting.Target).Count));

    [Theory]
    [InlineData("0", null, null, "above 0")]
    [InlineData("1,,2", null, null, "a value is missing")]
    [InlineData("1..2bic", null, null, "same unit")]
    [InlineData("9..3", null, null, "below the second")]
    [InlineData("1..9:1", null, null, "2 or more")]
    [InlineData("1..9:1e9", null, null, "10,000 settings")]
    [InlineData("1..9:1000", null, "all", "10,000 settings")]
    [InlineData(null, "0..2000000000", null, "10,000 settings")]
    [InlineData(null, "1.5", null, "whole number")]
    [InlineData("1", "1", null, "one of the two")]
    [InlineData(null, null, "plet", "Did you mean 'pelt'")]
    public void A_bad_sweep_is_refused_with_its_reason(string? penalty, string? changes, string? method, string reason) =>
        Assert.Contains(reason, Assert.Throws<UsageException>(() => Sweep.Expand(penalty, changes, method)).Message);
}
