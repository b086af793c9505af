using GeomFpop.Jobs.Running;

namespace GeomFpop.Jobs.Planning;

/// <summary>The outcomes of some consecutive series of a pack, under some of a job's settings.</summary>
/// <param name="From">The first series.</param>
/// <param name="To">The series after the last.</param>
/// <param name="Settings">Rising indices into the job's settings.</param>
/// <param name="StoredIn">The stored block that holds them all, or null if they have yet to be solved.</param>
internal sealed record OutcomeSet(int From, int To, int[] Settings, BlockHeader? StoredIn);

/// <summary>Finds which outcomes of a pack are stored already, whichever jobs computed them, and which are missing.</summary>
internal static class Coverage
{
    /// <summary>Sets that together hold every series under every setting exactly once.</summary>
    /// <param name="seriesCount">How many series the pack has.</param>
    /// <param name="settingKeys">The key of each setting that is wanted.</param>
    /// <param name="blocks">The pack's stored blocks. They may overlap, and may hold other settings too.</param>
    public static List<OutcomeSet> Of(int seriesCount, IReadOnlyList<string> settingKeys, IReadOnlyList<BlockHeader> blocks)
    {
        int[] allSettings = [.. Enumerable.Range(0, settingKeys.Count)];
        if (blocks.Count == 0)
            return [new(0, seriesCount, allSettings, StoredIn: null)];

        // Between two neighbouring boundaries, each block holds either all the series or none of them.
        List<OutcomeSet> stored = WantedOutcomesLargestFirst(settingKeys, blocks);
        SortedSet<int> boundaries = [0, seriesCount, .. stored.Select(set => set.From), .. stored.Select(set => set.To)];

        List<OutcomeSet> sets = [];
        Dictionary<string, int> latestSetOfBlock = [];
        foreach ((int from, int to) in boundaries.Zip(boundaries.Skip(1)))
        {
            HashSet<int> missing = [.. allSettings];
            foreach (OutcomeSet candidate in stored.Where(set => set.From <= from && to <= set.To))
            {
                int[] supplied = Array.FindAll(candidate.Settings, missing.Contains);
                missing.ExceptWith(supplied);
                Add(new(from, to, supplied, candidate.StoredIn));
            }

            Add(new(from, to, [.. missing.Order()], StoredIn: null));
        }

        return sets;

        // A set is extended across the boundaries that other blocks made, so that its own block is read only once.
        void Add(OutcomeSet set)
        {
            if (set.Settings.Length == 0)
                return;
            string block = set.StoredIn?.Name ?? "";
            if (latestSetOfBlock.TryGetValue(block, out int latest) && Continues(set, sets[latest]))
            {
                sets[latest] = sets[latest] with { To = set.To };
                return;
            }

            latestSetOfBlock[block] = sets.Count;
            sets.Add(set);
        }
    }

    /// <summary>For each block that holds any of the wanted settings, all the outcomes that it could supply.</summary>
    private static List<OutcomeSet> WantedOutcomesLargestFirst(
        IReadOnlyList<string> settingKeys, IReadOnlyList<BlockHeader> blocks)
    {
        ILookup<string, int> indicesOfKey = Enumerable.Range(0, settingKeys.Count).ToLookup(index => settingKeys[index]);
        return [.. blocks
            .Select(block => new OutcomeSet(block.From, block.To, WantedSettings(block), block))
            .Where(set => set.Settings.Length > 0)
            .OrderByDescending(set => (long)set.Settings.Length * (set.To - set.From))];

        int[] WantedSettings(BlockHeader block) => [.. block.Settings.Distinct().SelectMany(key => indicesOfKey[key]).Order()];
    }

    private static bool Continues(OutcomeSet later, OutcomeSet earlier) =>
        earlier.To == later.From && earlier.Settings.AsSpan().SequenceEqual(later.Settings);
}
