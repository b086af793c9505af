using System.Runtime.InteropServices;
using GeomFpop.Formats.Output;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>Measures a change's persistence: the share of a sweep that finds it at exactly that row.</summary>
/// <remarks>
/// Penalties act by their ratios, so a range is measured on a log scale: a change found from 1 to 10 in 1..100 has 0.5.
/// In a list or a grid each setting counts once, and a range among other settings counts as one of them.
/// </remarks>
internal static class Persistence
{
    /// <param name="results">One series' labelled results. Each is replaced by one whose segments have a persistence.</param>
    public static void Mark(List<SeriesResult> results)
    {
        // Methods may choose differently among tied optima, so each method's results are compared only with each other.
        foreach (IGrouping<string, int> indices in Enumerable.Range(0, results.Count).GroupBy(i => results[i].Method))
        {
            (Dictionary<int, double> weightOfChange, double total) = Weigh(indices.Select(i => results[i]));
            foreach (int i in indices)
            {
                SegmentResult[] segments = [.. results[i].Segments];
                for (int s = 1; s < segments.Length; s++)
                    segments[s] = segments[s] with { Persistence = weightOfChange[segments[s].From] / total };
                results[i] = results[i] with { Segments = segments };
            }
        }
    }

    /// <summary>The weight of the results that have a change at each row, and the weight of them all.</summary>
    private static (Dictionary<int, double> WeightOfChange, double Total) Weigh(IEnumerable<SeriesResult> results)
    {
        Dictionary<int, double> weightOfChange = [];
        double total = 0;
        foreach (IGrouping<string?, SeriesResult> setting in results.GroupBy(result => result.Setting))
        {
            double width = setting.Sum(LogWidth);
            foreach (SeriesResult result in setting)
            {
                double weight = width > 0 ? LogWidth(result) / width : 1;
                total += weight;
                for (int s = 1; s < result.Segments.Count; s++)
                    CollectionsMarshal.GetValueRefOrAddDefault(weightOfChange, result.Segments[s].From, out _) += weight;
            }
        }

        return (weightOfChange, total);
    }

    private static double LogWidth(SeriesResult result) =>
        result is { PenaltyFrom: double from, PenaltyTo: double to } ? Math.Log(to) - Math.Log(from) : 1;
}
