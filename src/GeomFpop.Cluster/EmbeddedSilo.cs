using System.Collections.Concurrent;
using System.Net;
using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Jobs.Running;
using GeomFpop.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace GeomFpop.Cluster;

/// <summary>A cluster of one silo inside this process. It needs no service and no fixed port, so many can run at once.</summary>
internal sealed class EmbeddedSilo : JobHost
{
    private readonly ConcurrentDictionary<string, HeadStart> runners = [];
    private readonly IStore store;
    private readonly Task<IHost> startedHost;

    public EmbeddedSilo(IStore store, WorkerBudget budget)
    {
        this.store = store;
        var context = new SiloContext(store, Cluster: null, budget) { RunnerFor = job => RunnerOf(job).Run };
        startedHost = Blocking.OnOwnThread(() => StartHostAsync(context)).Unwrap();
    }

    public override Task Ready => startedHost;

    public override async Task StartAsync(JobRecord job, CancellationToken token)
    {
        Task started = Task.Run(() => StartCoordinatorAsync(job.Id), CancellationToken.None);

        // Units begin while the silo is still starting. Those of a study do not, since the start would disturb their timings.
        if (!job.IsStudy)
            await Task.WhenAny(started, Blocking.OnOwnThread(() => RunnerOf(job.Id).Take(job.Readings(), started, token)));
        await started;
    }

    public override async Task<JobStatus> WaitAsync(
        string job, Action<JobStatus> progress, Action<StoreUnavailableException> outage, CancellationToken token)
    {
        ICoordinatorGrain coordinator = await GetCoordinatorAsync(job);
        while (!token.IsCancellationRequested)
        {
            JobStatus status = await coordinator.Watch() ?? throw new StoreException($"job {job} has been deleted.");
            progress(status);
            if (!status.IsActive)
                return status;
        }

        await coordinator.Cancel();
        throw new OperationCanceledException(token);
    }

    /// <summary>
    /// The silo ends with the process. It holds nothing that the store lacks, and stopping it would only take time.
    /// </summary>
    public override ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static async Task<IHost> StartHostAsync(SiloContext context)
    {
        HostApplicationBuilder builder = BareHost.CreateBuilder();
        builder.Services.AddOrleans(silo =>
        {
            // Orleans needs a port for the silo's identity, but nothing ever connects, so the silo listens on any free one.
            silo.UseLocalhostClustering(SiloSettings.DefaultPort, gatewayPort: 0, clusterId: Guid.NewGuid().ToString("N"));
            silo.Configure<EndpointOptions>(options => options.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0));

            // No call can be lost here, and a laptop that sleeps should find its job running when it wakes.
            silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7));
            silo.AddGrains(context);
            LedgerStorage.AddTo(silo, context.Store);
        });
        IHost host = builder.Build();
        await host.StartAsync();
        return host;
    }

    private HeadStart RunnerOf(string job) => runners.GetOrAdd(job, id => new HeadStart(new UnitRunner(store, id)));

    private async Task StartCoordinatorAsync(string job)
    {
        ICoordinatorGrain coordinator = await GetCoordinatorAsync(job);
        await coordinator.Start();
    }

    private async Task<ICoordinatorGrain> GetCoordinatorAsync(string job)
    {
        IHost host = await startedHost;
        return host.Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>(job);
    }
}
