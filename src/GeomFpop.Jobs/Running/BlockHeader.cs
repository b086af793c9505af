using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Planning;
using GeomFpop.Pipeline;

namespace GeomFpop.Jobs.Running;

/// <summary>Says what a stored block holds. It comes first in the blob, so that planning decodes no results.</summary>
/// <param name="Name">The block's name, with which the blob's name ends.</param>
/// <param name="Unit">The key of the unit that computed it.</param>
/// <param name="Pack">An index into the packs of the block's source.</param>
/// <param name="From">The first series.</param>
/// <param name="To">The series after the last.</param>
/// <param name="Settings">The key of each setting. Outcomes are ordered by series, and within a series by setting.</param>
/// <param name="EmptyOutcomes">The index of each outcome that holds no result, and its failure if it has one.</param>
internal sealed record BlockHeader(
    string Name, string Unit, int Pack, int From, int To, IReadOnlyList<string> Settings,
    IReadOnlyList<(int Index, string? Failure)> EmptyOutcomes)
{
    /// <summary>Counts those of its outcomes that a planned block asks for.</summary>
    public Tally Count(PlannedBlock planned, Analysis analysis)
    {
        if (EmptyOutcomes.Count == 0)
            return Tally.Of(planned.OutcomeCount, []);
        HashSet<string> wantedSettings = [.. planned.Settings.ToArray().Select(index => analysis.Settings[index].Key)];
        List<string?> failures = [.. EmptyOutcomes.Where(empty => IsWanted(empty.Index)).Select(empty => empty.Failure)];
        return Tally.Of(planned.OutcomeCount - failures.Count, [.. failures.OfType<string>().Distinct()]);

        bool IsWanted(int outcome) =>
            planned.From <= SeriesOf(outcome) && SeriesOf(outcome) < planned.To && wantedSettings.Contains(SettingOf(outcome));
    }

    public bool HasFailure(int series, string settingKey) => EmptyOutcomes.Any(
        empty => empty.Failure is not null && SeriesOf(empty.Index) == series && SettingOf(empty.Index) == settingKey);

    private int SeriesOf(int outcome) => From + (outcome / Settings.Count);

    private string SettingOf(int outcome) => Settings[outcome % Settings.Count];
}
