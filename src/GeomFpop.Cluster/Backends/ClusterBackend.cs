using GeomFpop.Storage;

namespace GeomFpop.Cluster.Backends;

/// <summary>
/// All that depends on the kind of a cluster's store: how silos find each other, how clients find silos, and where Orleans
/// keeps grain state.
/// </summary>
/// <remarks>
/// A subclass uses its libraries only inside its methods, never in its constructor or its fields. A run on one kind of store
/// then loads no library of another.
/// </remarks>
internal abstract class ClusterBackend
{
    /// <summary>What a client tells its user when it cannot read the list of silos.</summary>
    public virtual string UnreadableMembershipMessage => "the list of the cluster's silos cannot be read.";

    /// <summary>Where the store is on this machine, if it is a folder.</summary>
    public virtual string? StoreFolder => null;

    /// <summary>Chooses the backend of a store. This is the one place that tests a store's type.</summary>
    public static ClusterBackend For(IStore store) => store switch
    {
        FolderStore folder => new FolderBackend(folder),
        S3Store => new StoreBackend(),
        AzureStore azure => new AzureBackend(azure),
        _ => throw new NotSupportedException($"{store.GetType().Name} has no cluster backend."),
    };

    /// <summary>How many inputs a client uploads at once. They mostly wait for the network, whatever the cores.</summary>
    public virtual int UploadThreads(int allowedThreads) => 16;

    /// <summary>Says why no second silo should join, if there is a reason.</summary>
    public virtual Task<string?> FindReasonToRunAloneAsync() => Task.FromResult<string?>(null);

    /// <param name="store">The backend's store, perhaps behind a wrapper that counts its requests.</param>
    /// <param name="cluster">The cluster's name.</param>
    public abstract IMembershipTable CreateMembershipTable(IStore store, string cluster);

    /// <summary>Gives a silo its default grain storage.</summary>
    public abstract void AddGrainStorage(ISiloBuilder silo, IStore store, string cluster);

    /// <summary>Gives a client its list of gateways.</summary>
    public abstract void AddGatewayList(IClientBuilder client, IStore store, string cluster);
}
