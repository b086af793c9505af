using System.Numerics;
using GeomFpop.Study.Experiments;

namespace GeomFpop.Study.Tests.Experiments;

public class LivingZonesTests
{
    private static readonly LivingZones Example = LivingZones.Example;

    /// <summary>Runs the paper's functional recursion at each point of a grid, which needs no geometry.</summary>
    [Fact]
    public void The_living_zones_and_their_outlines_are_those_of_the_functional_recursion()
    {
        Complex[] grid =
            [.. from x in Enumerable.Range(-100, 220) from y in Enumerable.Range(-80, 220) select new Complex(x, y) / 25];
        var cost = new double[grid.Length];
        var winner = new int[grid.Length];
        Array.Fill(cost, double.PositiveInfinity);
        for (int t = 1; t <= 5; t++)
        {
            double entry = (t == 1 ? 0 : cost.Min()) + Example.Penalty;
            for (int at = 0; at < grid.Length; at++)
            {
                winner[at] = entry < cost[at] ? t : winner[at];
                cost[at] = Math.Min(entry, cost[at]) + Math.Pow((grid[at] - Example.Points[t - 1]).Magnitude, 2);
            }

            int[] living = Example.Living(t);
            Assert.Equal(winner.Distinct().Order(), living);
            Assert.Equal(
                winner.Where((_, at) => Holds(Example.Corners, grid[at])).Distinct().Order(),
                Example.Living(t, withinRange: true));
            (int Candidate, Complex[] Outline)[] painted = [.. living[..^1].Select(i => (i, Example.Outline(i, t)))];
            int misdrawn = grid.Index().Count(point => winner[point.Index] !=
                painted.Where(zone => Holds(zone.Outline, point.Item)).Select(zone => zone.Candidate).FirstOrDefault(t));
            Assert.InRange(misdrawn, 0, grid.Length / 1000);
        }
    }

    /// <summary>
    /// At t = 3 its zone is a disc of radius 1.77 round the second point, less one of radius √penalty 2.50 away.
    /// </summary>
    [Theory]
    [InlineData(18.2, true)]
    [InlineData(18.3, false)]
    public void Candidate_2_is_gone_at_time_3_only_under_a_high_penalty(double penalty, bool lives) =>
        Assert.Equal(lives, new LivingZones(Example.Points, penalty).Living(3).Contains(2));

    [Fact]
    public void No_search_keeps_fewer_candidates_than_have_a_zone_within_the_datas_range()
    {
        Assert.Equal([0, 1, 2, 3, 4, 5], Example.KeptBy(Rivals.Pelt));
        foreach (string method in (string[])[Rivals.Spheres, .. Rivals.Strategies])
            Assert.All(Enumerable.Range(1, 5),
                t => Assert.InRange(Example.KeptBy(method)[t], Example.Living(t, true).Length, t));
    }

    private static bool Holds(Complex[] outline, Complex point)
    {
        for (int i = 0; i < outline.Length; i++)
        {
            if ((Complex.Conjugate(outline[(i + 1) % outline.Length] - outline[i]) * (point - outline[i])).Imaginary < -1e-9)
                return false;
        }

        return true;
    }
}
