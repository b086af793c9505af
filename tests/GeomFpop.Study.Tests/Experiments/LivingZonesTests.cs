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
                if (entry < cost[at])
                    winner[at] = t;
                cost[at] = Math.Min(entry, cost[at]) + Math.Pow((grid[at] - Example.Points[t - 1]).Magnitude, 2);
            }

            int[] living = Example.Living(t);
            Assert.Equal(winner.Distinct().Order(), living);
            Assert.Equal(
                winner.Where((_, at) => Contains(Example.Corners, grid[at])).Distinct().Order(),
                Example.Living(t, withinRange: true));
            (int Candidate, Complex[] Outline)[] painted = [.. living[..^1].Select(i => (i, Example.Outline(i, t)))];
            int ColourAt(Complex mean) =>
                painted.Where(zone => Contains(zone.Outline, mean)).Select(zone => zone.Candidate).FirstOrDefault(t);
            int misdrawn = grid.Index().Count(point => winner[point.Index] != ColourAt(point.Item));
            Assert.InRange(misdrawn, 0, grid.Length / 1000);
        }
    }

    /// <summary>
    /// At t = 3 its zone is a disc of radius 1.77 round the second point, less a disc of radius √penalty whose centre is
    /// 2.50 away.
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
        {
            int[] kept = Example.KeptBy(method);
            Assert.All(Enumerable.Range(1, 5), t => Assert.InRange(kept[t], Example.Living(t, withinRange: true).Length, t));
        }
    }

    /// <summary>A convex outline that runs anticlockwise contains the points that are to the left of all its edges.</summary>
    private static bool Contains(Complex[] outline, Complex point)
    {
        for (int i = 0; i < outline.Length; i++)
        {
            Complex edge = outline[(i + 1) % outline.Length] - outline[i];
            double crossProduct = (Complex.Conjugate(edge) * (point - outline[i])).Imaginary;
            if (crossProduct < -1e-9)
                return false;
        }

        return true;
    }
}
