using GeomFpop.Pipeline.Solving;

namespace GeomFpop.Pipeline.Aggregation;

/// <summary>Where the aggregator's results go: a file of segments, a table about the cohort, or a score against labels.</summary>
internal abstract class ResultSink : IDisposable
{
    /// <summary>Opens the output. Call it before the work, so that a file that cannot be made is found early.</summary>
    /// <param name="analysis">What is solved.</param>
    /// <param name="output">What to write.</param>
    /// <param name="standardOutput">Used where <paramref name="output"/> names no file. It stays open.</param>
    public static ResultSink Open(Analysis analysis, OutputSpec output, Stream standardOutput)
    {
        output.Check(analysis);
        return new WrittenResults(analysis, output, standardOutput);
    }

    /// <summary>Takes one series.</summary>
    /// <param name="sample">The name to write, which no other sample of the run has.</param>
    /// <param name="outcomes">One for each of the analysis' settings. At least one has a result.</param>
    public abstract void Add(string sample, IReadOnlyList<Outcome> outcomes);

    /// <summary>What the user should know before trusting the output. Read it after <see cref="Complete"/>.</summary>
    public virtual string? Warning => null;

    /// <summary>What an empty output means. Read it after <see cref="Complete"/>.</summary>
    public virtual string? Note => null;

    /// <summary>Takes each note, warning and error about the inputs, as the user sees it.</summary>
    public virtual void AddMessage(string line)
    {
    }

    /// <summary>Finishes the output. Without this call, no file appears.</summary>
    public abstract void Complete();

    public virtual void Dispose()
    {
    }
}
