using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Local;

/// <summary>Something that has its place in the output.</summary>
internal abstract class Step
{
    public abstract bool IsFinished { get; }

    /// <param name="aggregator">Takes it.</param>
    /// <param name="series">The outcomes so far of a series whose settings are spread over several batches.</param>
    /// <param name="settings">How many outcomes make a whole series.</param>
    public abstract void WriteTo(Aggregator aggregator, List<Outcome> series, int settings);
}
