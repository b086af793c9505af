using System.CommandLine;
using GeomFpop.Cli.Commands.Jobs;
using GeomFpop.Pipeline;

namespace GeomFpop.Cli.Options;

/// <summary>
/// The options that say where a job runs: the store, and either a cluster or this process's threads and memory.
/// </summary>
internal sealed class HostOptions
{
    private readonly StoreOptions where = new();
    private readonly ResourceOptions resources = new();

    public void AddTo(Command command)
    {
        where.AddTo(command, "Runs on the silos that joined NAME in the store. Without it, a silo starts in this process.",
            connects: true);
        resources.AddTo(command);
    }

    /// <exception cref="UsageException">An option is wrong.</exception>
    public JobSession Open(ParseResult parsed) => where.Cluster(parsed) is { } cluster
        ? new(where.Open(parsed), resources.Bind(parsed), cluster, where.Tls(parsed))
        : new(where.Open(parsed), resources.Bind(parsed), cluster: null, tls: null);
}
