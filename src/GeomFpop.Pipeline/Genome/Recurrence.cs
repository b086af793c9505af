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
/// Groups changes greedily. The change with the most profiles changing within the window around it takes all those changes,
/// and so on with the rest. So each change counts once, and a dense run of them cannot chain into one long breakpoint.
/// </summary>
internal static class Recurrence
{
    /// <returns>The groups of two profiles or more, by position.</returns>
    public static List<Breakpoint> Find(IEnumerable<Change> unsorted, double window)
    {
        Change[] changes = [.. unsorted.OrderBy(change => change.Middle)];
        PriorityQueue<(int Centre, int From, int To), (int, int, int)> centres = Centres(changes, window);
        bool[] taken = new bool[changes.Length];
        List<Breakpoint> found = [];
        while (centres.TryDequeue(out (int Centre, int From, int To) next, out (int Profiles, int, int) rank))
        {
            if (taken[next.Centre])
                continue;
            Change[] near = [.. Enumerable.Range(next.From, next.To - next.From).Where(i => !taken[i]).Select(i => changes[i])];
            Change[] largest = [.. near.GroupBy(change => change.Profile, (_, own) => own.MaxBy(one => Math.Abs(one.Step)))];
            if (largest.Length == -rank.Profiles)
            {
                Array.Fill(taken, true, next.From, next.To - next.From);
                found.Add(new Breakpoint(near.Min(change => change.From), near.Max(change => change.To), largest.Length,
                    largest.Count(change => change.Step > 0)));
            }
            else if (largest.Length > 1)
            {
                // A neighbour has taken some of its changes, so it waits for its new turn.
                centres.Enqueue(next, rank with { Profiles = -largest.Length });
            }
        }

        return [.. found.OrderBy(breakpoint => breakpoint.From)];
    }

    /// <summary>Each distinct place with the changes in its window: most profiles first, then most changes just there.</summary>
    private static PriorityQueue<(int Centre, int From, int To), (int, int, int)> Centres(Change[] changes, double window)
    {
        PriorityQueue<(int, int, int), (int, int, int)> centres = new();
        int[] inWindow = new int[changes.Length == 0 ? 0 : changes.Max(change => change.Profile) + 1];
        for (int centre = 0, next = 0, from = 0, to = 0, profiles = 0; centre < changes.Length; centre = next)
        {
            double place = changes[centre].Middle;
            while (next < changes.Length && changes[next].Middle == place)
                next++;
            for (; to < changes.Length && changes[to].Middle <= place + window; to++)
                profiles += inWindow[changes[to].Profile]++ == 0 ? 1 : 0;
            for (; changes[from].Middle < place - window; from++)
                profiles -= --inWindow[changes[from].Profile] == 0 ? 1 : 0;
            if (profiles > 1)
                centres.Enqueue((centre, from, to), (-profiles, centre - next, centre));
        }

        return centres;
    }
}
