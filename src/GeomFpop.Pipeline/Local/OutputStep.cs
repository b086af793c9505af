using GeomFpop.Pipeline.Aggregation;
using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Local;

/// <summary>Something that waits for its turn in the output: a <see cref="Batch"/>, or a reader's messages.</summary>
internal abstract class OutputStep
{
    /// <summary>Whether it is ready to be written.</summary>
    public abstract bool IsFinished { get; }

    /// <param name="aggregator">Takes the outcomes or messages.</param>
    /// <param name="partialSeries">The outcomes so far of a series whose settings are spread over several batches.</param>
    public abstract void WriteTo(Aggregator aggregator, List<Outcome> partialSeries);
}
