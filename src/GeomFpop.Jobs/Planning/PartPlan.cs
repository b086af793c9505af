using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Planning;

/// <summary>
/// How one part of a job is solved. Its slices cover each series under each setting exactly once. It is written once, so a
/// unit means the same to every worker and every later run, and aggregation needs no search.
/// </summary>
/// <param name="Catalogues">One for each of the part's sources.</param>
/// <param name="Units">Those that were found in the store are here too, so that what is lost can be computed again.</param>
internal sealed record PartPlan(IReadOnlyList<Catalogue> Catalogues, IReadOnlyList<SolveUnit> Units);

/// <summary>What one worker solves at a time, with its expected time and peak memory.</summary>
internal sealed record SolveUnit(string Key, double Seconds, long Memory, IReadOnlyList<Slice> Slices);

/// <summary>Some series of one pack under some settings.</summary>
/// <param name="Source">An index into the job's sources.</param>
/// <param name="Pack">An index into that source's packs.</param>
/// <param name="From">The first of the pack's series.</param>
/// <param name="To">The one after the last.</param>
/// <param name="Settings">Indices into the job's settings.</param>
/// <param name="Block">Names the blob that solving it writes: a hash of the pack, the series and the settings.</param>
/// <param name="FoundIn">Names a blob from another batch that holds its outcomes, among others.</param>
internal sealed record Slice(int Source, int Pack, int From, int To, IndexSet Settings, string Block, string? FoundIn = null)
{
    [JsonIgnore]
    public long Outcomes => (long)(To - From) * Settings.Count;

    /// <summary>Where to look for its outcomes.</summary>
    public string[] Blocks() => FoundIn is null || FoundIn == Block ? [Block] : [FoundIn, Block];
}

/// <summary>Rising indices, kept as the start and end of each run, since a sweep's are mostly one run.</summary>
internal sealed record IndexSet(int[] Runs)
{
    [JsonIgnore]
    public int Count => Runs.Chunk(2).Sum(run => run[1] - run[0]);

    public static IndexSet Of(IEnumerable<int> rising)
    {
        List<int> runs = [];
        foreach (int index in rising)
        {
            if (runs.Count > 0 && runs[^1] == index)
                runs[^1]++;
            else
                runs.AddRange(index, index + 1);
        }

        return new([.. runs]);
    }

    public int[] ToArray() => [.. Runs.Chunk(2).SelectMany(run => Enumerable.Range(run[0], run[1] - run[0]))];
}
