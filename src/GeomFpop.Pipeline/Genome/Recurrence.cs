namespace GeomFpop.Pipeline.Genome;

/// <summary>One profile's change, which lies somewhere between the rows on its two sides.</summary>
internal readonly record struct Change(double From, double To, int Profile, float Step)
{
    public double Middle => (From + To) / 2;
}

/// <summary>A place where several profiles change.</summary>
/// <param name="From">The start of the span that holds all their changes.</param>
/// <param name="To">Its end.</param>
/// <param name="Samples">How many profiles change there.</param>
/// <param name="Up">How many of those step up, judged by their largest step there.</param>
internal sealed record Breakpoint(double From, double To, int Samples, int Up);

/// <summary>
/// Groups the changes that lie within a window of one of them, the group with the most profiles first. Each change joins only
/// one group, so a dense run of changes cannot chain into one long breakpoint.
/// </summary>
internal static class Recurrence
{
    /// <returns>The groups of two profiles or more, by position.</returns>
    public static List<Breakpoint> Find(IEnumerable<Change> unsorted, double window)
    {
        Change[] changes = [.. unsorted.OrderBy(change => change.Middle)];
        PriorityQueue<Group, (int, int, int)> queue = new();
        foreach (Group candidate in Candidates(changes, window))
            queue.Enqueue(candidate, candidate.Priority);
        bool[] taken = new bool[changes.Length];
        List<Breakpoint> found = [];
        while (queue.TryDequeue(out Group group, out _))
        {
            if (taken[group.Centre])
                continue;
            Change[] members = [.. Enumerable.Range(group.First, group.Length).Where(i => !taken[i]).Select(i => changes[i])];
            Change[] largestOfEachProfile =
                [.. members.GroupBy(change => change.Profile, (_, own) => own.MaxBy(change => Math.Abs(change.Step)))];
            int profiles = largestOfEachProfile.Length;
            if (profiles == group.Profiles)
            {
                Array.Fill(taken, true, group.First, group.Length);
                int up = largestOfEachProfile.Count(change => change.Step > 0);
                found.Add(new Breakpoint(members.Min(change => change.From), members.Max(change => change.To), profiles, up));
            }
            else if (profiles > 1)
            {
                // An earlier group took some of these changes, so this one goes back into the queue at its new size.
                Group smaller = group with { Profiles = profiles };
                queue.Enqueue(smaller, smaller.Priority);
            }
        }

        return [.. found.OrderBy(breakpoint => breakpoint.From)];
    }

    /// <summary>Slides the window over the sorted changes, and gives a group for each place with two profiles in reach.</summary>
    private static IEnumerable<Group> Candidates(Change[] changes, double window)
    {
        int[] changesOfProfile = new int[changes.Length == 0 ? 0 : changes.Max(change => change.Profile) + 1];
        int profiles = 0;
        int first = 0;
        int end = 0;
        for (int centre = 0, nextCentre = 0; centre < changes.Length; centre = nextCentre)
        {
            double place = changes[centre].Middle;
            while (nextCentre < changes.Length && changes[nextCentre].Middle == place)
                nextCentre++;
            for (; end < changes.Length && changes[end].Middle <= place + window; end++)
            {
                int entering = changes[end].Profile;
                changesOfProfile[entering]++;
                if (changesOfProfile[entering] == 1)
                    profiles++;
            }

            for (; changes[first].Middle < place - window; first++)
            {
                int leaving = changes[first].Profile;
                changesOfProfile[leaving]--;
                if (changesOfProfile[leaving] == 0)
                    profiles--;
            }

            if (profiles > 1)
                yield return new Group(centre, nextCentre - centre, first, end - first, profiles);
        }
    }

    /// <summary>The changes within the window around one place.</summary>
    /// <param name="Centre">The index of the first change at that place.</param>
    /// <param name="ChangesAtCentre">How many changes lie exactly there.</param>
    /// <param name="First">The index of the first change in the window.</param>
    /// <param name="Length">How many changes the window holds.</param>
    /// <param name="Profiles">How many profiles they came from when the group was last queued.</param>
    private readonly record struct Group(int Centre, int ChangesAtCentre, int First, int Length, int Profiles)
    {
        /// <summary>The least comes first: most profiles, then most changes at the centre, then the earliest place.</summary>
        public (int, int, int) Priority => (-Profiles, -ChangesAtCentre, Centre);
    }
}
