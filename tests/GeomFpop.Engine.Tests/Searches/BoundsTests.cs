using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Bounded;
using GeomFpop.Engine.Solving;
using GeomFpop.Engine.Tests.Models;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Searches;

/// <summary>A bound that is slightly too low seldom changes an optimum, so each is also checked against what it bounds.</summary>
public sealed class BoundsTests
{
    [Fact]
    public void No_candidate_gains_more_on_the_incumbent_than_the_lookahead_allows() => Case.ForSeeds(400, seed =>
    {
        var random = new Random(seed);
        Sums sums = RandomSums.Make(random, rows: 200);
        (int now, int rows) = (random.Pick(random.Next(2, 6), random.Next(2, 100)), random.Pick(32, 96));
        int incumbent = random.Next(now);
        var ahead = new ResidualLookahead<Lanes64, CountCost>(sums);
        double splitGain = ahead.Measure(incumbent, now, rows), innerGain = ahead.InnerGain(now);

        for (int t = now + 1; t <= now + rows; t++)
        {
            AssertAtMost(Cost(incumbent, t) - Cost(incumbent, now) - Cost(now, t), splitGain);
            for (int s = 0; s < now; s++)
                AssertAtMost(
                    Cost(incumbent, t) - Cost(incumbent, now) - (Cost(s, t) - Cost(s, now)), ahead.CatchUp(s, now).First);
            for (int s = now; s < t && t <= now + 32; s++)
                AssertAtMost(Cost(incumbent, t) - Cost(incumbent, s) - Cost(s, t), innerGain);
        }

        double Cost(int start, int end) => CountCost.Over(sums).Of<Lanes64, SameEnd<Lanes64>>(new(start, end)).First;
    });

    [Fact]
    public void Every_models_lookahead_bounds_what_a_candidate_gains() => Case.Check(1500, 200, problem =>
    {
        var random = new Random(problem.Seed);
        SeriesSlice slice = problem.Whole();
        if (slice.OwnSearch is not null)
            return;
        Sums sums = (random.Next(4) > 0 ? slice.NarrowSums(penalty: 1e-2) : null) ?? slice.WideSums(double.PositiveInfinity);
        sums = sums with { Columns = [.. sums.Columns.SelectMany(column => column.Model.ForBoundedSearch(column, sums.Count))] };
        if (sums.Count < 3 || sums.IsGaussianOrCounts || sums.Rounding > 1e-8)
            return;
        int now = random.Next(1, sums.Count), incumbent = random.Next(now);
        int rows = sums.Count - now > 64 ? random.Pick(32, 64) : 32;
        var ahead = new MixedLookahead<Lanes64>(sums);
        double splitGain = ahead.Measure(incumbent, now, rows);

        for (int t = now + 1; t <= Math.Min(sums.Count, now + rows); t++)
        {
            double slack = 1e-7 + 1e-12 * Math.Abs(Cost(0, t)), rise = Cost(incumbent, t) - Cost(incumbent, now);
            AssertAtMost(rise - Cost(now, t), splitGain + slack);
            for (int s = random.Next(3); s < now; s += 3)
                AssertAtMost(rise - (Cost(s, t) - Cost(s, now)), ahead.CatchUp(s, now).First + slack);
        }

        double Cost(int start, int end) => CostTests.Cost(sums, start, end);
    });

    [Fact]
    public void An_underestimate_is_never_above_the_cost_nor_far_below_it() => Case.ForSeeds(300, seed =>
    {
        var random = new Random(seed);
        Sums sums = RandomSums.Make(random, rows: 120);
        double penalty = random.Pick(0, 0.1, 30, 1e6);
        var low = new CostLowerBound<CountCost>(sums, penalty);
        for (int round = 0; round < 300; round++)
        {
            int start = random.Next(120), end = Math.Min(120, start + random.Pick(1, 3, random.Next(1, 120)));
            if (round % 30 == 29)
                low.Focus(start, end);
            var span = new SameEnd<Lanes64>(start, end);
            double cost = CountCost.Over(sums).Of<Lanes64, SameEnd<Lanes64>>(span).First;
            double estimate = low.Of<Lanes64, SameEnd<Lanes64>>(span).First;
            AssertAtMost(estimate, cost);
            AssertAtMost(cost, estimate + Math.Min(penalty / 10, 3));
            AssertAtMost(low.FromExpansions<Lanes64, SameEnd<Lanes64>>(span, out _).First, cost);
        }
    });

    private static void AssertAtMost(double gain, double bound)
    {
        if (!(gain <= bound + 1e-8))
            Assert.Fail($"{gain} is above its bound, {bound}.");
    }
}
