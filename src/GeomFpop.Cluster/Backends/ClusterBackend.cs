using System.Net;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Backends;

/// <summary>
/// All that depends on the kind of a cluster's store: how silos find each other, how clients find silos, and where Orleans
/// keeps reminders and grain state. There is one subclass for each kind.
/// </summary>
/// <remarks>
/// A subclass uses its libraries only inside its methods, never in its constructor or its fields. A run on one kind of store
/// then loads no library of another.
/// </remarks>
internal abstract class ClusterBackend
{
    /// <summary>What a client tells its user when it cannot read the list of silos.</summary>
    public virtual string UnreadableMembershipMessage => "the list of the cluster's silos cannot be read.";

    /// <summary>Chooses the backend of a store. This is the one place that tests a store's type.</summary>
    public static ClusterBackend For(IStore store) => store switch
    {
        FolderStore folder => new FolderBackend(folder),
        AzureStore azure => new AzureBackend(azure),
        _ => throw new NotSupportedException($"{store.GetType().Name} has no cluster backend."),
    };

    /// <summary>How many inputs a client uploads at once, when its user allows it a number of threads.</summary>
    public abstract int UploadThreads(int allowedThreads);

    /// <summary>Is called before a silo starts, and may refuse it. The silo holds what is returned until it ends.</summary>
    public virtual IDisposable? AdmitSilo(string cluster) => null;

    /// <summary>Gives a silo its membership table, its reminder service and its default grain storage.</summary>
    /// <param name="silo">The silo.</param>
    /// <param name="cluster">The cluster that it joins.</param>
    /// <param name="address">Where other silos reach it.</param>
    public abstract void ConfigureSilo(ISiloBuilder silo, string cluster, IPEndPoint address);

    /// <summary>Is called once a silo has joined. A backend whose membership table lists the gateways does nothing.</summary>
    public virtual Task PublishGatewayAsync(string cluster, IPEndPoint gateway, CancellationToken token) => Task.CompletedTask;

    /// <summary>Finds out how a client gets the list of gateways.</summary>
    /// <returns>The step that configures the client, or null if it is certain that no silo has joined.</returns>
    public abstract Task<Action<IClientBuilder>?> FindGatewaysAsync(string cluster);
}
