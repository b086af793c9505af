using System.CommandLine;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Cluster.Security;
using GeomFpop.Pipeline;
using GeomFpop.Storage;

namespace GeomFpop.Cli.Options;

/// <summary>
/// The options that say where a job runs: the store, and either a cluster or this process's threads and memory.
/// </summary>
internal sealed class HostOptions
{
    private readonly StoreOptions storeOptions = new();
    private readonly ResourceOptions resources = new();

    public void AddTo(Command command)
    {
        storeOptions.AddTo(
            command, "Runs on the silos that joined NAME in the store. Without it, a silo starts in this process.",
            connects: true);
        resources.AddTo(command);
    }

    /// <exception cref="UsageException">An option is wrong.</exception>
    public JobSession Open(ParseResult parsed)
    {
        string? cluster = storeOptions.Cluster(parsed);
        IStore store = storeOptions.Open(parsed);
        LocalLimits limits = resources.Bind(parsed);
        MutualTls? tls = cluster is null ? null : storeOptions.Tls(parsed);
        return new(store, limits, cluster, tls);
    }
}
