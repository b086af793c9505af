using System.Net;
using GeomFpop.Cluster.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace GeomFpop.Cluster.Monitoring;

/// <summary>
/// Probes and metrics. They have a host of their own, so they answer while the silo is still joining or leaving.
/// </summary>
internal static class SiloHttp
{
    public static WebApplication? Create(SiloSettings settings, Func<bool> isLive, Func<bool> isReady)
    {
        if (settings.HttpPort is not { } port)
            return null;
        WebApplicationBuilder builder = CreateServer(new IPEndPoint(settings.Address, port));
        builder.Services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(NodeMetrics.MeterName, "System.Runtime").AddPrometheusExporter());
        WebApplication http = builder.Build();
        http.MapGet("/healthz", Probe(isLive));
        http.MapGet("/readyz", Probe(isReady));
        http.MapPrometheusScrapingEndpoint("/metrics");
        return http;
    }

    /// <summary>A web host on exactly this address, whatever the environment's variables say.</summary>
    public static WebApplicationBuilder CreateServer(IPEndPoint address)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(address));
        builder.Services.AddRouting().LeaveSignalsAlone();
        return builder;
    }

    /// <summary>A web page can point a name of its own at loopback, and would then be let in by the user's browser.</summary>
    public static Task RefuseOtherHosts(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Host.Host is "127.0.0.1" or "localhost")
            return next(context);
        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        return Task.CompletedTask;
    }

    private static RequestDelegate Probe(Func<bool> isWell) => context =>
    {
        bool well = isWell();
        context.Response.StatusCode = well ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        return context.Response.WriteAsync(well ? "ok\n" : "unavailable\n");
    };
}
