using GeomFpop.Engine;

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

    /// <summary>The nine R-type searches: one for each choice of intersections and exclusions.</summary>
    public static string[] Strategies { get; } =
    [
        .. from intersection in Enum.GetValues<Intersection>()
           from exclusion in Enum.GetValues<Exclusion>()
           select Method.GeomFpop(Shape.Rectangle, intersection, exclusion).ToString(),
    ];

    /// <summary>A GeomFPOP search's strategy, such as "last/random". Any other search is given its own name.</summary>
    public static string StrategyOf(string name)
    {
        var method = Method.Parse(name);
        return method.Kind == SearchKind.GeomFpop ? $"{method.Intersection}/{method.Exclusion}".ToLowerInvariant() : name;
    }

    /// <summary>Whether a search compares every pair of candidates, which takes cubic time where it prunes little.</summary>
    public static bool ComparesAllPairs(string name) =>
        Method.Parse(name) is { Kind: SearchKind.GeomFpop, Intersection: Intersection.All, Exclusion: Exclusion.All };
}
