using System.Diagnostics;
using System.Net;
using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Cluster.Security;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Records;
using GeomFpop.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Messaging;

namespace GeomFpop.Cluster;

/// <summary>The silos that have joined a cluster. Only starting a job needs them; waiting needs just the store.</summary>
internal sealed class ClusterClient : JobHost
{
    /// <summary>Long enough to ride out a silo's death, or to wait for one that is starting.</summary>
    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan StartPatience = TimeSpan.FromMinutes(1);

    private readonly IStore store;
    private readonly string cluster;
    private readonly MutualTls? tls;
    private readonly Task<IHost> host;
    private volatile string? refusedSilo;

    public ClusterClient(IStore store, string cluster, MutualTls? tls)
    {
        (this.store, this.tls, this.cluster) = (store, tls, StoreLayout.CheckName(cluster, "cluster"));
        tls?.Refused += NoteRefusal;
        host = Task.Run(ConnectAsync);
    }

    public override Task Ready => host;

    public override async Task StartAsync(JobRecord job, CancellationToken token)
    {
        IGrainFactory grains = (await host.WaitAsync(token)).Services.GetRequiredService<IGrainFactory>();
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(500, token))
        {
            try
            {
                await grains.GetGrain<ICoordinatorGrain>(job.Id).Start().WaitAsync(token);
                return;
            }
            catch (Exception error) when (error is OrleansException or TimeoutException)
            {
                if (clock.Elapsed > StartPatience)
                    throw new ClusterException(
                        $"cluster '{cluster}' did not take job {job.Id}. Check its silos, then run 'geomfpop resume {job.Id}'.");
            }
        }
    }

    public override Task<JobStatus> WaitAsync(string job, Action<JobStatus> progress, CancellationToken token) =>
        new JobStore(store).WaitAsync(job, progress, token);

    public override async ValueTask DisposeAsync()
    {
        tls?.Refused -= NoteRefusal;

        // A connection that is still being made is closed when it stands, and nobody waits for that.
        Task closed = CloseAsync();
        if (host.IsCompletedSuccessfully)
            await Task.WhenAny(closed, Task.Delay(500));
    }

    private void NoteRefusal(string reason) => refusedSilo = reason;

    private async Task CloseAsync()
    {
        using IHost client = await host;
        await client.StopAsync();
    }

    private async Task<IHost> ConnectAsync()
    {
        // This also lets a wrong store fail with the store's own message.
        string? gateway = await store.LoadAsync<string>(StoreLayout.Gateway(cluster), CancellationToken.None);
        if (store is not AzureStore && gateway is null)
            throw NoSilo();


        // Counted from the first failure, which on an overloaded machine may come late and say nothing about the silos.
        var clock = new Stopwatch();
        HostApplicationBuilder builder = GrainSetup.CreateQuietHost();
        builder.Services.AddIdentity(cluster).AddMessages().AddOrleansClient(client =>
        {
            _ = store is AzureStore azure
                ? client.UseAccount(azure.Account)
                : client.UseStaticClustering(IPEndPoint.Parse(gateway!));
            if (tls is not null)
                client.UseTls(tls.Configure);
            client.Configure<Orleans.Configuration.ConnectionOptions>(
                options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3));
            client.Configure<Orleans.Configuration.GatewayOptions>(
                options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(3));
            client.UseConnectionRetryFilter(async (_, token) =>
            {
                clock.Start();
                await Task.Delay(500, token);
                return clock.Elapsed < ConnectPatience && refusedSilo is null && tls?.OwnFault is null;
            });
        });
        IHost client = builder.Build();
        try
        {
            await client.StartAsync().WaitAsync(StartPatience);
            return client;
        }
        catch (Exception error) when (error is not StoreException)
        {
            using (client)
                throw await DiagnoseAsync(client.Services.GetRequiredService<IGatewayListProvider>());
        }
    }

    /// <summary>A silo hangs up on a stranger without a word, so the likely cause has to be worked out on this side.</summary>
    private async Task<ClusterException> DiagnoseAsync(IGatewayListProvider members)
    {
        IList<Uri> silos;
        try
        {
            silos = await members.GetGateways().WaitAsync(ConnectPatience);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new(
                $"the tables of {store.Description} cannot be read. Check the table endpoint, and the identity's table role.");
        }

        if (silos.Count == 0)
            return NoSilo();
        string cause = tls is null ? "If they use mutual TLS, give --certificate and --ca. Otherwise check that they are running."
            : tls.OwnFault is { } fault ? $"Your certificate {fault}."
            : refusedSilo is not null ? $"A silo answered, but {refusedSilo}."
            : "Check that they are running, that they use TLS, and that their --ca issued your certificate.";
        return new($"no silo of cluster '{cluster}' took the connection " +
            $"({string.Join(", ", silos.Take(5).Select(silo => silo.Authority))}). {cause}");
    }

    private ClusterException NoSilo() =>
        new($"no silo has joined cluster '{cluster}' in {store.Description}. " +
            "Start one with 'geomfpop silo', or leave out --cluster.");
}
