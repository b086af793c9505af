namespace GeomFpop.Engine;

/// <summary>A search for the optimum. Every method finds the same penalised cost; they differ in speed.</summary>
/// <remarks>The default value is <see cref="Auto"/>.</remarks>
public readonly record struct Method
{
    /// <summary>Every method apart from <see cref="Auto"/>, which stands for one of these.</summary>
    private static readonly Method[] Concrete =
    [
        Op, Pelt, Bounded, Fpop,
        .. from shape in Enum.GetValues<Shape>()
           from intersection in Enum.GetValues<Intersection>()
           from exclusion in Enum.GetValues<Exclusion>()
           select GeomFpop(shape, intersection, exclusion),
    ];

    private Method(SearchKind kind) => Kind = kind;

    /// <summary>The fastest exact method.</summary>
    public static Method Auto => default;

    /// <summary>Optimal partitioning, which prunes nothing and is always quadratic.</summary>
    public static Method Op => new(SearchKind.Op);

    /// <summary>Inequality-based pruning, which is quadratic in the length of a segment.</summary>
    public static Method Pelt => new(SearchKind.Pelt);

    /// <summary>Functional pruning with unions of intervals, for one column.</summary>
    public static Method Fpop => new(SearchKind.Fpop);

    /// <summary>Branch and bound over a tree of candidates, for any number of columns.</summary>
    public static Method Bounded => new(SearchKind.Bounded);

    internal SearchKind Kind { get; }

    internal Shape Shape { get; private init; }

    internal Intersection Intersection { get; private init; }

    internal Exclusion Exclusion { get; private init; }

    /// <summary>The paper's geometric functional pruning. The defaults are the strategy that it recommends.</summary>
    public static Method GeomFpop(
        Shape shape = Shape.Rectangle, Intersection intersection = Intersection.Random, Exclusion exclusion = Exclusion.Random)
    {
        if (!Enum.IsDefined(shape) || !Enum.IsDefined(intersection) || !Enum.IsDefined(exclusion))
            throw new ArgumentException("The shape, the intersection and the exclusion must be named values of their types.");
        return new(SearchKind.GeomFpop) { Shape = shape, Intersection = intersection, Exclusion = exclusion };
    }

    /// <summary>Every method that applies to a series with this many columns, apart from <see cref="Auto"/>.</summary>
    public static IReadOnlyList<Method> All(int columns) => Array.FindAll(Concrete, method => columns == 1 || method != Fpop);

    /// <summary>Reads a name such as <c>auto</c>, <c>pelt</c>, <c>geomfpop</c> or <c>geomfpop-s:all/empty</c>.</summary>
    /// <exception cref="FormatException">The text names no method.</exception>
    public static Method Parse(string text) => TryParse(text, out Method method)
        ? method
        : throw new FormatException(
            $"'{text}' is not a method. Use auto, op, pelt, fpop, bounded, geomfpop or geomfpop-SHAPE:INTERSECTION/EXCLUSION, "
            + "where SHAPE is r or s, INTERSECTION is all, last or random, and EXCLUSION is all, empty or random.");

    /// <summary>Reads what <see cref="Parse"/> reads, and says whether it could.</summary>
    public static bool TryParse(string? text, out Method method)
    {
        string? name = text?.Trim().ToLowerInvariant();
        method = name switch
        {
            "auto" => Auto,
            "geomfpop" or "geomfpop-r" => GeomFpop(),
            "geomfpop-s" => GeomFpop(Shape.Sphere),
            _ => Array.Find(Concrete, candidate => candidate.ToString() == name),
        };
        return method != Auto || name == "auto";
    }

    /// <summary>The name that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Kind switch
    {
        SearchKind.Auto => "auto",
        SearchKind.Op => "op",
        SearchKind.Pelt => "pelt",
        SearchKind.Fpop => "fpop",
        SearchKind.Bounded => "bounded",
        _ => $"geomfpop-{(Shape == Shape.Rectangle ? 'r' : 's')}:{Intersection}/{Exclusion}".ToLowerInvariant(),
    };
}

/// <summary>The testing set that stands in for a candidate's living zone (paper, section 3).</summary>
public enum Shape
{
    /// <summary>R-type: a hyperrectangle that shrinks over time.</summary>
    Rectangle,

    /// <summary>S-type: the newest future set, which is a ball under the Gaussian model.</summary>
    Sphere,
}

/// <summary>Which future sets <c>select</c> returns (paper, Algorithm 1).</summary>
public enum Intersection
{
    /// <summary>Every one.</summary>
    All,

    /// <summary>The newest.</summary>
    Last,

    /// <summary>The newest, and one at random.</summary>
    Random,
}

/// <summary>Which past sets <c>select</c> returns (paper, Algorithm 1).</summary>
public enum Exclusion
{
    /// <summary>Every one.</summary>
    All,

    /// <summary>None.</summary>
    Empty,

    /// <summary>One at random.</summary>
    Random,
}

/// <summary>The algorithm that a <see cref="Method"/> names.</summary>
internal enum SearchKind
{
    Auto,
    Op,
    Pelt,
    Fpop,
    Bounded,
    GeomFpop,
}
