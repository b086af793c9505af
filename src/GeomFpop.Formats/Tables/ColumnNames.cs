using GeomFpop.Formats.Samples;

namespace GeomFpop.Formats.Tables;

/// <summary>What headers say of a column's role. <see cref="RoleRules"/> weighs that against what the column holds.</summary>
/// <remarks>
/// A header in one of the public lists names its role. Those hold keys (see <see cref="Key"/>), the preferred first. Any other
/// header only suggests a role, by one of its <see cref="Words"/>.
/// </remarks>
internal static class ColumnNames
{
    public static readonly string[] Sample = ["sample", "sampleid", "profileid", "series"];
    public static readonly string[] Chromosome = ["chromosome", "chrom", "chr", "contig", "seqnames"];
    public static readonly string[] Position =
        ["position", "pos", "start", "chromstart", "timestamp", "date", "time", "year", "index"];
    public static readonly string[] End = ["end", "chromend", "stop"];

    private static readonly string[] ChromosomeWords =
        ["chromosome", "chromosomes", "chromo", "chrom", "chro", "chr", "chrs", "ch", "contig", "scaffold", "seqname", "seqid",
            "lg"];
    private static readonly string[] PlaceWords =
        ["position", "pos", "start", "begin", "bp", "location", "loc", "maploc", "coordinate", "coord", "midpoint", "cm"];
    private static readonly string[] KilobaseWords = ["kb", "kbp"];
    private static readonly string[] MegabaseWords = ["mb", "mbp"];
    private static readonly string[] OtherSignalWords = ["baf", "allele", "ref", "alt", "gc", "weight", "depth"];
    private static readonly string[] IdentifierWords = ["id", "spot", "probe", "clone", "marker", "row", "record"];
    private static readonly string[] AnnotationWords = ["gc", "mappability", "blacklist"];
    private static readonly string[] TimeWords =
    [
        "t", "time", "times", "timestamp", "date", "datetime", "elapsed", "epoch", "step", "frame", "millis", "ms", "sec", "secs",
        "second", "seconds", "minute", "minutes", "hour", "hours", "day", "days", "week", "month", "quarter", "year", "yr",
        "yyyymmdd", "run", "lap", "trial", "cycle", "iteration",
    ];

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

    /// <summary>The name under which a role is looked up. <c>Time (s)</c> loses its unit, and <c>[2]POS</c> its number.</summary>
    public static string Key(string name)
    {
        string normalised = WithoutColumnNumber(Normalise(name));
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

    /// <summary>The words of a header in lower case: <c>PhysicalPosition</c> and <c>Median.bp</c> have two each.</summary>
    public static List<string> Words(string name)
    {
        List<string> words = [];
        for (int start = 0, end = 0; start < name.Length; start = end)
        {
            end++;
            while (end < name.Length && ContinuesWord(name[end - 1], name[end]))
                end++;
            if (char.IsLetterOrDigit(name[start]))
                words.Add(name[start..end].ToLowerInvariant());
        }

        return words;
    }

    public static bool SuggestsChromosome(string name) => HasWord(name, ChromosomeWords);

    public static bool SuggestsPlace(string name) =>
        (HasWord(name, PlaceWords) || UnitOf(name) is not null) && !SuggestsEnd(name);

    public static bool SuggestsEnd(string name) => HasWord(name, End);

    public static bool SuggestsTime(string name) => HasWord(name, TimeWords);

    public static bool SuggestsBaf(string name) =>
        HasWord(name, ["baf"]) || Normalise(name).Contains("ballelefreq", StringComparison.Ordinal);

    public static bool SuggestsLogRatio(string name) =>
        Words(name).Exists(word => word is "lrr" || word.StartsWith("log", StringComparison.Ordinal));

    public static bool SuggestsIdentifier(string name) => HasWord(name, IdentifierWords);

    /// <summary>Whether a header is that of a property of the reference genome.</summary>
    public static bool SuggestsAnnotation(string name) => HasWord(name, AnnotationWords);

    /// <summary>Whether a header is that of something measured beside a sample's copy number, and so is no sample.</summary>
    public static bool SuggestsOtherSignal(string name) => HasWord(name, OtherSignalWords);

    /// <summary>The unit of bases that a header has, as <c>position_kb</c> does; or null.</summary>
    public static Coordinates? UnitOf(string name)
    {
        if (HasWord(name, KilobaseWords))
            return Coordinates.Kilobases;
        return HasWord(name, MegabaseWords) ? Coordinates.Megabases : null;
    }

    /// <summary><c>bcftools query -H</c> puts each column's number before its name.</summary>
    private static string WithoutColumnNumber(string name)
    {
        int close = name.StartsWith('[') ? name.AsSpan(1).IndexOfAnyExceptInRange('0', '9') + 1 : 0;
        return close > 1 && name[close] == ']' ? name[(close + 1)..] : name;
    }

    private static bool HasWord(string name, string[] words) => Words(name).Exists(word => Has(words, word));

    private static bool ContinuesWord(char before, char next) =>
        char.IsLetterOrDigit(before) && char.IsLetterOrDigit(next) && !(char.IsLower(before) && char.IsUpper(next));

    private static bool Has(string[] keys, string key) => Array.IndexOf(keys, key) >= 0;
}
