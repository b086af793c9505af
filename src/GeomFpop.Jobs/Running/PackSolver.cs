using GeomFpop.Formats.Samples;
using GeomFpop.Jobs.Planning;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Solving;
using GeomFpop.Pipeline.Sweeps;

namespace GeomFpop.Jobs.Running;

/// <summary>Solves slices of one loaded pack, by the same code as a run without a store.</summary>
internal sealed class PackSolver(Analysis analysis, IReadOnlyList<Sample> samples)
{
    private SampleSolver? current;

    public ResultBlock Solve(Slice slice, string unit, CancellationToken token)
    {
        Setting[] settings = Array.ConvertAll(slice.Settings.ToArray(), index => analysis.Settings[index]);
        List<Outcome> outcomes = [];
        int first = 0;
        foreach (Sample sample in samples)
        {
            for (int series = Math.Max(0, slice.From - first); series < Math.Min(sample.Series.Count, slice.To - first); series++)
            {
                if (!ReferenceEquals(current?.Sample, sample))
                    current = new SampleSolver(analysis, sample);
                outcomes.AddRange(current!.Solve(series, settings, progress: null, token));
            }

            first += sample.Series.Count;
        }

        return ResultBlock.Of(slice, unit, Array.ConvertAll(settings, setting => setting.Key), [.. outcomes]);
    }
}
