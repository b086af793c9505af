using System.Globalization;

namespace GeomFpop.Formats.Samples;

/// <summary>Matches and orders the names of chromosomes.</summary>
internal static class Chromosomes
{
    /// <summary>
    /// A spelling for matching one file's names with another's: "chrX", "X" and "x" are equal, as are "chrM" and "MT". A null
    /// name gives an empty key.
    /// </summary>
    public static string Key(string? name)
    {
        string upper = WithoutFraction(name ?? "").ToUpperInvariant();
        string bare = upper.Length > 3 && upper.StartsWith("CHR", StringComparison.Ordinal) ? upper[3..] : upper;
        return bare == "MT" ? "M" : bare;
    }

    /// <summary>pandas writes chromosome 1 as "1.0" once the column has had a missing cell.</summary>
    public static string WithoutFraction(string name) =>
        name is [_, .., '.', '0'] && !name.AsSpan(..^2).ContainsAnyExceptInRange('0', '9') ? name[..^2] : name;

    /// <summary>For each of a sample's chromosomes, whether it is X or Y. In a human's numbering, those are 23 and 24.</summary>
    public static bool[] AreSex(string?[] names)
    {
        const int MostInHumans = 26;
        bool isNumbered = !names.Any(name => Key(name) is "X" or "Y" || Rank(name) is > MostInHumans and <= int.MaxValue);
        return Array.ConvertAll(names, name => Key(name) is "X" or "Y" || (isNumbered && Key(name) is "23" or "24"));
    }

    /// <summary>Sorts by number, then X, Y and the mitochondrion. All other names rank alike, after those.</summary>
    public static long Rank(string? name) => Key(name) switch
    {
        var key when int.TryParse(key, CultureInfo.InvariantCulture, out int number) => number,
        "X" => int.MaxValue + 1L,
        "Y" => int.MaxValue + 2L,
        "M" => int.MaxValue + 3L,
        _ => long.MaxValue,
    };
}
