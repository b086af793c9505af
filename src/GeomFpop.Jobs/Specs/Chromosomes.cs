namespace GeomFpop.Jobs;

internal static class Chromosomes
{
    /// <summary>A spelling under which "chrX", "X" and "x" are equal, for matching one file's names with another's.</summary>
    public static string? Key(string? name) =>
        (name is not null && name.StartsWith("chr", StringComparison.OrdinalIgnoreCase) ? name[3..] : name)?.ToUpperInvariant();
}
