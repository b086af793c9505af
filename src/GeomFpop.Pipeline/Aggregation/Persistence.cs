using System.Runtime.InteropServices;
using GeomFpop.Formats.Output;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>Over what share of a sweep each change is found, at exactly that row.</summary>
/// <remarks>
/// Penalties act by their ratios, so a range is measured on a log scale: a change that lives from 1 to 10 in 1..100 has 0.5.
/// In a list or a grid each setting counts once, and a range among other settings counts as one of them.
/// </remarks>
internal static class Persistence
{
    /// <param name="results">One series' labelled results. Each is replaced by one whose segments have a persistence.</param>
    public static void Mark(List<SeriesResult> results)
    {
        // Where optima tie, methods may differ, so each is measured against itself.
        foreach (IGrouping<string, int> method in Enumerable.Range(0, results.Count).GroupBy(i => results[i].Method))
        {
            Dictionary<int, double> weightOfChange = [];
            double total = 0;
            foreach (IGrouping<string?, SeriesResult> setting in method.Select(i => results[i]).GroupBy(result => result.Setting))
            {
                double width = setting.Sum(Width);
                foreach (SeriesResult result in setting)
                {
                    double weight = width > 0 ? Width(result) / width : 1;
                    total += weight;
                    for (int s = 1; s < result.Segments.Count; s++)
                        CollectionsMarshal.GetValueRefOrAddDefault(weightOfChange, result.Segments[s].From, out _) += weight;
                }
            }

            foreach (int i in method)
            {
                SegmentResult[] segments = [.. results[i].Segments];
                for (int s = 1; s < segments.Length; s++)
                    segments[s] = segments[s] with { Persistence = weightOfChange[segments[s].From] / total };
                results[i] = results[i] with { Segments = segments };
            }
        }
    }

    private static double Width(SeriesResult result) =>
        result is { PenaltyFrom: double from, PenaltyTo: double to } ? Math.Log(to) - Math.Log(from) : 1;
}
