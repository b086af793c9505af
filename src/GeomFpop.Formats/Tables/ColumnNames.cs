namespace GeomFpop.Formats.Tables;

/// <summary>The headers that give a column a role. Each list holds keys (see <see cref="Key"/>), the preferred first.</summary>
internal static class ColumnNames
{
    public static readonly string[] Sample = ["sample", "sampleid", "profileid", "series"];
    public static readonly string[] Chromosome = ["chromosome", "chrom", "chr", "contig", "seqnames"];
    public static readonly string[] Position =
        ["position", "pos", "start", "chromstart", "timestamp", "date", "time", "year", "index"];
    public static readonly string[] End = ["end", "chromend", "stop"];

    private const char ByteOrderMark = '\ufeff';

    /// <summary>A name in lower case, without dots, spaces, underscores, hyphens, quotes or a leading <c>#</c>.</summary>
    public static string Normalise(string name)
    {
        char[] kept = new char[name.Length];
        int length = 0;
        foreach (char c in name)
        {
            bool dropped = c is '.' or '_' or '-' or '\'' or ByteOrderMark || char.IsWhiteSpace(c) || (c == '#' && length == 0);
            if (!dropped)
                kept[length++] = char.ToLowerInvariant(c);
        }

        return new(kept, 0, length);
    }

    /// <summary>The name under which a role is looked up. It is normalised, and <c>Time (s)</c> also loses its unit.</summary>
    public static string Key(string name)
    {
        string normalised = Normalise(name);
        int unitStart = normalised is [.., ')' or ']'] ? normalised.AsSpan().IndexOfAny('(', '[') : -1;
        if (unitStart <= 0)
            return normalised;

        // An index with a unit, such as "Index (2015=100)", is a measurement and not a position.
        string bare = normalised[..unitStart];
        return bare != "index" && (Has(Position, bare) || Has(End, bare)) ? bare : normalised;
    }

    public static bool IsRole(string key) => Has(Sample, key) || Has(Chromosome, key) || Has(Position, key) || Has(End, key);

    /// <summary>Whether this is what pandas or readr calls an unnamed index, once it has been read and saved again.</summary>
    public static bool IsIndex(string name) =>
        name is "...1" or "row.names" || name.StartsWith("Unnamed: 0", StringComparison.Ordinal)
        || name.StartsWith("__index_level_", StringComparison.Ordinal);

    private static bool Has(string[] keys, string key) => Array.IndexOf(keys, key) >= 0;
}
