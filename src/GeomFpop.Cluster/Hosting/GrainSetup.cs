using GeomFpop.Cluster.Grains;
using GeomFpop.Cluster.Health;
using GeomFpop.Cluster.Monitoring;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;

namespace GeomFpop.Cluster.Hosting;

/// <summary>Registers what the grains need, however their silo is hosted.</summary>
internal static class GrainSetup
{
    /// <summary>Adds the services of the grains, and starts the silo's worker with the silo.</summary>
    public static ISiloBuilder AddGrains(this ISiloBuilder silo, SiloContext context)
    {
        silo.Services.AddSingleton(context).AddSingleton<SiloMetrics>().AddMessages().TryAddSingleton(TimeProvider.System);
        if (context.Health is not null)
            silo.AddIncomingGrainCallFilter<SickSiloFilter>().AddOutgoingGrainCallFilter<SickSiloFilter>();
        return silo.AddStartupTask((services, _) => services.GetRequiredService<IGrainFactory>().GetWorker().Start());
    }

    /// <summary>Names the cluster that a silo joins, or that a client connects to.</summary>
    public static IServiceCollection AddClusterName(this IServiceCollection services, string cluster) =>
        services.Configure<ClusterOptions>(options =>
        {
            options.ClusterId = cluster;
            options.ServiceId = cluster;
        });
}
