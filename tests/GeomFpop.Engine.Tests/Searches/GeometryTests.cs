using GeomFpop.Engine.Costs;
using GeomFpop.Engine.Numerics;
using GeomFpop.Engine.Searches.Geometry;
using GeomFpop.Engine.Searches.Pruned;
using GeomFpop.Engine.Tests.Support;

namespace GeomFpop.Engine.Tests.Searches;

/// <summary>Each operator's result must contain the true set. Random points are tested against its definition.</summary>
public sealed class GeometryTests
{
    private const int Points = 300;

    /// <summary>The slot of the candidate under test in a <see cref="Scene"/>.</summary>
    private const int Tested = 1;

    [Fact]
    public void A_rectangle_keeps_every_point_of_the_true_intersection_and_difference()
    {
        int intersected = 0, excluded = 0;
        Case.ForSeeds(1500, seed =>
        {
            var scene = new Scene(seed, model: null);
            var box = new Rectangles<Lanes64, AnyModel>(scene.Live);
            box.Initialise(Tested);
            List<double[]> zone = [.. scene.DrawPoints()];

            Apply(alive => box.IntersectNewest(scene.Newest, alive), scene.IsInNewestSet);
            intersected += Apply(alive => box.Intersect(scene.Newest, scene.Future, alive), scene.IsInFutureSet);
            excluded += Apply(alive => box.Exclude(scene.Newest, scene.Past, alive), point => !scene.IsInPastSet(point));

            // Applies an operator and checks its result. Returns 1 if the rectangle shrank around points that are left.
            int Apply(Action<Lanes64[]> operation, Predicate<double[]> stays)
            {
                double before = SumOfSides();
                bool alive = !Empties(operation);
                zone = zone.FindAll(stays);
                Assert.True(alive || zone.Count == 0, "The rectangle was emptied.");
                Assert.All(zone, point => Assert.All(point.Index(), x => Assert.InRange(x.Item, Low(x.Index), High(x.Index))));
                return zone.Count > 0 && SumOfSides() < before ? 1 : 0;
            }

            double SumOfSides() => scene.Live.Sums.Columns.Select((_, k) => High(k) - Low(k)).Sum();
            double Low(int column) => box.Sides(column).Low[Tested];
            double High(int column) => box.Sides(column).High[Tested];
        });

        Assert.True(intersected > 200 && excluded > 30, $"Only {intersected} and {excluded} rectangles shrank.");
    }

    [Fact]
    public void A_ball_is_dropped_only_when_no_point_is_left() => AssertSafe(Model.Gaussian, _ => new Balls<Lanes64>());

    [Fact]
    public void A_convex_set_is_dropped_only_when_no_point_is_left() => AssertSafe(null, Convex);

    [Fact]
    public void The_hyperplane_tests_agree_with_the_ball_tests_on_balls()
    {
        int all = 0, missed = 0;
        Case.ForSeeds(1500, seed =>
        {
            var scene = new Scene(seed, Model.Gaussian);
            (bool Apart, bool Inside) exact = Verdict(scene, new Balls<Lanes64>()), found = Verdict(scene, Convex(scene));
            all++;
            missed += exact == found ? 0 : 1;
        });

        Assert.InRange(missed, 0, all / 200);
    }

    [Theory]
    [InlineData(Model.Gaussian, Shape.Rectangle, 100)]
    [InlineData(Model.Gaussian, Shape.Sphere, 300)]
    public void Few_of_ten_thousand_candidates_are_kept_on_noise(Model model, Shape shape, int most) =>
        Assert.InRange(CandidatesKept(model, 10_000, Method.GeomFpop(shape, Intersection.All, Exclusion.All)), 1, most);

    [Theory]
    [InlineData(Model.Poisson, Shape.Rectangle)]
    [InlineData(Model.Poisson, Shape.Sphere)]
    [InlineData(Model.NegativeBinomial, Shape.Rectangle)]
    [InlineData(Model.NegativeBinomial, Shape.Sphere)]
    public void Far_fewer_candidates_are_kept_than_by_pelt_on_flat_counts(Model model, Shape shape) =>
        Assert.InRange(
            CandidatesKept(model, 1200, Method.GeomFpop(shape, Intersection.All, Exclusion.All)),
            1,
            CandidatesKept(model, 1200, Method.Pelt) / 10);

    [Theory]
    [InlineData(Model.Gaussian)]
    [InlineData(Model.Poisson)]
    [InlineData(Model.NegativeBinomial)]
    public void Fpop_keeps_about_a_logarithm_of_the_candidates(Model model) =>
        Assert.InRange(CandidatesKept(model, 10_000, Method.Fpop, columns: 1), 1, 40);

    private static int CandidatesKept(Model model, int rows, Method method, int columns = 2)
    {
        var random = new Random(1);
        Series noise = Draws.Table(rows, columns, _ => model switch
        {
            Model.Gaussian => random.Normal(),
            Model.Poisson => random.Poisson(10),
            _ => random.NegativeBinomial(10, 3),
        });
        return Segmenter.Segment(noise, new() { Models = [model], Sigma = [1], Dispersion = [3], Method = method }).Candidates;
    }

    private static ConvexSets<Lanes64> Convex(Scene scene) => new(scene.Live.Sums.Columns);

    private static (bool Apart, bool Inside) Verdict(Scene scene, ITestingSet<Lanes64> testingSets) => (
        Empties(alive => testingSets.Intersect(scene.Newest, scene.Future, alive)),
        Empties(alive => testingSets.Exclude(scene.Newest, scene.Past, alive)));

    private static bool Empties(Action<Lanes64[]> operation)
    {
        Lanes64[] alive = [.. Enumerable.Repeat(~Lanes64.Of(0), 3)];
        operation(alive);
        return alive[Tested].Bits == 0;
    }

    private static void AssertSafe(Model? model, Func<Scene, ITestingSet<Lanes64>> shape)
    {
        int apart = 0, inside = 0;
        Case.ForSeeds(1500, seed =>
        {
            var scene = new Scene(seed, model);
            (bool isApart, bool isInside) = Verdict(scene, shape(scene));

            Assert.DoesNotContain(scene.DrawPoints(), point => scene.IsInNewestSet(point)
                && ((isApart && scene.IsInFutureSet(point)) || (isInside && !scene.IsInPastSet(point))));
            apart += isApart ? 1 : 0;
            inside += isInside ? 1 : 0;
        });

        Assert.True(apart > 50 && inside > 50, $"Only {apart} sets were apart, and {inside} inside.");
    }

    /// <summary>Four slots: a past candidate, the one under test, a future one, and the newcomer.</summary>
    private sealed class Scene
    {
        private readonly Random random;

        public Scene(int seed, Model? model)
        {
            random = new Random(seed);
            Sums sums = RandomSums.Make(random, 60, model, gaps: model is null);
            int[] rows = [0, random.Next(1, 10), random.Next(10, 30), random.Next(30, 60)];
            double[] entry = Lanes.Allocate<double>(61);
            double Cost(int from, int to) => CountCost.Over(sums).Of<Lanes64, SameEnd<Lanes64>>(new(rows[from], rows[to])).First;
            double Delta() => random.Pick(0.3, 3, 20) * random.NextDouble();
            double newestDelta = Delta();
            entry[0] = 0;
            entry[rows[1]] = Cost(0, 1) + Delta();
            entry[rows[2]] = entry[rows[1]] + Cost(1, 2) + Delta();
            entry[rows[3]] = entry[rows[1]] + Cost(1, 3) + newestDelta;

            Live = new LiveTable(sums, entry) { Tolerance = sums.Tolerance(100) };
            foreach (int row in rows[..3])
            {
                Live.SetCurrentRow(row);
                Live.RemoveDeadAndAdmit();
            }

            Live.SetCurrentRow(rows[3]);
            Newest = new(Live);
            Future = new(Live);
            Past = new(Live);
            Newest.LoadNewest();
            Future.LoadFuture([0, 2, .. new int[Lanes.MaxCount]], endSlot: 2);
            Past.LoadPast([0, 0, 2, .. new int[Lanes.MaxCount]], firstSlot: 1);
        }

        public LiveTable Live { get; }

        public Sets<Lanes64> Newest { get; }

        public Sets<Lanes64> Future { get; }

        public Sets<Lanes64> Past { get; }

        /// <summary>Points in the box round the data, at all distances from the newest set's centre.</summary>
        public IEnumerable<double[]> DrawPoints()
        {
            for (int i = 0; i < Points; i++)
            {
                double scale = Math.Pow(10, -2.5 * random.NextDouble());
                yield return [.. Live.Sums.Columns.Select((column, k) =>
                {
                    double offset = scale * (column.Highest - column.Lowest) * random.Normal();
                    return Math.Clamp(Newest.Axes[k][Tested].Mean.First + offset, column.Lowest, column.Highest);
                })];
            }
        }

        public bool IsInPastSet(double[] means) => IsInSet(older: 0, newer: Tested, means);

        public bool IsInFutureSet(double[] means) => IsInSet(older: Tested, newer: 2, means);

        public bool IsInNewestSet(double[] means) => IsInSet(older: Tested, newer: 3, means);

        /// <summary>Whether the older slot is no worse than the newer one, if the rows between them have these means.</summary>
        private bool IsInSet(int older, int newer, double[] means)
        {
            double cost = 0;
            foreach ((int k, ColumnSums column) in Live.Sums.Columns.Index())
            {
                double[] weights = column.Weight ?? Live.Rows;
                double sum = column.Sum[newer] - column.Sum[older];
                double weight = weights[newer] - weights[older];
                cost += Loss(column, sum, weight, means[k]) - Loss(column, sum, weight, column.Centre);
            }

            return Live.Entry[newer] - Live.Entry[older] >= cost;
        }

        /// <summary>Twice the paper's Table 1, without the terms that do not depend on the mean.</summary>
        private static double Loss(ColumnSums column, double sum, double weight, double mean) => column.Model.Kind switch
        {
            Model.Gaussian => weight * mean * mean - 2 * sum * mean,
            Model.Poisson => 2 * (weight * mean - (sum == 0 ? 0 : sum * Math.Log(mean))),
            _ => 2 * ((sum + weight * column.Family.Phi) * Math.Log(mean + column.Family.Phi)
                - (sum == 0 ? 0 : sum * Math.Log(mean))),
        };
    }
}
