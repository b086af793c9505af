using System.Numerics;
using GeomFpop.Engine;

namespace GeomFpop.Study.Experiments;

/// <summary>
/// The exact living zones of a short series of two columns (paper, section 1.3). A mean is a point of the complex plane.
/// As in the paper, candidate i starts the last segment at row i, counted from 1.
/// </summary>
internal sealed class LivingZones
{
    private const double Tolerance = 1e-9;
    private const int PointsOnACircle = 180;

    /// <summary>The optimal penalised cost of the first t rows.</summary>
    private readonly double[] best;
    private readonly Series series;

    public LivingZones(IReadOnlyList<Complex> points, double penalty)
    {
        Points = points;
        Penalty = penalty;
        double[] x = [.. points.Select(point => point.Real)];
        double[] y = [.. points.Select(point => point.Imaginary)];
        series = Series.FromColumns(x, y);
        Corners = [new(x.Min(), y.Min()), new(x.Max(), y.Min()), new(x.Max(), y.Max()), new(x.Min(), y.Max())];
        best = new double[points.Count + 1];
        for (int t = 1; t <= points.Count; t++)
            best[t] = Enumerable.Range(1, t).Min(i => best[i - 1] + penalty + Fit(i, t).Cost);
    }

    /// <summary>The points of the paper's Figure 1. It names no penalty, so this takes that of its section 4.</summary>
    public static LivingZones Example { get; } = new(
        [new(0.29, 1.93), new(1.86, -0.02), new(0.9, 2.51), new(-1.26, 0.91), new(1.22, 1.11)], Engine.Penalty.Bic.Resolve(5, 2));

    public IReadOnlyList<Complex> Points { get; }

    public double Penalty { get; }

    /// <summary>The box round the data, anticlockwise from its lowest corner.</summary>
    public Complex[] Corners { get; }

    /// <summary>The candidates whose zone is not empty at time t.</summary>
    /// <param name="t">The time.</param>
    /// <param name="withinRange">Whether only the data's range counts. The engine's rectangles start as that box.</param>
    public int[] Living(int t, bool withinRange = false) => [.. Enumerable.Range(1, t).Where(i => HasZone(i, t, withinRange))];

    /// <summary>
    /// The outline of the intersection of candidate i's future sets, for i below t. Painted from the newest candidate to the
    /// oldest, over the colour of candidate t, these leave each mean in the colour of its zone.
    /// </summary>
    public Complex[] Outline(int i, int t)
    {
        Disc[] futures = FutureSets(i, t);
        Complex[] border = [.. CirclePoints(futures, PointsOnACircle).Where(mean => futures.All(disc => disc.Contains(mean)))];
        Complex inside = border.Aggregate(Complex.Zero, Complex.Add) / border.Length;
        return [.. border.OrderBy(mean => (mean - inside).Phase)];
    }

    /// <summary>How many candidates one of the engine's searches holds at each time.</summary>
    public int[] KeptBy(string method) =>
        Segmenter.Prepare(series, new() { Sigma = [1] }).CountCandidates(Penalty, Method.Parse(method), default);

    /// <summary>Whether any mean lies in all of a candidate's future sets and in none of its past sets (Proposition 1).</summary>
    /// <remarks>
    /// A zone's border is made of arcs and edges, so it includes a crossing of two of them, or a whole circle. It is therefore
    /// enough to try the crossings and one point of each circle.
    /// </remarks>
    private bool HasZone(int i, int t, bool withinRange)
    {
        // The newest candidate has no future set, and its past sets cannot cover the plane.
        if (i == t && !withinRange)
            return true;
        Disc[] futures = FutureSets(i, t);
        Disc[] pasts = PastSets(i);
        Disc[] all = [.. futures, .. pasts];
        IEnumerable<Complex> means = CirclePoints(all, pointsOnEach: 1);
        if (withinRange)
            means = means.Concat(EdgePoints(all)).Where(IsInRange);
        return means.Any(mean => futures.All(disc => disc.Contains(mean)) && pasts.All(disc => disc.Excludes(mean)));
    }

    /// <summary>Evenly spaced points of each circle, and the crossings of each pair.</summary>
    private static IEnumerable<Complex> CirclePoints(Disc[] discs, int pointsOnEach)
    {
        foreach ((int index, Disc disc) in discs.Index().Where(entry => entry.Item.SquaredRadius >= 0))
        {
            double radius = Math.Sqrt(disc.SquaredRadius);
            for (int step = 0; step < pointsOnEach; step++)
                yield return disc.Centre + Complex.FromPolarCoordinates(radius, Math.Tau * step / pointsOnEach);
            foreach (Disc other in discs.Take(index).Where(other => other.SquaredRadius >= 0))
            {
                // The law of cosines gives the angle to the crossings. It has no solution if the circles do not cross.
                Complex gap = other.Centre - disc.Centre;
                double distance = gap.Magnitude;
                double cosine = (disc.SquaredRadius + distance * distance - other.SquaredRadius) / (2 * radius * distance);
                double angle = Math.Acos(cosine);
                if (double.IsNaN(angle))
                    continue;
                yield return disc.Centre + Complex.FromPolarCoordinates(radius, gap.Phase + angle);
                yield return disc.Centre + Complex.FromPolarCoordinates(radius, gap.Phase - angle);
            }
        }
    }

    /// <summary>The corners of the data's range, and the crossings of the lines between them with each circle.</summary>
    /// <remarks>A line that misses a circle gives points of NaN, which are not in range.</remarks>
    private IEnumerable<Complex> EdgePoints(Disc[] discs)
    {
        for (int side = 0; side < Corners.Length; side++)
        {
            Complex start = Corners[side];
            Complex edge = Corners[(side + 1) % Corners.Length] - start;
            Complex direction = edge / edge.Magnitude;
            yield return start;
            foreach (Disc disc in discs)
            {
                // Dividing by the direction turns the edge onto the real axis.
                Complex centre = (disc.Centre - start) / direction;
                double halfChord = Math.Sqrt(disc.SquaredRadius - centre.Imaginary * centre.Imaginary);
                yield return start + (centre.Real - halfChord) * direction;
                yield return start + (centre.Real + halfChord) * direction;
            }
        }
    }

    private bool IsInRange(Complex mean) =>
        mean - Corners[0] is { Real: >= -Tolerance, Imaginary: >= -Tolerance }
        && mean - Corners[2] is { Real: <= Tolerance, Imaginary: <= Tolerance };

    private Disc[] FutureSets(int i, int t) => [.. Enumerable.Range(i + 1, t - i).Select(j => STypeSet(i, j))];

    private Disc[] PastSets(int i) => [.. Enumerable.Range(1, i - 1).Select(past => STypeSet(past, i))];

    /// <summary>The S-type set: the means at which candidate i is no worse than the later candidate j.</summary>
    private Disc STypeSet(int i, int j)
    {
        (Complex mean, double cost) = Fit(i, j - 1);
        return new(mean, (best[j - 1] - best[i - 1] - cost) / (j - i));
    }

    /// <summary>The mean and the cost of the rows from the first to the last, both counted from 1.</summary>
    private (Complex Mean, double Cost) Fit(int first, int last)
    {
        Complex[] rows = [.. Points.Take((first - 1)..last)];
        Complex mean = rows.Aggregate(Complex.Add) / rows.Length;
        return (mean, rows.Sum(row => SquaredDistance(row, mean)));
    }

    private static double SquaredDistance(Complex one, Complex other) => Math.Pow((one - other).Magnitude, 2);

    /// <summary>A disc, which is empty if its squared radius is below 0. A point on its border passes both tests.</summary>
    private readonly record struct Disc(Complex Centre, double SquaredRadius)
    {
        public bool Contains(Complex point) => SquaredDistance(point, Centre) - SquaredRadius <= Tolerance;

        public bool Excludes(Complex point) => SquaredDistance(point, Centre) - SquaredRadius >= -Tolerance;
    }
}
