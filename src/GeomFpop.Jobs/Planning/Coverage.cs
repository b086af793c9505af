using GeomFpop.Jobs.Running;

namespace GeomFpop.Jobs.Planning;

/// <summary>Some series of a pack under some of a job's settings, and the stored block that holds them, if one does.</summary>
internal sealed record Patch(int From, int To, int[] Settings, BlockHeader? Block);

/// <summary>Finds what is stored already, whichever batches computed it, and what is left to do.</summary>
internal static class Coverage
{
    /// <summary>Patches that cover every series under every setting exactly once.</summary>
    /// <param name="series">How many the pack has.</param>
    /// <param name="settings">The key of each setting that is wanted.</param>
    /// <param name="blocks">The pack's stored blocks. They may overlap, and hold other settings.</param>
    public static List<Patch> Of(int series, IReadOnlyList<string> settings, IReadOnlyList<BlockHeader> blocks)
    {
        int[] all = [.. Enumerable.Range(0, settings.Count)];
        if (blocks.Count == 0)
            return [new(0, series, all, null)];

        ILookup<string, int> indices = all.ToLookup(index => settings[index]);
        List<(BlockHeader Block, int[] Settings)> useful = [.. blocks
            .Select(
                block => (Block: block, Settings: block.Settings.Distinct().SelectMany(key => indices[key]).Order().ToArray()))
            .Where(offer => offer.Settings.Length > 0)
            .OrderByDescending(offer => (long)offer.Settings.Length * (offer.Block.To - offer.Block.From))];
        int[] cuts = [.. useful.SelectMany(offer => (int[])[offer.Block.From, offer.Block.To]).Append(0).Append(series)
            .Distinct().Order()];

        List<Patch> patches = [];
        Dictionary<string, int> latest = [];
        foreach ((int from, int to) in cuts.Zip(cuts.Skip(1)))
        {
            HashSet<int> missing = [.. all];
            foreach ((BlockHeader block, int[] held) in useful.Where(offer => offer.Block.From <= from && to <= offer.Block.To))
                Add(new(from, to, [.. held.Where(missing.Remove)], block));
            Add(new(from, to, [.. missing.Order()], null));
        }

        return patches;

        // A patch grows over the cuts that other blocks made, so that its own block is read once.
        void Add(Patch patch)
        {
            if (patch.Settings.Length == 0)
                return;
            string name = patch.Block?.Name ?? "";
            if (latest.TryGetValue(name, out int at) && patches[at].To == patch.From
                && patches[at].Settings.AsSpan().SequenceEqual(patch.Settings))
            {
                patches[at] = patches[at] with { To = patch.To };
                return;
            }

            latest[name] = patches.Count;
            patches.Add(patch);
        }
    }
}
