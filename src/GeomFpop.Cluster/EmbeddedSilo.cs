using System.Collections.Concurrent;
using System.Net;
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
    private readonly Task<IHost> host;

    public EmbeddedSilo(IStore store, WorkerBudget budget)
    {
        this.store = store;
        host = Blocking.OnOwnThread(() => Start(new Node(store, Cluster: null, budget) { Runner = job => Runner(job).Run }))
            .Unwrap();
    }

    public override Task Ready => host;

    public override async Task StartAsync(JobRecord job, CancellationToken token)
    {
        Task started = Task.Run(async () => await (await Coordinator(job.Id)).Start(), CancellationToken.None);

        // A study's timings would suffer from a silo that starts beside them.
        if (!job.IsStudy)
            await Task.WhenAny(started, Blocking.OnOwnThread(() => Runner(job.Id).Take(job.Readings(), started, token)));
        await started;
    }

    public override async Task<JobStatus> WaitAsync(string job, Action<JobStatus> progress, CancellationToken token)
    {
        ICoordinatorGrain coordinator = await Coordinator(job);
        while (true)
        {
            if (token.IsCancellationRequested)
                await coordinator.Cancel();
            token.ThrowIfCancellationRequested();
            JobStatus status = await coordinator.Watch() ?? throw new StoreException($"job {job} has been deleted.");
            progress(status);
            if (!status.IsActive)
                return status;
        }
    }

    /// <summary>
    /// The silo ends with the process. It holds nothing that the store lacks, and stopping it would only take time.
    /// </summary>
    public override ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static async Task<IHost> Start(Node node)
    {
        HostApplicationBuilder builder = GrainSetup.CreateQuietHost();
        builder.Services.AddOrleans(silo => silo
            .UseLocalhostClustering(SiloSettings.DefaultPort, gatewayPort: 0, clusterId: Guid.NewGuid().ToString("N"))

            // Orleans wants a port to go by, but nothing ever connects to it.
            .Configure<EndpointOptions>(options => options.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0))

            // No call can be lost here, and a laptop that sleeps should find its job running when it wakes.
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7))
            .AddGrains(node)
            .KeepGrainStateIn(node.Store));
        IHost host = builder.Build();
        await host.StartAsync();
        return host;
    }

    private HeadStart Runner(string job) => runners.GetOrAdd(job, id => new(new(store, id)));

    private async Task<ICoordinatorGrain> Coordinator(string job) =>
        (await host).Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>(job);
}
