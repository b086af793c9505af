namespace GeomFpop.Engine.Tests.Solving;

[Trait("Kind", "Exactness")]
public class RequiredChangesTests
{
    [Fact]
    public void The_optimum_is_the_best_of_all_segmentations_that_have_the_changes()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            double[] values = [.. Enumerable.Range(0, random.Next(4, 11)).Select(_ => random.Next(3) + random.NextDouble())];
            int[] required = [.. Enumerable.Range(1, values.Length - 1).Where(row => row == 2 || random.Next(5) == 0)];
            double penalty = 0.1 + random.NextDouble();
            PreparedSeries prepared =
                Segmenter.Prepare(Series.FromColumns(values), new() { Sigma = [1], RequiredChanges = required });
            int[][] all = [.. Subsets(values.Length).Where(changes => required.All(changes.Contains))];

            int[] best = all.MinBy(changes => Cost(values, changes) + (penalty * changes.Length))!;
            Assert.Equal(best, prepared.Segment(penalty).ChangePoints);
            Assert.Equal(best, prepared.Path(0.05, 2).First(piece => piece.To >= penalty).Segmentation.ChangePoints);
            foreach (IGrouping<int, int[]> rivals in all.GroupBy(changes => changes.Length))
                Assert.Equal(rivals.MinBy(changes => Cost(values, changes)),
                    prepared.SegmentWithChanges(rivals.Key).ChangePoints);
            Assert.Throws<SeriesException>(() => prepared.SegmentWithChanges(required.Length - 1));
        }
    }

    private static IEnumerable<int[]> Subsets(int rows) => Enumerable.Range(0, 1 << (rows - 1))
        .Select(bits => Enumerable.Range(1, rows - 1).Where(row => ((bits >> (row - 1)) & 1) == 1).ToArray());

    private static double Cost(double[] values, int[] changes) => changes.Prepend(0).Zip(changes.Append(values.Length))
        .Select(rows => values[rows.First..rows.Second]).Sum(part => part.Sum(value => Math.Pow(value - part.Average(), 2)));
}
