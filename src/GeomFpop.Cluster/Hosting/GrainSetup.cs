using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Jobs.Records;
using GeomFpop.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Runtime.Hosting;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;
using Orleans.Storage;

namespace GeomFpop.Cluster.Hosting;

/// <summary>What every silo and client has, however it is hosted.</summary>
internal static class GrainSetup
{
    /// <summary>Calls are short, so that one to a dead silo does not hold its caller up for long.</summary>
    public static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(5);

    public static ISiloBuilder AddGrains(this ISiloBuilder silo, Node node)
    {
        silo.Services.AddSingleton(node).AddSingleton<NodeMetrics>().AddMessages().TryAddSingleton(TimeProvider.System);
        return silo.AddStartupTask((services, _) =>
            services.GetRequiredService<IGrainFactory>().GetGrain<IWorkerGrain>(0).Start());
    }

    /// <summary>For a silo with no Azure account to keep grain state in.</summary>
    public static ISiloBuilder KeepGrainStateIn(this ISiloBuilder silo, IStore store)
    {
        silo.Services.AddGrainStorage<IGrainStorage>(
            Orleans.Providers.ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, (_, _) => new LedgerStorage(store));
        return silo;
    }

    public static ISiloBuilder AddScheduling(this ISiloBuilder silo) =>
        silo.Configure<ReminderOptions>(options => options.MinimumReminderPeriod = ScheduleGrain.RetryPeriod);

    /// <summary>Messages are the plain records of the Jobs project, which knows nothing of Orleans, and travel as JSON.</summary>
    public static IServiceCollection AddMessages(this IServiceCollection services) =>
        services.AddSerializer(serializer => serializer.AddJsonSerializer(
                IsMessage, isCopyable: _ => false,
                json => json.Configure(options => options.SerializerOptions = StoredRecords.Json)))
            .AddSingleton<IGeneralizedCopier, SharedMessages>()
            .Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add("GeomFpop"));

    public static IServiceCollection AddIdentity(this IServiceCollection services, string cluster) =>
        services.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = cluster);

    /// <summary>A host that reads no configuration, logs nothing, and leaves signals to the command line.</summary>
    public static HostApplicationBuilder CreateQuietHost()
    {
        HostApplicationBuilder host = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        host.Services.LeaveSignalsAlone();
        return host;
    }

    public static IServiceCollection LeaveSignalsAlone(this IServiceCollection services) =>
        services.AddSingleton<IHostLifetime, PassiveLifetime>();

    private static bool IsMessage(Type type) => type == typeof(CheckIn) || type == typeof(Orders) || type == typeof(JobStatus);

    /// <summary>Messages never change, so within a silo they need no copy.</summary>
    private sealed class SharedMessages : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsMessage(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }

    private sealed class PassiveLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
