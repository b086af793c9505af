namespace GeomFpop.Study.Experiments;

/// <summary>The searches that the study compares, as <c>--method</c> names them.</summary>
internal static class Rivals
{
    public const string Auto = "auto";
    public const string Pelt = "pelt";
    public const string Rectangles = "geomfpop-r:all/all";
    public const string Spheres = "geomfpop-s:all/all";
    public const string Random = "geomfpop-r:random/random";
    public const string AllEmpty = "geomfpop-r:all/empty";
    public const string LastRandom = "geomfpop-r:last/random";

    public static string[] Strategies { get; } =
    [
        .. from intersection in (string[])["all", "last", "random"]
           from exclusion in (string[])["all", "empty", "random"]
           select $"geomfpop-r:{intersection}/{exclusion}",
    ];
}

/// <summary>One of the paper's experiments, as the curves that it needs.</summary>
/// <param name="Name">As <c>--experiments</c> has it, and the name of its table.</param>
/// <param name="Source">Where the paper has it.</param>
/// <param name="Curves">In the order in which they are shown.</param>
internal sealed record Experiment(string Name, string Source, IReadOnlyList<CurveKey> Curves)
{
    private static readonly int[] Few = [2, 3, 4], UpToTen = [.. Enumerable.Range(2, 9)];

    public static int[] Dimensions { get; } = [.. UpToTen, 100];

    /// <summary>It needs no trial: see <see cref="LivingZones"/>.</summary>
    public static Experiment Zones { get; } = new("zones", "Figure 1", []);

    public static Experiment Agreement { get; } = new("agreement", "section 4",
        [.. Grid(Measure.Output, UpToTen, Rivals.Pelt, Rivals.Rectangles, Rivals.Spheres, Rivals.Random, Rivals.Auto)]);

    public static Experiment Candidates { get; } = new("candidates", "section 4.1",
        [.. Grid(Measure.Candidates, UpToTen, Rivals.Pelt, Rivals.Rectangles, Rivals.Spheres)]);

    public static Experiment Time { get; } = new("time", "section 4.2",
        [.. Grid(Measure.TimeByLength, Few, Rivals.Auto, Rivals.Pelt, Rivals.Rectangles, Rivals.Spheres)]);

    public static Experiment Random { get; } = new("random", "section 4.3",
        [.. Grid(Measure.TimeByLength, Dimensions, Rivals.Auto, Rivals.Pelt, Rivals.Random)]);

    public static Experiment Slope { get; } = new("slope", "section 4.3.1", Random.Curves);

    public static Experiment Segments { get; } = new("segments", "section 4.3.2",
        [.. Grid(Measure.TimeBySegments, Few, Rivals.Auto, Rivals.Pelt, Rivals.Random)]);

    public static Experiment Strategies { get; } = new("strategies", "appendix E",
    [
        .. Grid(Measure.Candidates, Few, Rivals.Strategies),
        .. Grid(Measure.TimeByLength, Few, [Rivals.Auto, .. Rivals.Strategies]),
    ]);

    public static Experiment Squares { get; } = new("squares", "appendix F", Candidates.Curves);

    public static Experiment Subset { get; } = new("subset", "appendix G",
    [
        .. from curve in Grid(Measure.TimeBySegments, Few, Rivals.Auto, Rivals.Random)
           from unchanged in Enumerable.Range(0, curve.Columns)
           select curve with { Unchanged = unchanged },
    ]);

    public static IReadOnlyList<Experiment> All { get; } =
        [Zones, Agreement, Candidates, Time, Random, Slope, Segments, Strategies, Squares, Subset];

    private static IEnumerable<CurveKey> Grid(Measure measure, int[] dimensions, params string[] methods) =>
        dimensions.SelectMany(_ => methods, (columns, method) => new CurveKey(measure, method, columns));
}
