using System.Diagnostics;
using System.Net;
using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Running;
using GeomFpop.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Dashboard;

namespace GeomFpop.Cluster;

/// <summary>Runs one silo of a cluster, from joining to leaving.</summary>
internal sealed class SiloHost(IStore store, SiloSettings settings, ILoggerProvider logs) : IFatalErrorHandler
{
    /// <summary>Calls time out soon, so that one to a dead silo does not hold its caller up for long.</summary>
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(5);

    /// <summary>How long each step of stopping may take: handing units back, and leaving the cluster.</summary>
    private static readonly TimeSpan StopStepTimeout = 2 * CallTimeout;

    private static readonly TimeSpan DrainPollPeriod = TimeSpan.FromMilliseconds(25);

    /// <summary>
    /// Only errors are logged from these. At every start they would warn of the short reminders, of the workstation garbage
    /// collector and of a late first health check, all of which are expected.
    /// </summary>
    private static readonly string[] NoisyCategories =
        ["Orleans.Hosting.ReminderOptionsValidator", "Orleans.Runtime.Silo", "Orleans.Runtime.Watchdog"];

    /// <summary>Gets the reason if Orleans gives this silo up, as when the other silos have voted it out.</summary>
    private readonly TaskCompletionSource<string> fatalError = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private readonly ClusterBackend backend = ClusterBackend.For(store);
    private readonly ILogger log = logs.CreateLogger(LogCategories.Silo);
    private readonly IPAddress advertisedAddress = settings.FindAdvertisedAddress();
    private volatile bool isReady;

    /// <inheritdoc cref="SiloContext.RunnerFor"/>
    public Func<string, RunUnit> RunnerFor { get; init; } = job => new UnitRunner(store, job).Run;

    /// <summary>True from joining until draining.</summary>
    public bool IsReady => isReady;

    private IPEndPoint SiloEndpoint => new(advertisedAddress, settings.Port);

    private string Name => SiloEndpoint.ToString();

    /// <summary>Runs until <paramref name="stop"/> is cancelled, and then drains.</summary>
    /// <returns>False if the silo ended by itself, as when it was voted out.</returns>
    public async Task<bool> RunAsync(CancellationToken stop)
    {
        settings.Validate();
        settings.Tls?.Refused += log.PeerRefused;

        // The store is tried before Orleans starts, so that a wrong one fails with the store's own message.
        await store.ListAsync(StoreLayout.Queue(settings.Cluster), stop);
        using IDisposable? admission = backend.AdmitSilo(settings.Cluster);
        IHost host = BuildHost();
        await using WebApplication? probeServer = CreateProbeServer();
        if (probeServer is not null)
            await probeServer.StartAsync(stop);

        // Unwrapping passes on a failure to join.
        await Task.WhenAny(JoinAsync(host, stop), fatalError.Task).Unwrap();
        await Task.WhenAny(fatalError.Task, Task.Delay(Timeout.Infinite, stop));
        isReady = false;
        if (fatalError.Task.IsCompleted)
        {
            log.SiloLost(await fatalError.Task);
            return false;
        }

        log.SiloDraining(Name);
        await Task.WhenAny(DrainAsync(host), Task.Delay(settings.DrainTime + StopStepTimeout, CancellationToken.None));
        await Task.WhenAny(host.StopAsync(CancellationToken.None), Task.Delay(StopStepTimeout, CancellationToken.None));
        return true;
    }

    bool IFatalErrorHandler.IsUnexpected(Exception exception) => true;

    // Orleans' own handler aborts the process with a stack trace, but being voted out after a freeze is not a bug.
    void IFatalErrorHandler.OnFatalException(object? sender, string? context, Exception? exception) =>
        fatalError.TrySetResult(context ?? exception?.Message ?? "Orleans met a fatal error");

    private async Task JoinAsync(IHost host, CancellationToken stop)
    {
        try
        {
            await host.StartAsync(stop).WaitAsync(stop);
        }
        catch (Exception error) when (error is not StoreException && !stop.IsCancellationRequested)
        {
            string reason = LineLoggerProvider.Redact(error.GetBaseException().Message);
            throw new ClusterException($"the silo could not join cluster '{settings.Cluster}': {reason}");
        }

        await backend.PublishGatewayAsync(settings.Cluster, new IPEndPoint(advertisedAddress, settings.GatewayPort), stop);
        isReady = true;
        log.SiloReady(
            Name, settings.Cluster, store.Description, settings.Budget.Threads, memoryMiB: settings.Budget.Memory >> 20);
    }

    private async Task DrainAsync(IHost host)
    {
        IWorkerGrain worker = host.Services.GetRequiredService<IGrainFactory>().GetWorker();
        var clock = Stopwatch.StartNew();
        while (!await worker.Drain(stopUnits: clock.Elapsed >= settings.DrainTime))
            await Task.Delay(DrainPollPeriod);
    }

    private WebApplication? CreateProbeServer()
    {
        if (settings.HttpPort is not { } port)
            return null;
        return SiloHttp.CreateProbeServer(
            new IPEndPoint(settings.ListenAddress, port), isLive: () => !fatalError.Task.IsCompleted, isReady: () => IsReady);
    }

    /// <summary>The dashboard needs the silo's services, so a silo that has one is built as a web server.</summary>
    private IHost BuildHost()
    {
        if (settings.DashboardPort is not { } port)
        {
            HostApplicationBuilder builder = BareHost.CreateBuilder();
            ConfigureHost(builder);
            return builder.Build();
        }

        WebApplicationBuilder webBuilder = BareHost.CreateWebBuilder(new IPEndPoint(IPAddress.Loopback, port));
        ConfigureHost(webBuilder);
        WebApplication host = webBuilder.Build();
        SiloHttp.ServeDashboard(host);
        return host;
    }

    private void ConfigureHost(IHostApplicationBuilder host)
    {
        host.Logging.AddProvider(logs)
            .AddFilter(LogCategories.Prefix, LogLevel.Information)
            .AddFilter((category, level) => level >= (NoisyCategories.Contains(category) ? LogLevel.Error : LogLevel.Warning));
        host.Services.AddClusterName(settings.Cluster).AddOrleans(ConfigureSilo);
        host.Services.AddSingleton<IFatalErrorHandler>(this);
    }

    private void ConfigureSilo(ISiloBuilder silo)
    {
        backend.ConfigureSilo(silo, settings.Cluster, SiloEndpoint);
        if (settings.Tls is { } tls)
            silo.UseTls(tls.Configure);
        if (settings.DashboardPort is not null)
            silo.AddDashboard();
        silo.AddGrains(new SiloContext(store, settings.Cluster, settings.Budget) { Name = Name, RunnerFor = RunnerFor });
        silo.AllowScheduleReminders();
        silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = CallTimeout);
        silo.Configure<EndpointOptions>(options =>
        {
            options.AdvertisedIPAddress = advertisedAddress;
            options.SiloPort = settings.Port;
            options.GatewayPort = settings.GatewayPort;
            options.SiloListeningEndpoint = new IPEndPoint(settings.ListenAddress, settings.Port);
            options.GatewayListeningEndpoint = new IPEndPoint(settings.ListenAddress, settings.GatewayPort);
        });
    }
}
