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
        (Points, Penalty, best) = (points, penalty, new double[points.Count + 1]);
        (double[] x, double[] y) = ([.. points.Select(point => point.Real)], [.. points.Select(point => point.Imaginary)]);
        (series, Corners) = (Series.FromColumns(x, y),
            [new(x.Min(), y.Min()), new(x.Max(), y.Min()), new(x.Max(), y.Max()), new(x.Min(), y.Max())]);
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
    /// <remarks>A zone's border is made of arcs and edges, so it holds a crossing of two, or a whole circle.</remarks>
    /// <param name="t">The time.</param>
    /// <param name="withinRange">Whether only the data's range counts. The engine's rectangles start as that box.</param>
    public int[] Living(int t, bool withinRange = false) => [.. Enumerable.Range(1, t).Where(i =>
    {
        Disc[] futures = Futures(i, t), pasts = [.. Enumerable.Range(1, i - 1).Select(past => Set(past, i))];
        Disc[] all = [.. futures, .. pasts];
        IEnumerable<Complex> means = withinRange ? Border(all, 1).Concat(Edges(all)).Where(IsInRange) : Border(all, 1);
        return (i == t && !withinRange) || means.Any(mean =>
            futures.All(disc => disc.Excess(mean) <= Tolerance) && pasts.All(disc => disc.Excess(mean) >= -Tolerance));
    })];

    /// <summary>
    /// The outline of the intersection of candidate i's future sets, for i below t. Painted from the newest candidate to the
    /// oldest, over the colour of candidate t, these leave each mean in the colour of its zone.
    /// </summary>
    public Complex[] Outline(int i, int t)
    {
        Disc[] futures = Futures(i, t);
        Complex[] border =
            [.. Border(futures, PointsOnACircle).Where(mean => futures.All(disc => disc.Excess(mean) <= Tolerance))];
        Complex inside = border.Aggregate(Complex.Zero, Complex.Add) / border.Length;
        return [.. border.OrderBy(mean => (mean - inside).Phase)];
    }

    /// <summary>How many candidates one of the engine's searches holds at each time.</summary>
    public int[] KeptBy(string method) =>
        Segmenter.Prepare(series, new() { Sigma = [1] }).CountCandidates(Penalty, Method.Parse(method), default);

    /// <summary>Evenly spaced points of each circle, and the crossings of each pair.</summary>
    private static IEnumerable<Complex> Border(Disc[] discs, int pointsOnEach)
    {
        foreach ((int index, Disc disc) in discs.Index().Where(entry => entry.Item.Square >= 0))
        {
            double radius = Math.Sqrt(disc.Square);
            for (int step = 0; step < pointsOnEach; step++)
                yield return disc.Centre + Complex.FromPolarCoordinates(radius, Math.Tau * step / pointsOnEach);
            foreach (Disc other in discs.Take(index).Where(other => other.Square >= 0))
            {
                Complex gap = other.Centre - disc.Centre;
                double angle =
                    Math.Acos((disc.Square + gap.Magnitude * gap.Magnitude - other.Square) / (2 * radius * gap.Magnitude));
                if (double.IsNaN(angle))
                    continue;
                yield return disc.Centre + Complex.FromPolarCoordinates(radius, gap.Phase + angle);
                yield return disc.Centre + Complex.FromPolarCoordinates(radius, gap.Phase - angle);
            }
        }
    }

    /// <summary>The corners of the data's range, and the crossings of the lines between them with each circle.</summary>
    private IEnumerable<Complex> Edges(Disc[] discs) =>
        from side in Corners.Zip([.. Corners[1..], Corners[0]])
        let along = (side.Second - side.First) / (side.Second - side.First).Magnitude
        from distance in discs.SelectMany(disc =>
        {
            Complex centre = (disc.Centre - side.First) / along;
            double half = Math.Sqrt(disc.Square - centre.Imaginary * centre.Imaginary);
            return (double[])[centre.Real - half, centre.Real + half];
        }).Append(0)
        select side.First + distance * along;

    private bool IsInRange(Complex mean) =>
        mean - Corners[0] is { Real: >= -Tolerance, Imaginary: >= -Tolerance }
        && mean - Corners[2] is { Real: <= Tolerance, Imaginary: <= Tolerance };

    private Disc[] Futures(int i, int t) => [.. Enumerable.Range(i + 1, t - i).Select(j => Set(i, j))];

    /// <summary>The S-type set: the means at which candidate i is no worse than the later candidate j.</summary>
    private Disc Set(int i, int j)
    {
        (Complex mean, double cost) = Fit(i, j - 1);
        return new(mean, (best[j - 1] - best[i - 1] - cost) / (j - i));
    }

    private (Complex Mean, double Cost) Fit(int first, int last)
    {
        Complex[] rows = [.. Points.Take((first - 1)..last)];
        Complex mean = rows.Aggregate(Complex.Add) / rows.Length;
        return (mean, rows.Sum(row => new Disc(mean, 0).Excess(row)));
    }

    /// <summary>With the square of its radius, which is below 0 for an empty one.</summary>
    private readonly record struct Disc(Complex Centre, double Square)
    {
        public double Excess(Complex point) => Math.Pow((point - Centre).Magnitude, 2) - Square;
    }
}
