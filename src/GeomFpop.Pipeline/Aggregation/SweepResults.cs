using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>Puts together what a sweep found for one series, from settings that were solved apart.</summary>
internal static class SweepResults
{
    /// <summary>A series' results in the order of the output.</summary>
    /// <param name="analysis">What was solved.</param>
    /// <param name="outcomes">One for each of its settings.</param>
    /// <param name="marksPersistence">Whether changes get their persistence, where there are several targets.</param>
    public static IReadOnlyList<SeriesResult> Of(Analysis analysis, IReadOnlyList<Outcome> outcomes, bool marksPersistence)
    {
        if (!analysis.IsSweep)
            return outcomes[0].Results;
        IReadOnlyList<Setting> settings = analysis.Settings;
        List<SeriesResult> results = Combine(settings, outcomes);
        if (marksPersistence && (settings[0].Target is PenaltyRange || settings[0].Label != settings[^1].Label))
            Persistence.Mark(results);
        return results;
    }

    /// <summary>Labels each result with its setting, and joins the pieces of ranges.</summary>
    public static List<SeriesResult> Combine(IReadOnlyList<Setting> settings, IReadOnlyList<Outcome> outcomes)
    {
        List<SeriesResult> results = new(settings.Count);
        for (int start = 0, end; start < settings.Count; start = end)
        {
            end = EndOfRange(settings, start);
            Setting setting = settings[start];
            IReadOnlyList<SeriesResult> found =
                setting.Target is PenaltyRange ? Path(outcomes, start, end) : outcomes[start].Results;
            for (int i = 0; i < found.Count; i++)
                results.Add(found[i] with { Setting = setting.Label });
        }

        return results;
    }

    /// <summary>If a piece of a range failed, the others would leave a gap, so all its pieces take that failure.</summary>
    public static IReadOnlyList<Outcome> WithoutBrokenRanges(IReadOnlyList<Setting> settings, IReadOnlyList<Outcome> outcomes)
    {
        Outcome[]? replaced = null;
        for (int start = 0, end; start < settings.Count; start = end)
        {
            end = EndOfRange(settings, start);
            int failed = start;
            while (failed < end && outcomes[failed].Failure is null)
                failed++;
            if (failed < end && end - start > 1)
            {
                replaced ??= [.. outcomes];
                Array.Fill(replaced, outcomes[failed], start, end - start);
            }
        }

        return replaced ?? outcomes;
    }

    /// <summary>Joins the pieces of one range. A segmentation that is optimal on both sides of a cut appears once.</summary>
    public static List<SeriesResult> Path(IReadOnlyList<Outcome> pieces, int start, int end)
    {
        List<SeriesResult> path = [];
        for (int piece = start; piece < end; piece++)
        {
            foreach (SeriesResult result in pieces[piece].Results)
            {
                if (path.Count > 0 && (result.Changes == path[^1].Changes || HoldsAtOnePenalty(result)))
                    path[^1] = Spanning(kept: path[^1], first: path[^1], last: result);
                else if (path.Count > 0 && HoldsAtOnePenalty(path[^1]))
                    path[^1] = Spanning(kept: result, first: path[^1], last: result);
                else
                    path.Add(result);
            }
        }

        return path;
    }

    private static int EndOfRange(IReadOnlyList<Setting> settings, int start)
    {
        int end = start + 1;
        while (end < settings.Count && settings[end].ContinuesRange)
            end++;
        return end;
    }

    /// <summary>When a range is cut at a tie, a piece may find a segmentation that is optimal only at the cut.</summary>
    private static bool HoldsAtOnePenalty(SeriesResult result) => result.PenaltyTo <= result.PenaltyFrom;

    /// <summary>One of two neighbouring results, widened to the penalties and the time of both.</summary>
    private static SeriesResult Spanning(SeriesResult kept, SeriesResult first, SeriesResult last) => kept with
    {
        PenaltyFrom = first.PenaltyFrom,
        PenaltyTo = last.PenaltyTo,
        Penalty = Math.Sqrt(first.PenaltyFrom!.Value) * Math.Sqrt(last.PenaltyTo!.Value),
        Seconds = first.Seconds + last.Seconds,
        CpuSeconds = first.CpuSeconds + last.CpuSeconds,
    };
}
