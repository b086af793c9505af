using GeomFpop.Formats.Output;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>Puts together what a sweep found for one series, from settings that were solved apart.</summary>
internal static class SweepResults
{
    /// <summary>Labels each result with its setting, and joins the pieces of ranges.</summary>
    public static List<SeriesResult> Combine(IReadOnlyList<Setting> settings, IReadOnlyList<Outcome> outcomes)
    {
        List<SeriesResult> results = new(settings.Count);
        for (int start = 0, end; start < settings.Count; start = end)
        {
            end = EndOfRange(settings, start);
            IEnumerable<SeriesResult> found =
                settings[start].Target is PenaltyRange ? Path(outcomes, start, end) : outcomes[start].Results;
            foreach (SeriesResult result in found)
                results.Add(result with { Setting = settings[start].Label });
        }

        return results;
    }

    /// <summary>With a piece missing the rest would not tile their range, so they all take the first failure.</summary>
    public static IReadOnlyList<Outcome> WithoutBrokenRanges(IReadOnlyList<Setting> settings, IReadOnlyList<Outcome> outcomes)
    {
        Outcome[]? whole = null;
        for (int start = 0, end; start < settings.Count; start = end)
        {
            end = EndOfRange(settings, start);
            int failed = start;
            while (failed < end && outcomes[failed].Failure is null)
                failed++;
            if (failed < end && end - start > 1)
                Array.Fill(whole ??= [.. outcomes], outcomes[failed], start, end - start);
        }

        return whole ?? outcomes;
    }

    /// <summary>Joins the pieces of one range. A segmentation that is optimal on both sides of a cut appears once.</summary>
    public static List<SeriesResult> Path(IReadOnlyList<Outcome> pieces, int start, int end)
    {
        List<SeriesResult> path = [];
        for (int piece = start; piece < end; piece++)
        {
            foreach (SeriesResult result in pieces[piece].Results)
            {
                if (path.Count > 0 && (result.Changes == path[^1].Changes || IsPoint(result)))
                    path[^1] = Spanning(path[^1], path[^1], result);
                else if (path.Count > 0 && IsPoint(path[^1]))
                    path[^1] = Spanning(result, path[^1], result);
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

    /// <summary>A cut that falls on a tie can turn up a segmentation that is optimal there alone.</summary>
    private static bool IsPoint(SeriesResult result) => result.PenaltyTo <= result.PenaltyFrom;

    private static SeriesResult Spanning(SeriesResult kept, SeriesResult first, SeriesResult last) => kept with
    {
        PenaltyFrom = first.PenaltyFrom,
        PenaltyTo = last.PenaltyTo,
        Penalty = Math.Sqrt(first.PenaltyFrom!.Value) * Math.Sqrt(last.PenaltyTo!.Value),
        Seconds = first.Seconds + last.Seconds,
    };
}
