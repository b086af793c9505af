using System.Diagnostics;
using System.Net;
using GeomFpop.Cluster.Backends;
using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Health;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Cluster.Members;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Running;
using GeomFpop.Jobs.Schedules;
using GeomFpop.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Dashboard;

namespace GeomFpop.Cluster;

/// <summary>Runs one silo of a cluster, from joining to leaving.</summary>
internal sealed class SiloHost : IFatalErrorHandler, IDisposable
{
    /// <summary>Calls time out soon, so that one to a dead silo does not hold its caller up for long.</summary>
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(5);

    /// <summary>How long each step of stopping may take: handing units back, and leaving the cluster.</summary>
    private static readonly TimeSpan StopStepTimeout = 2 * CallTimeout;

    /// <summary>
    /// How long a silo waits for its expired certificate to be renewed. It cannot stay, since a new silo must reach every member.
    /// </summary>
    private static readonly TimeSpan RenewalTimeout = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan DrainPollPeriod = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan LeavePollPeriod = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// Only errors are logged from these. At every start they would warn of the workstation garbage collector and of a late
    /// first health check, both of which are expected.
    /// </summary>
    private static readonly string[] NoisyCategories = ["Orleans.Runtime.Silo", "Orleans.Runtime.Watchdog"];

    /// <summary>Gets the reason if Orleans gives this silo up, as when the other silos have voted it out.</summary>
    private readonly TaskCompletionSource<string> fatalError = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private readonly SiloSettings settings;
    private readonly ClusterBackend backend;
    private readonly CountingStore store;
    private readonly SiloHealth health;
    private readonly ILoggerProvider logs;
    private readonly ILogger log;
    private readonly IPAddress advertisedAddress;
    private volatile bool isServing;

    /// <exception cref="Pipeline.UsageException">A setting is wrong.</exception>
    public SiloHost(IStore store, SiloSettings settings, ILoggerProvider logs)
    {
        this.settings = settings.Validate();
        this.store = new(store);
        this.logs = logs;
        backend = ClusterBackend.For(store);
        log = logs.CreateLogger(LogCategories.Silo);
        health = new(this.store, settings.Cluster, settings.Tls, log);
        advertisedAddress = settings.FindAdvertisedAddress();
        RunnerFor = job => new UnitRunner(this.store, job).Run;
        settings.Tls?.Refused += log.PeerRefused;
        settings.Tls?.Renewed += log.CertificatesRenewed;
        settings.Tls?.RenewalFailed += log.CertificatesKept;
    }

    /// <inheritdoc cref="SiloContext.RunnerFor"/>
    public Func<string, RunUnit> RunnerFor { get; init; }

    /// <summary>Gives the function that writes a schedule's outputs, for the store that it is to read.</summary>
    public Func<IStore, WriteOutputs>? OutputWriter { get; init; }

    /// <summary>True from joining until draining, except while the silo is sick.</summary>
    public bool IsReady => isServing && health.Problem is null;

    private string Name => new IPEndPoint(advertisedAddress, settings.Port).ToString();

    /// <summary>Runs until <paramref name="stop"/> is cancelled or the cluster has been idle long enough, and drains.</summary>
    /// <returns>False if the silo had to end, as when it was voted out.</returns>
    public async Task<bool> RunAsync(CancellationToken stop)
    {
        // The store is tried before Orleans starts, so that a wrong one fails with the store's own message.
        await health.ProbeAsync(stop);
        if (await backend.FindReasonToRunAloneAsync() is { } reason)
            log.SiloMustRunAlone(reason);
        IHost host = BuildHost();
        await using WebApplication? probeServer = CreateProbeServer();
        if (probeServer is not null)
            await probeServer.StartAsync(stop);

        // Unwrapping passes on a failure to join.
        await Task.WhenAny(JoinAsync(host, stop), fatalError.Task).Unwrap();
        health.WatchAsync(stop).Ignore();
        Task expired = WaitForCertificateToLapseAsync(stop);
        await Task.WhenAny(fatalError.Task, expired, WaitUntilIdleAsync(host, stop));
        isServing = false;
        if (fatalError.Task.IsCompleted)
        {
            log.SiloLost(await fatalError.Task);
            return false;
        }

        bool hasExpired = expired.IsCompletedSuccessfully;
        if (hasExpired)
            log.SiloLost($"its certificate {settings.Tls?.OwnProblem}, and was not renewed");
        log.SiloDraining(Name);
        await Task.WhenAny(DrainAsync(host), Task.Delay(settings.DrainTime + StopStepTimeout, CancellationToken.None));
        await Task.WhenAny(host.StopAsync(CancellationToken.None), Task.Delay(StopStepTimeout, CancellationToken.None));
        return !hasExpired;
    }

    public void Dispose()
    {
        health.Dispose();
        store.Dispose();
    }

    bool IFatalErrorHandler.IsUnexpected(Exception exception) => true;

    // Orleans' own handler aborts the process with a stack trace, but being voted out after a freeze is not a bug.
    void IFatalErrorHandler.OnFatalException(object? sender, string? context, Exception? exception) =>
        fatalError.TrySetResult(context ?? exception?.Message ?? "Orleans met a fatal error");

    private static IWorkerGrain WorkerOf(IHost host) => host.Services.GetRequiredService<IGrainFactory>().GetWorker();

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

        isServing = true;
        log.SiloReady(
            Name, settings.Cluster, store.Description, settings.Budget.Threads, memoryMiB: settings.Budget.Memory >> 20);
    }

    private async Task WaitUntilIdleAsync(IHost host, CancellationToken stop)
    {
        if (settings.IdleExit is not { } limit)
        {
            await Task.Delay(Timeout.Infinite, stop);
            return;
        }

        // A worker that does not answer in time is not idle.
        Task<TimeSpan> idleTime;
        do
        {
            await Task.Delay(LeavePollPeriod, stop);
            idleTime = WorkerOf(host).GetIdleTime();
            await Task.WhenAny(idleTime).WaitAsync(stop);
        }
        while (!idleTime.IsCompletedSuccessfully || await idleTime < limit);
        log.SiloIdle((int)limit.TotalSeconds);
    }

    private async Task WaitForCertificateToLapseAsync(CancellationToken stop)
    {
        var sinceValid = Stopwatch.StartNew();
        while (sinceValid.Elapsed < RenewalTimeout)
        {
            await Task.Delay(LeavePollPeriod, stop);
            if (health.Problem is null || settings.Tls?.OwnProblem is null)
                sinceValid.Restart();
        }
    }

    private async Task DrainAsync(IHost host)
    {
        IWorkerGrain worker = WorkerOf(host);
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
        host.Logging.AddProvider(new QuietLoggerProvider(logs, isSick: () => health.Problem is not null))
            .AddFilter(LogCategories.Prefix, LogLevel.Information)
            .AddFilter((category, level) => level >= (NoisyCategories.Contains(category) ? LogLevel.Error : LogLevel.Warning));
        host.Services.AddClusterName(settings.Cluster).AddOrleans(ConfigureSilo);
        host.Services.AddSingleton<IFatalErrorHandler>(this);
    }

    private void ConfigureSilo(ISiloBuilder silo)
    {
        var context = new SiloContext(new ImpatientStore(store, health), settings.Cluster, settings.Budget)
        {
            Name = Name,
            RunnerFor = RunnerFor,
            Health = health,
            Allowed = new(settings.AllowedFolders, backend.StoreFolder),
            WriteOutputs = OutputWriter?.Invoke(store),
        };
        silo.AddGrains(context);
        backend.AddGrainStorage(silo, context.Store, settings.Cluster);
        IMembershipTable members = backend.CreateMembershipTable(store, settings.Cluster);
        silo.Services.AddSingleton<IMembershipTable>(services => new GuardedMembershipTable(
            members, services.GetRequiredService<ILocalSiloDetails>().SiloAddress, () => context.IsSick, TimeProvider.System));
        silo.Configure<ClusterMembershipOptions>(MembershipTiming.Apply);
        if (settings.Tls is { } tls)
            silo.UseTls(tls.Configure);
        if (settings.DashboardPort is not null)
            silo.AddDashboard();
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
