using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GeomFpop.Cluster.Hosting;

/// <summary>Makes .NET hosts that read no configuration, log nothing, and leave signals to the command line.</summary>
internal static class BareHost
{
    public static HostApplicationBuilder CreateBuilder()
    {
        HostApplicationBuilder host = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        host.Services.AddSingleton<IHostLifetime, NoSignalsLifetime>();
        return host;
    }

    /// <summary>Makes a web server on exactly this address, whatever the environment's variables say.</summary>
    public static WebApplicationBuilder CreateWebBuilder(IPEndPoint address)
    {
        WebApplicationBuilder host = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        host.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(address));
        host.Services.AddRouting().AddSingleton<IHostLifetime, NoSignalsLifetime>();
        return host;
    }

    /// <summary>Replaces the default lifetime, which would stop the host at Ctrl-C or SIGTERM.</summary>
    private sealed class NoSignalsLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
