using GeomFpop.Formats;
using GeomFpop.Formats.Inputs;
using GeomFpop.Formats.Tables;

namespace GeomFpop.Pipeline.Genome;

/// <summary>A gene or another named part of a chromosome, counted from 0 with its end excluded.</summary>
internal sealed record NamedRegion(string Name, string Chromosome, double Start, double End);

/// <summary>Reads the BED file of <c>--regions</c>.</summary>
internal static class RegionList
{
    public const int MostRegions = 1_000_000;

    /// <summary>Rows with one name on one chromosome, such as a gene's exons, become one region.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no list of regions.</exception>
    public static IReadOnlyList<NamedRegion> Read(InputSource input)
    {
        using var table = new RegionTable(input, new ReadOptions());
        TableHead head = table.Head;
        int[] columns = [head.Find(ColumnNames.Chromosome), head.Find("start", "chromstart"), head.Find(ColumnNames.End)];
        int name = head.Find("name", "gene", "genename", "symbol", "region");
        if (columns.Contains(-1))
            columns = [0, 1, 2];
        if (name < 0 && head.Width > 3 && !columns.Contains(3))
            name = 3;
        if (head.Width < 3)
            throw InputException.In(input.Name, "a BED file has a chromosome, a start and an end in each row, and then a name.");

        OrderedDictionary<(string, string), NamedRegion> regions = [];
        foreach ((_, double start, double end) in table.Regions(columns[1], columns[2]))
        {
            string chromosome = table.Text(columns[0]);
            string title = table.Text(name) is not ("" or "." or "+" or "-") and string typed
                ? typed
                : $"{chromosome}:{start}-{end}";
            regions[(title, chromosome)] = regions.TryGetValue((title, chromosome), out NamedRegion? known)
                ? known with { Start = Math.Min(known.Start, start), End = Math.Max(known.End, end) }
                : new(title, chromosome, start, end);
            if (regions.Count > MostRegions)
                throw InputException.In(input.Name, $"it has more than {MostRegions:N0} regions, the limit. Split it.");
        }

        return [.. regions.Values];
    }
}
