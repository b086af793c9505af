using System.Diagnostics;
using System.Net;
using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Running;
using GeomFpop.Pipeline;
using GeomFpop.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Dashboard;

namespace GeomFpop.Cluster.Hosting;

/// <summary>One node of a cluster, from joining to leaving.</summary>
internal sealed class SiloHost(IStore store, SiloSettings settings, ILoggerProvider logs) : IFatalErrorHandler
{
    /// <summary>
    /// These warn at every start of what is meant: short reminders, the workstation collector, a first check that is late.
    /// </summary>
    private static readonly string[] Quiet = ["Orleans.Hosting.ReminderOptionsValidator", "Orleans.Runtime.Silo",
        "Orleans.Runtime.Watchdog"];

    private readonly TaskCompletionSource<string> lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ILogger log = logs.CreateLogger(typeof(SiloHost).FullName!);
    private readonly IPAddress advertised = settings.Advertised;
    private volatile bool ready;

    /// <inheritdoc cref="Node.Runner"/>
    public Func<string, RunUnit> Runner { get; init; } = job => new UnitRunner(store, job).Run;

    /// <summary>From joining until draining.</summary>
    public bool IsReady => ready;

    private string Name => new IPEndPoint(advertised, settings.Port).ToString();

    private string Gateway => new IPEndPoint(advertised, settings.GatewayPort).ToString();

    /// <summary>
    /// Runs until <paramref name="stop"/> is cancelled, and then drains. False if the cluster cast this silo out.
    /// </summary>
    public async Task<bool> RunAsync(CancellationToken stop)
    {
        settings.Validate();
        settings.Tls?.Refused += log.PeerRefused;

        // First, so that a wrong store fails with the store's own message.
        await store.ListAsync(StoreLayout.Queue(settings.Cluster), stop);
        using FileStream? claim = store is FolderStore folder ? Claim(folder) : null;
        IHost host = Build();
        await using WebApplication? http = SiloHttp.Create(settings, isLive: () => !lost.Task.IsCompleted, isReady: () => IsReady);
        await (http?.StartAsync(stop) ?? Task.CompletedTask);
        await Task.WhenAny(StartAsync(host, stop), lost.Task).Unwrap();

        await Task.WhenAny(lost.Task, Task.Delay(Timeout.Infinite, stop));
        ready = false;
        if (lost.Task.IsCompleted)
        {
            log.SiloLost(await lost.Task);
            return false;
        }

        log.SiloDraining(Name);
        await Task.WhenAny(
            DrainAsync(host), Task.Delay(settings.DrainTime + (2 * GrainSetup.CallTimeout), CancellationToken.None));
        await Task.WhenAny(
            host.StopAsync(CancellationToken.None), Task.Delay(2 * GrainSetup.CallTimeout, CancellationToken.None));
        return true;
    }

    bool IFatalErrorHandler.IsUnexpected(Exception exception) => true;

    // Orleans' own handler aborts the process with a stack trace. Being voted out after a freeze is no bug.
    void IFatalErrorHandler.OnFatalException(object? sender, string? context, Exception? exception) =>
        lost.TrySetResult(context ?? exception?.Message ?? "Orleans met a fatal error");

    private async Task StartAsync(IHost host, CancellationToken stop)
    {
        try
        {
            await host.StartAsync(stop).WaitAsync(stop);
        }
        catch (Exception error) when (error is not StoreException && !stop.IsCancellationRequested)
        {
            throw new ClusterException($"the silo could not join cluster '{settings.Cluster}': " +
                $"{LineLoggerProvider.Redact(error.GetBaseException().Message)}");
        }

        if (store is FolderStore)
            await store.SaveAsync(StoreLayout.Gateway(settings.Cluster), Gateway, stop);
        ready = true;
        log.SiloReady(Name, settings.Cluster, store.Description, settings.Budget.Threads, settings.Budget.Memory >> 20);
    }

    private async Task DrainAsync(IHost host)
    {
        IWorkerGrain worker = host.Services.GetRequiredService<IGrainFactory>().GetGrain<IWorkerGrain>(0);
        var clock = Stopwatch.StartNew();
        while (!await worker.Drain(stopUnits: clock.Elapsed >= settings.DrainTime))
            await Task.Delay(25);
    }

    /// <summary>A folder has no membership table, so its cluster has one silo. The lock goes with the process.</summary>
    private FileStream Claim(FolderStore folder)
    {
        string path = Path.Combine(folder.Root, StoreLayout.Gateway(settings.Cluster) + ".lock");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            throw new UsageException($"a silo of cluster '{settings.Cluster}' already runs on {folder.Root}. " +
                "A folder takes one silo; several need an Azure Storage account as their --store.");
        }
    }

    private IHost Build()
    {
        if (settings.DashboardPort is not { } port)
        {
            HostApplicationBuilder plain = GrainSetup.CreateQuietHost();
            Configure(plain);
            return plain.Build();
        }

        WebApplicationBuilder web = SiloHttp.CreateServer(new IPEndPoint(IPAddress.Loopback, port));
        Configure(web);
        WebApplication dashboard = web.Build();
        dashboard.Use(SiloHttp.RefuseOtherHosts);
        dashboard.MapOrleansDashboard();
        return dashboard;
    }

    private void Configure(IHostApplicationBuilder host)
    {
        host.Logging.AddProvider(logs).AddFilter("GeomFpop", LogLevel.Information)
            .AddFilter((category, level) => level >= (Quiet.Contains(category) ? LogLevel.Error : LogLevel.Warning));
        host.Services.AddIdentity(settings.Cluster).AddOrleans(silo =>
        {
            if (store is AzureStore azure)
                silo.UseAccount(azure.Account, settings.Cluster);
            else
                silo.UseDevelopmentClustering(new IPEndPoint(advertised, settings.Port)).UseInMemoryReminderService()
                    .KeepGrainStateIn(store);
            if (settings.Tls is { } tls)
                silo.UseTls(tls.Configure);
            if (settings.DashboardPort is not null)
                silo.AddDashboard();
            silo.AddGrains(new Node(store, settings.Cluster, settings.Budget) { Name = Name, Runner = Runner }).AddScheduling()
                .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = GrainSetup.CallTimeout)
                .Configure<EndpointOptions>(options =>
                {
                    (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) =
                        (advertised, settings.Port, settings.GatewayPort);
                    options.SiloListeningEndpoint = new IPEndPoint(settings.Address, settings.Port);
                    options.GatewayListeningEndpoint = new IPEndPoint(settings.Address, settings.GatewayPort);
                });
        });
        host.Services.AddSingleton<IFatalErrorHandler>(this);
    }
}
