namespace GeomFpop.Study.Experiments;

/// <summary>One of the paper's experiments, as the curves that it needs.</summary>
/// <param name="Name">Its name in <c>--experiments</c>, which is also the name of its table.</param>
/// <param name="Source">The part of the paper that describes it.</param>
/// <param name="Curves">Its curves, in the order in which they are shown.</param>
internal sealed record Experiment(string Name, string Source, IReadOnlyList<CurveKey> Curves)
{
    private static readonly int[] UpToFour = [2, 3, 4];
    private static readonly int[] UpToTen = [.. Enumerable.Range(2, 9)];

    /// <summary>Every number of columns that some experiment uses.</summary>
    public static int[] Dimensions { get; } = [.. UpToTen, 100];

    /// <summary>This experiment needs no trial, since <see cref="LivingZones"/> computes it directly.</summary>
    public static Experiment Zones { get; } = new("zones", "Figure 1", []);

    public static Experiment Agreement { get; } = new("agreement", "section 4",
        [.. Grid(Measure.Output, UpToTen, Rivals.Pelt, Rivals.Rectangles, Rivals.Spheres, Rivals.Random, Rivals.Auto)]);

    public static Experiment Candidates { get; } = new("candidates", "section 4.1",
        [.. Grid(Measure.Candidates, UpToTen, Rivals.Pelt, Rivals.Rectangles, Rivals.Spheres)]);

    public static Experiment Time { get; } = new("time", "section 4.2",
        [.. Grid(Measure.TimeByLength, UpToFour, Rivals.Auto, Rivals.Pelt, Rivals.Rectangles, Rivals.Spheres)]);

    public static Experiment Random { get; } = new("random", "section 4.3",
        [.. Grid(Measure.TimeByLength, Dimensions, Rivals.Auto, Rivals.Pelt, Rivals.Random)]);

    public static Experiment Slope { get; } = new("slope", "section 4.3.1", Random.Curves);

    public static Experiment Segments { get; } = new("segments", "section 4.3.2",
        [.. Grid(Measure.TimeBySegments, UpToFour, Rivals.Auto, Rivals.Pelt, Rivals.Random)]);

    public static Experiment Strategies { get; } = new("strategies", "appendix E",
    [
        .. Grid(Measure.Candidates, UpToFour, Rivals.Strategies),
        .. Grid(Measure.TimeByLength, UpToFour, [Rivals.Auto, .. Rivals.Strategies]),
    ]);

    public static Experiment Squares { get; } = new("squares", "appendix F", Candidates.Curves);

    public static Experiment Subset { get; } = new("subset", "appendix G",
    [
        .. from curve in Grid(Measure.TimeBySegments, UpToFour, Rivals.Auto, Rivals.Random)
           from unchanged in Enumerable.Range(0, curve.Columns)
           select curve with { Unchanged = unchanged },
    ]);

    public static IReadOnlyList<Experiment> All { get; } =
        [Zones, Agreement, Candidates, Time, Random, Slope, Segments, Strategies, Squares, Subset];

    /// <summary>A curve for each number of columns and each method.</summary>
    private static IEnumerable<CurveKey> Grid(Measure measure, int[] dimensions, params string[] methods) =>
        from columns in dimensions
        from method in methods
        select new CurveKey(measure, method, columns);
}
