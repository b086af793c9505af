using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Solving;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Models;

/// <summary>Every model's cost, as the engine computes it from the rows and from its prefix sums.</summary>
[Trait("Kind", "Exactness")]
public sealed class CostTests
{
    [Fact]
    public void A_fit_from_the_rows_has_the_cost_of_the_reference() => ForSplits((problem, reference, slice, start, _, end) =>
        Unpruned.AssertClose(reference.Cost(start, end), slice.Cost(start, end), $"Rows {start}..{end}", 1e-10 + problem.Slack));

    [Fact]
    public void A_split_never_raises_a_cost() => ForSplits((problem, _, slice, start, split, end) => Assert.InRange(
        slice.Cost(start, split) + slice.Cost(split, end), 0, slice.Cost(start, end) * (1 + 1e-9) + 1e-10 + problem.Slack));

    /// <remarks>The sums leave out an amount for each row, so what a split saves is compared.</remarks>
    [Fact]
    public void What_a_split_saves_by_the_sums_is_within_their_bound_on_rounding() =>
        ForSplits((problem, reference, slice, start, split, end) =>
        {
            if (slice.OwnSearch is not null)
                return;
            double saved = reference.Cost(start, end) - reference.Cost(start, split) - reference.Cost(split, end);
            if (Math.Min(split - start, end - split) < problem.Options.MinLength)
                return;
            Sums?[] precisions = [slice.NarrowSums(penalty: 1e3), slice.WideSums(double.PositiveInfinity)];
            foreach (Sums sums in precisions.OfType<Sums>())
            {
                double allowed = 3 * sums.Rounding + 1e-10 * (1 + reference.Cost(start, end)) + problem.Slack;
                double computed = Cost(sums, start, end) - Cost(sums, start, split) - Cost(sums, split, end);
                Assert.False(Math.Abs(computed - saved) > allowed, $"Rows {start}..{split}..{end} save {computed}, not {saved}.");
            }
        });

    internal static double Cost(Sums sums, int start, int end) => sums.IsWide
        ? WideCost.Over(sums).Of<Lanes64, SameEnd<Lanes64>>(new(start, end)).First
        : AnyCost.Over(sums).Of<Lanes64, SameEnd<Lanes64>>(new(start, end)).First;

    private static void ForSplits(Action<Case, Unpruned, SeriesSlice, int, int, int> check) => Case.Check(500, 40, problem =>
    {
        var reference = new Unpruned(problem.Series, problem.Options);
        SeriesSlice slice = problem.Whole();
        var random = new Random(problem.Seed);
        for (int round = 0; round < 40 && reference.Count > 1; round++)
        {
            int split = random.Next(1, reference.Count);
            check(problem, reference, slice, random.Next(split), split, random.Next(split, reference.Count) + 1);
        }
    });
}
