using GeomFpop.Formats.Output;
using GeomFpop.Formats.Samples;

namespace GeomFpop.Pipeline.Genome;

/// <summary>Writes the table of <c>--regions</c>: each profile's mean and call in each region.</summary>
/// <remarks>
/// A region that several segments overlap gets the one that lies furthest from neutral, so that a deletion of a few exons is not
/// averaged away. The long table is written as the profiles come. A matrix has to wait for them all.
/// </remarks>
internal sealed class RegionCalls(Stream stream, OutputFormat format, RegionsSpec spec, CallRules rules) : IDisposable
{
    private static readonly string[] RegionColumns = ["region", "chromosome", "start", "end"];

    private readonly ILookup<string, int> regionsOn =
        spec.Regions.Index().ToLookup(entry => Chromosomes.Key(entry.Item.Chromosome), entry => entry.Index);

    private readonly List<(string Sample, Found[] InRegions)> matrix = [];
    private TableWriter? table;
    private bool coversAny;

    public string? Warning => coversAny
        ? null
        : "no segment overlaps any of the --regions. Check that both have the same chromosomes, and positions in bases.";

    public void Add(Profile profile)
    {
        var found = new Found[spec.Regions.Count];
        foreach (SeriesResult result in profile.Series)
        {
            ProfileRegion[] parts = [.. profile.Regions(result)];
            foreach (int region in regionsOn[Chromosomes.Key(result.Chromosome)])
                found[region] = Find(spec.Regions[region], parts, result);
        }

        coversAny |= Array.Exists(found, one => one.Segments > 0);
        if (spec.Matrix is not null)
        {
            matrix.Add((profile.Name, found));
            return;
        }

        table ??= TableWriter.Create(stream, format, [.. RegionColumns, "sample", "mean", "call", "focal", "segments"]);
        foreach ((NamedRegion region, Found one) in spec.Regions.Zip(found))
        {
            Cell focal = one.IsFocal is bool isFocal ? isFocal : default(Cell);
            table.Write([.. CellsOf(region), profile.Name, one.Mean, one.Call, focal, one.Segments]);
        }
    }

    public void Complete()
    {
        if (table is null)
        {
            table = TableWriter.Create(stream, format, [.. RegionColumns, .. matrix.Select(column => column.Sample)]);
            foreach ((int i, NamedRegion region) in spec.Regions.Index())
                table.Write([.. CellsOf(region), .. matrix.Select(column => CellOf(column.InRegions[i]))]);
        }

        table.Complete();

        Cell CellOf(Found found) => spec.Matrix == "mean" ? (Cell)found.Mean : found.Call;
    }

    public void Dispose() => table?.Dispose();

    private static Cell[] CellsOf(NamedRegion region) =>
    [
        region.Name, region.Chromosome, Cell.Position(region.Start, Coordinates.ZeroBased),
        Cell.Position(region.End, Coordinates.ZeroBased),
    ];

    private Found Find(NamedRegion region, ProfileRegion[] parts, SeriesResult result)
    {
        double bases = result.Coordinates.Bases();
        Found found = default;
        double furthest = -1;
        foreach ((double from, double to, double level, SegmentResult segment) in parts)
        {
            if (to * bases <= region.Start || from * bases >= Math.Max(region.End, region.Start + 1))
                continue;
            string? call = rules.NameOf(level, segment.Call?.Imbalance ?? double.NaN);

            // Loss of heterozygosity is further from neutral than any level that is not called.
            double distance = call == "loh" ? Math.BitDecrement(rules.Margin) : Math.Abs(level - rules.Neutral);
            if (distance > furthest)
            {
                furthest = distance;
                found = new(level + (result.Centring?.Baseline ?? 0), call, segment.Call?.IsFocal, found.Segments);
            }

            found = found with { Segments = found.Segments + 1 };
        }

        return found;
    }

    /// <summary>What a profile has in one region. The default stands for no segment.</summary>
    private readonly record struct Found(double? Mean, string? Call, bool? IsFocal, int Segments);
}

/// <summary>What <c>--regions</c> and <c>--matrix</c> ask for.</summary>
/// <param name="Regions">The rows.</param>
/// <param name="Matrix">"mean" or "call" for a column for each sample; null for a row for each region and sample.</param>
internal sealed record RegionsSpec(IReadOnlyList<NamedRegion> Regions, string? Matrix);
