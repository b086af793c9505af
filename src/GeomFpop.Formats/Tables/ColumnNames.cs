using System.Globalization;
using System.IO.Enumeration;

namespace GeomFpop.Formats.Tables;

/// <summary>The headers that give a column a role, and the ways in which an option names columns.</summary>
internal static class ColumnNames
{
    public static readonly string[] Sample = ["sample", "sampleid", "profileid", "series"];
    public static readonly string[] Chromosome = ["chromosome", "chrom", "chr", "contig", "seqnames"];
    public static readonly string[] Position =
        ["position", "pos", "start", "chromstart", "timestamp", "date", "time", "year", "index"];
    public static readonly string[] End = ["end", "chromend", "stop"];

    /// <summary>A name in lower case, without dots, spaces, underscores, hyphens, quotes or a leading <c>#</c>.</summary>
    public static string Plain(string name)
    {
        char[] plain = new char[name.Length];
        int length = 0;
        foreach (char c in name)
        {
            if (!(c is '.' or '_' or '-' or '\'' or '\ufeff' || char.IsWhiteSpace(c) || (c == '#' && length == 0)))
                plain[length++] = char.ToLowerInvariant(c);
        }

        return new(plain, 0, length);
    }

    /// <summary>The plain name, and for a position such as <c>Time (s)</c>, without its unit.</summary>
    public static string Key(string name)
    {
        string plain = Plain(name);
        return plain is [.., ')' or ']'] && plain.AsSpan().IndexOfAny('(', '[') is > 0 and int unit
            && plain[..unit] is var bare and not "index" && (Has(Position, bare) || Has(End, bare)) ? bare : plain;
    }

    public static bool IsRole(string key) => Has(Sample, key) || Has(Chromosome, key) || Has(Position, key) || Has(End, key);

    /// <summary>What pandas and readr call an index that had no name, once it has been read and saved again.</summary>
    public static bool IsIndex(string name) =>
        name is "...1" or "row.names" || name.StartsWith("Unnamed: 0", StringComparison.Ordinal)
        || name.StartsWith("__index_level_", StringComparison.Ordinal);

    /// <summary>The column that an option names: exactly, in any spelling, or by its number.</summary>
    public static int Resolve(Reading reading, TableHead head, string option, string typed) =>
        Lookup(head, typed) is >= 0 and int column ? column : throw NoSuchColumn(reading, head, option, typed);

    /// <summary>The columns that <c>--values</c> lists, and for each whether it was named or only matched by a glob.</summary>
    public static OrderedDictionary<int, bool> ResolveValues(Reading reading, TableHead head, string list)
    {
        OrderedDictionary<int, bool> columns = [];
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        foreach (string typed in Has(head.Names, list) ? [list] : list.Split(',', Tidy))
        {
            if (Lookup(head, typed) is >= 0 and int named)
            {
                columns[named] = true;
                continue;
            }

            bool matched = false;
            for (int column = 0; column < head.Width; column++)
            {
                if (!FileSystemName.MatchesSimpleExpression(typed, head.Names[column]))
                    continue;
                matched = true;
                columns.TryAdd(column, false);
            }

            if (!matched)
                throw NoSuchColumn(reading, head, "--values", typed);
        }

        return columns;
    }

    private static bool Has(string[] names, string name) => Array.IndexOf(names, name) >= 0;

    private static int Lookup(TableHead head, string typed)
    {
        int column = Array.IndexOf(head.Names, typed);
        if (column < 0 && Plain(typed) is { Length: > 0 } plain)
            column = Array.FindIndex(head.Names, name => Plain(name) == plain) is >= 0 and int found ? found : head.Find(plain);
        return column < 0 && int.TryParse(typed, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number <= head.Width
            ? number - 1
            : column;
    }

    private static InputException NoSuchColumn(Reading reading, TableHead head, string option, string typed) =>
        reading.Error($"{option} names {UserText.Quote(typed)}, but there is no such column. " + (head.HasNames
            ? $"The columns are: {UserText.List(head.Names, 30)}."
            : $"The columns have no names: give a number from 1 to {head.Width}."));
}
