using System.Net;
using GeomFpop.Jobs.Durable;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace GeomFpop.Cluster;

/// <summary>A cluster of one silo inside this process. It needs no service and no fixed port, so many can run at once.</summary>
internal sealed class EmbeddedSilo(IStore store, WorkerBudget budget) : JobHost
{
    private readonly Task<IHost> host = Blocking.OnOwnThread(() => Start(store, budget)).Unwrap();

    public override string? Cluster => null;

    public override Task Ready => host;

    public override async Task StartAsync(string job, CancellationToken token) => await (await Coordinator(job)).Start();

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

    /// <summary>Does not wait: the silo holds nothing that the store lacks, and the process is about to end.</summary>
    public override ValueTask DisposeAsync()
    {
        Task.Run(async () =>
        {
            using IHost started = await host;
            await started.StopAsync();
        }).Ignore();
        return ValueTask.CompletedTask;
    }

    private static async Task<IHost> Start(IStore store, WorkerBudget budget)
    {
        HostApplicationBuilder builder = GrainSetup.CreateQuietHost();
        builder.Services.AddOrleans(silo => silo
            .UseLocalhostClustering(SiloSettings.DefaultPort, gatewayPort: 0, clusterId: Guid.NewGuid().ToString("N"))

            // Orleans wants a port to go by, but nothing ever connects to it.
            .Configure<EndpointOptions>(options => options.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0))

            // No call can be lost here, and a laptop that sleeps should find its job running when it wakes.
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7))
            .AddGrains(new Node(store, Cluster: null, budget))
            .KeepGrainStateIn(store));
        IHost host = builder.Build();
        await host.StartAsync();
        return host;
    }

    private async Task<ICoordinatorGrain> Coordinator(string job) =>
        (await host).Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>(job);
}
