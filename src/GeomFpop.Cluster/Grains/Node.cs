using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Grains;

/// <summary>What the grains of one silo share.</summary>
/// <param name="Store">The truth about every job.</param>
/// <param name="Cluster">The cluster's name; null for a silo inside a client, which runs only what that client starts.</param>
/// <param name="Budget">The silo's engine threads and memory.</param>
internal sealed record Node(IStore Store, string? Cluster, WorkerBudget Budget)
{
    public JobStore Jobs => new(Store);

    /// <summary>How the silo appears in a job's status.</summary>
    public string Name { get; init; } = "embedded";

    /// <summary>Gives the function that runs a job's units on the calling thread. Tests and benchmarks wrap it.</summary>
    public Func<string, RunUnit> Runner { get; init; } = job => new UnitRunner(Store, job).Run;
}

internal delegate UnitReport RunUnit(UnitId unit, CancellationToken token);
