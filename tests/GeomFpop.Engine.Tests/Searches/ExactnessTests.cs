using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Searches;

[Trait("Kind", "Exactness")]
public sealed class ExactnessTests
{
    [Fact]
    public void Every_method_finds_the_optimum_of_unpruned_search() => Case.Check(900, 110, problem =>
        AssertOptimal(problem, problem.Methods));

    [Fact]
    public void The_bounded_search_finds_the_optimum_where_its_tree_is_deep() => Case.Check(150, 700, problem =>
        AssertOptimal(problem, [Method.Auto, .. problem.Methods.Intersect([Method.Pelt, Method.GeomFpop()])]));

    [Fact]
    public void The_bounded_search_agrees_with_op_on_long_series() => Case.Check(80, 3000, problem =>
    {
        if (!problem.Methods.Contains(Method.Op))
            return;
        PreparedSeries series = problem.Prepare();
        Segmentation expected = series.Segment(problem.Penalty, Method.Op), found = series.Segment(problem.Penalty);

        Unpruned.AssertClose(Total(expected), Total(found), "auto", 1e-18 + problem.Slack);

        double Total(Segmentation result) => result.Deviance + problem.Penalty * result.ChangePoints.Count;
    });

    [Fact]
    public void Every_method_finds_the_optimum_for_a_number_of_changes() => Case.Check(400, 200, problem =>
    {
        var reference = new Unpruned(problem.Series, problem.Options);
        var random = new Random(problem.Seed);
        int changes = random.Next(Math.Clamp(reference.Count / problem.Options.MinLength, 1, 9));
        Method[] all = problem.Methods;
        foreach (Method method in new[] { Method.Auto, all[random.Next(Math.Min(4, all.Length))], random.Pick(all) })
        {
            Segmentation found = problem.Prepare().SegmentWithChanges(changes, method);

            Assert.Equal(changes, found.ChangePoints.Count);
            Unpruned.AssertClose(
                reference.OptimumWith(changes), reference.CostOf(found), $"{method}, {changes} changes", 1e-12 + problem.Slack);
        }
    });

    [Fact]
    public void The_vector_width_changes_no_result() => Case.Check(150, 200, problem =>
    {
        PreparedSeries series = problem.Prepare();
        Method[] all = problem.Methods;
        foreach (Method method in new[] { Method.Auto, new Random(problem.Seed).Pick(all) })
        {
            Segmentation expected = series.Segment(problem.Penalty, method);
            foreach (int width in new[] { 1, 2, 4, 8 })
            {
                series.Width = width;
                Segmentation found = series.Segment(problem.Penalty, method);

                Assert.Equal(expected.ChangePoints, found.ChangePoints);
                Assert.Equal((method, expected.Cost, expected.Candidates), (method, found.Cost, found.Candidates));
            }
        }
    });

    private static void AssertOptimal(Case problem, params Method[] methods)
    {
        var reference = new Unpruned(problem.Series, problem.Options);
        double optimum = reference.Optimum(problem.Penalty);
        PreparedSeries series = problem.Prepare();
        foreach (Method method in methods)
        {
            Segmentation found = series.Segment(problem.Penalty, method);

            double total = reference.CostOf(found) + problem.Penalty * found.ChangePoints.Count;
            Unpruned.AssertClose(optimum, total, $"{method}", 1e-18 + problem.Slack);
            Unpruned.AssertClose(reference.CostOf(found), found.Deviance, $"The cost from {method}", 1e-10 + problem.Slack);
        }
    }
}
