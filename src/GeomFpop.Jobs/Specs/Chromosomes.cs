namespace GeomFpop.Jobs;

internal static class Chromosomes
{
    /// <summary>A spelling under which "chrX", "X" and "x" are equal, for matching one file's names with another's.</summary>
    public static string? Key(string? name) =>
        (name is not null && name.StartsWith("chr", StringComparison.OrdinalIgnoreCase) ? name[3..] : name)?.ToUpperInvariant();

    /// <summary>Sorts by number, then X, Y and the mitochondrion. All other names rank alike, after those.</summary>
    public static long Rank(string? name) => Key(name) switch
    {
        var key when int.TryParse(key, out int number) => number,
        "X" => int.MaxValue + 1L,
        "Y" => int.MaxValue + 2L,
        "M" or "MT" => int.MaxValue + 3L,
        _ => long.MaxValue,
    };
}
