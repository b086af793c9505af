using System.Diagnostics;
using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Cluster.Security;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace GeomFpop.Cluster;

/// <summary>Runs jobs on the silos of a cluster. Only starting a job needs them; waiting needs just the store.</summary>
internal sealed class ClusterClient : JobHost
{
    public static readonly TimeSpan GatewayRefreshPeriod = TimeSpan.FromSeconds(3);

    private const int MaxSilosInMessage = 5;

    /// <summary>Failed connections are retried long enough to outlast a silo's death, or to find one that is starting.</summary>
    private static readonly TimeSpan ConnectRetryTime = TimeSpan.FromSeconds(8);

    /// <summary>The limit on connecting as a whole.</summary>
    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromMilliseconds(500);

    private readonly IStore store;
    private readonly ClusterBackend backend;
    private readonly string cluster;
    private readonly MutualTls? tls;
    private readonly Task<IHost> connection;

    /// <summary>Why this client refused a silo's certificate, if it has.</summary>
    private volatile string? refusalReason;

    public ClusterClient(IStore store, string cluster, MutualTls? tls)
    {
        this.store = store;
        this.cluster = StoreLayout.CheckName(cluster, "cluster");
        this.tls = tls;
        backend = ClusterBackend.For(store);
        tls?.Refused += NoteRefusal;
        connection = Task.Run(ConnectAsync);
    }

    public override Task Ready => connection;

    public override async Task StartAsync(JobRecord job, CancellationToken token)
    {
        IHost client = await connection.WaitAsync(token);
        ICoordinatorGrain coordinator = client.Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>(job.Id);
        try
        {
            await coordinator.Start().WaitAsync(token);
        }
        catch (Exception error) when (!token.IsCancellationRequested && error is not UsageException)
        {
            // The coordinator was placed on a silo that is dying or sick, and a gateway would send each new try there too.
            // So the job is put in the queue from here, where the silos that are well find it within seconds.
            await store.SaveAsync(StoreLayout.QueuedJob(cluster, job.Id), job.Id, token);
        }
    }

    public override Task<JobStatus> WaitAsync(
        string job, Action<JobStatus> progress, Action<StoreUnavailableException> outage, CancellationToken token) =>
        new JobStore(store).WaitAsync(job, progress, outage, token);

    public override async ValueTask DisposeAsync()
    {
        tls?.Refused -= NoteRefusal;

        // A connection that is still being made is closed later, once it is made, and the caller does not wait for that.
        Task closed = CloseAsync();
        if (connection.IsCompletedSuccessfully)
            await Task.WhenAny(closed, Task.Delay(CloseTimeout));
    }

    private void NoteRefusal(string reason, string address) => refusalReason = reason;

    private async Task CloseAsync()
    {
        using IHost client = await connection;
        await client.StopAsync();
    }

    private async Task<IHost> ConnectAsync()
    {
        // The store is tried before Orleans starts, so that a wrong one fails with the store's own message.
        await store.ListAsync(StoreLayout.Queue(cluster), CancellationToken.None);
        HostApplicationBuilder builder = BareHost.CreateBuilder();
        builder.Services.AddClusterName(cluster).AddMessages().AddOrleansClient(client =>
        {
            backend.AddGatewayList(client, store, cluster);
            ConfigureConnections(client);
        });
        IHost client = builder.Build();
        try
        {
            await client.StartAsync().WaitAsync(StartTimeout);
            return client;
        }
        catch (Exception error) when (error is not StoreException)
        {
            using (client)
                throw await ExplainFailureAsync(client.Services.GetRequiredService<IGatewayListProvider>());
        }
    }

    private void ConfigureConnections(IClientBuilder client)
    {
        if (tls is not null)
            client.UseTls(tls.Configure);
        client.Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3));
        client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = GatewayRefreshPeriod);

        // On an overloaded machine the first attempt may come late, so the time is counted from the first failure.
        var sinceFirstFailure = new Stopwatch();
        client.UseConnectionRetryFilter(async (_, token) =>
        {
            sinceFirstFailure.Start();
            await Task.Delay(RetryPause, token);
            bool hasCertificateProblem = refusalReason is not null || tls?.OwnProblem is not null;
            return sinceFirstFailure.Elapsed < ConnectRetryTime && !hasCertificateProblem;
        });
    }

    private async Task<ClusterException> ExplainFailureAsync(IGatewayListProvider gatewayList)
    {
        IList<Uri> gateways;
        try
        {
            gateways = await gatewayList.GetGateways().WaitAsync(ConnectRetryTime);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new(backend.UnreadableMembershipMessage);
        }

        if (gateways.Count == 0)
            return NoSiloError();
        string addresses = string.Join(", ", gateways.Take(MaxSilosInMessage).Select(gateway => gateway.Authority));
        return new($"no silo of cluster '{cluster}' took the connection ({addresses}). {LikelyCause()}");
    }

    /// <summary>A silo gives no reason when it closes a connection, so the cause has to be worked out on this side.</summary>
    private string LikelyCause()
    {
        if (tls is null)
            return "If they use mutual TLS, give --certificate and --ca. Otherwise check that they are running.";
        if (tls.OwnProblem is { } problem)
            return $"Your certificate {problem}.";
        if (refusalReason is not null)
            return $"A silo answered, but {refusalReason}.";
        return "Check that they are running, that they use TLS, and that their --ca issued your certificate.";
    }

    private ClusterException NoSiloError() =>
        new($"no silo has joined cluster '{cluster}' in {store.Description}. " +
            "Start one with 'geomfpop silo', or leave out --cluster.");
}
