using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using GeomFpop.Cluster.Health;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Grains;

/// <summary>What the grains of one silo share.</summary>
/// <param name="Store">Holds every job and schedule.</param>
/// <param name="Cluster">The cluster's name, or null for an embedded silo.</param>
/// <param name="Budget">The threads and memory that units may use.</param>
internal sealed record SiloContext(IStore Store, string? Cluster, WorkerBudget Budget)
{
    public JobStore Jobs => new(Store);

    /// <summary>Whether the silo is inside a command. It then runs only that command's jobs, and ends with it.</summary>
    [MemberNotNullWhen(false, nameof(Cluster))]
    public bool IsEmbedded => Cluster is null;

    /// <summary>Null for a silo that is never taken to be sick, as an embedded one has no other to leave its work to.</summary>
    public SiloHealth? Health { get; init; }

    public bool IsSick => Health?.Problem is not null;

    /// <summary>For each schedule on this silo, whether a run has begun and is not over. The silo is not idle then.</summary>
    public ConcurrentDictionary<string, bool> IsRunUnderWay { get; } = [];

    public AllowedFolders Allowed { get; init; } = AllowedFolders.None;

    /// <summary>Null for a silo that cannot deliver a schedule's outputs.</summary>
    public WriteOutputs? WriteOutputs { get; init; }

    /// <summary>How the silo appears in a job's status.</summary>
    public string Name { get; init; } = "embedded";

    /// <summary>Gives the function that runs the units of a job, by the job's id. Tests and benchmarks replace it.</summary>
    public Func<string, RunUnit> RunnerFor { get; init; } = job => new UnitRunner(Store, job).Run;

    /// <summary>
    /// Fails a grain's activation on a sick silo. Only that makes a caller forget this silo as the grain's place, and ask anew.
    /// </summary>
    public void RefuseIfSick()
    {
        if (Health?.Problem is { } problem)
            throw new StoreUnavailableException(problem);
    }
}

/// <summary>Runs one unit on the calling thread.</summary>
internal delegate UnitReport RunUnit(UnitId unit, CancellationToken token);
