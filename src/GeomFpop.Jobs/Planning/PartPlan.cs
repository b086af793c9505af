using System.Text.Json.Serialization;

namespace GeomFpop.Jobs.Planning;

/// <summary>
/// How one part of a job is solved. Its blocks cover each series under each setting exactly once. It is written once, so a
/// unit means the same to every worker and every later run, and the results can be read without a search.
/// </summary>
/// <param name="Sources">A summary of each of the part's sources.</param>
/// <param name="Units">All the units. Those found in the store are here too, so that they can be solved again if lost.</param>
internal sealed record PartPlan(
    [property: JsonPropertyName("catalogues")] IReadOnlyList<SourceSummary> Sources, IReadOnlyList<SolveUnit> Units)
{
    public IEnumerable<PlannedBlock> Blocks() => Units.SelectMany(unit => unit.Blocks);

    public SolveUnit? FindUnit(string? key) => Units.FirstOrDefault(unit => unit.Key == key);
}

/// <summary>The blocks that one worker solves at a time, with their expected time and peak memory.</summary>
internal sealed record SolveUnit(
    string Key, double Seconds, long Memory, [property: JsonPropertyName("slices")] IReadOnlyList<PlannedBlock> Blocks);

/// <summary>A block that a job needs: the outcomes of some consecutive series of one pack, under some settings.</summary>
/// <param name="Source">An index into the job's sources.</param>
/// <param name="Pack">An index into that source's packs.</param>
/// <param name="From">The first of the pack's series.</param>
/// <param name="To">The series after the last.</param>
/// <param name="Settings">Indices into the job's settings.</param>
/// <param name="Name">The name that it is stored under when solved: a hash of the pack, the series and the settings.</param>
/// <param name="FoundIn">The name of a block that was stored already and holds these outcomes, perhaps among others.</param>
internal sealed record PlannedBlock(
    int Source, int Pack, int From, int To, IndexSet Settings, [property: JsonPropertyName("block")] string Name,
    string? FoundIn = null)
{
    [JsonIgnore]
    public long OutcomeCount => (long)(To - From) * Settings.Count;

    public bool Holds(int series, int setting) => From <= series && series < To && Settings.Contains(setting);

    /// <summary>The names of the blocks that may hold its outcomes, in the order to try them.</summary>
    public string[] NamesToTry() => FoundIn is null || FoundIn == Name ? [Name] : [FoundIn, Name];
}
