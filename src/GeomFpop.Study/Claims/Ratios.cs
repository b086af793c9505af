namespace GeomFpop.Study.Claims;

/// <summary>Judges the ratio of one method's time, or count, to another's.</summary>
internal static class Ratios
{
    /// <summary>Two amounts within this factor of each other count as comparable.</summary>
    public const double ComparableFactor = 2;

    public static bool IsBelowOneOnlyForTwoColumns(int columns, double ratio) => (ratio < 1) == (columns < 3);

    /// <summary>Whether the ratio is below 1 for two columns, near 1 for three, and above 1 for more.</summary>
    public static bool CrossesOneAtThreeColumns(int columns, double ratio) =>
        columns == 3 ? ratio is > 1 / ComparableFactor and < ComparableFactor : IsBelowOneOnlyForTwoColumns(columns, ratio);
}
