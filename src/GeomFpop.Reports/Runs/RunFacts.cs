using GeomFpop.Formats.Inputs;
using GeomFpop.Jobs.Records;

namespace GeomFpop.Reports.Runs;

/// <summary>What is known of a run besides its results.</summary>
/// <param name="Inputs">Each one's name, and its size in bytes or 0 if that is not known.</param>
/// <param name="Started">When the work began.</param>
/// <param name="Took">How long it took.</param>
/// <param name="Program">The version of the program that did it.</param>
internal sealed record RunFacts(
    IReadOnlyList<(string Name, long Length)> Inputs, DateTimeOffset Started, TimeSpan Took, string Program)
{
    /// <summary>Null for a run without a store.</summary>
    public JobStatus? Job { get; init; }

    public static RunFacts Of(IEnumerable<InputSource> inputs, DateTimeOffset started) => new(
        [.. inputs.Select(input => (input.Name, input.Length))], started, DateTimeOffset.UtcNow - started,
        JobRecord.ProgramVersion);

    public static RunFacts Of(JobRecord job, JobStatus status) =>
        new([.. job.Inputs.Select(input => (input.Name, input.Length))], status.Started, status.Updated - status.Started,
            job.Program)
        {
            Job = status,
        };
}
