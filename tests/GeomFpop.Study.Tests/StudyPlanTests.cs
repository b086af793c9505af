using GeomFpop.Pipeline;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Study.Tests;

public class StudyPlanTests
{
    [Fact]
    public void The_full_size_is_the_papers()
    {
        var full = new StudyPlan(new() { Size = "full" });
        Assert.Equal((100, 180), (full.DataSets, full.TimeLimit));
        Assert.Equal([(10_000, 1), (10_000, 5), (10_000, 10), (10_000, 50), (10_000, 100)], Series(Measure.Output));
        Assert.Equal([(10_000, 1)], Series(Measure.Candidates));
        Assert.Equal(Enumerable.Range(10, 14).Select(power => (1 << power, 1)), Series(Measure.TimeByLength));
        Assert.Equal(
            ((int[])[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000]).Select(segments => (1_000_000, segments)),
            Series(Measure.TimeBySegments));

        IEnumerable<(int, int)> Series(Measure measure) => full.Size.Series(new(measure, Rivals.Rectangles, 10));
    }

    [Fact]
    public void Every_timing_figure_has_auto_in_each_of_its_dimensions()
    {
        var panels = Experiment.All.SelectMany(experiment => experiment.Curves.Where(curve => curve.IsTimed)
            .GroupBy(curve => (curve.Columns, curve.Unchanged), curve => curve.Method)).ToList();
        Assert.Equal(3 + 10 + 10 + 3 + 3 + 9, panels.Count);
        Assert.All(panels, methods => Assert.Contains(Rivals.Auto, methods));
    }

    [Fact]
    public void Experiments_share_a_curve_and_each_data_set_has_its_seed()
    {
        var study = new StudyPlan(new() { Experiments = "slope,time,random", Columns = "2", DataSets = "2", Seed = "7" });
        Assert.Equal(
            from seed in (long[])[7, 8]
            from method in (string[])[Rivals.Auto, Rivals.Pelt, Rivals.Rectangles, Rivals.Spheres, Rivals.Random]
            select new Trial(new(Measure.TimeByLength, method, 2), seed),
            Enumerable.Range(0, study.TrialCount).Select(study.TrialAt));
    }

    [Theory]
    [InlineData("""{"size":"huge"}""", "--size 'huge'")]
    [InlineData("""{"experiments":"time,slop"}""", "Did you mean 'slope'")]
    [InlineData("""{"columns":"1"}""", "--columns '1'")]
    [InlineData("""{"columns":"7","experiments":"subset"}""", "'subset' has 2 to 4 columns")]
    [InlineData("""{"data-sets":"1e9"}""", "from 1 to 1000")]
    [InlineData("""{"time-limit":"0"}""", "--time-limit '0'")]
    [InlineData("""{"rows":"5"}""", "a newer version")]
    public void A_wrong_spec_is_refused(string json, string message) =>
        Assert.Contains(message, Assert.Throws<UsageException>(() => new StudyPlan(StudySpec.FromJson(json))).Message);
}
