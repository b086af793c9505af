using System.Net;
using GeomFpop.Cluster.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using Orleans.Dashboard;

namespace GeomFpop.Cluster.Monitoring;

/// <summary>The pages that a silo can serve: probes, metrics and Orleans' dashboard.</summary>
internal static class SiloHttp
{
    /// <summary>
    /// Makes the server of probes and metrics. It is a host of its own, so it answers while the silo is joining or leaving.
    /// </summary>
    public static WebApplication CreateProbeServer(IPEndPoint address, Func<bool> isLive, Func<bool> isReady)
    {
        WebApplicationBuilder builder = BareHost.CreateWebBuilder(address);
        builder.Services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(SiloMetrics.MeterName, "System.Runtime").AddPrometheusExporter());
        WebApplication server = builder.Build();
        server.MapGet("/healthz", Probe(isLive));
        server.MapGet("/readyz", Probe(isReady));
        server.MapPrometheusScrapingEndpoint("/metrics");
        return server;
    }

    /// <summary>Serves the dashboard from a silo's own host, to requests that are addressed to loopback.</summary>
    public static void ServeDashboard(WebApplication silo)
    {
        silo.Use(RefuseOtherHosts);
        silo.MapOrleansDashboard();
    }

    /// <summary>Without this, a web page could point a host name of its own at loopback, and read through the browser.</summary>
    private static Task RefuseOtherHosts(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Host.Host is "127.0.0.1" or "localhost")
            return next(context);
        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        return Task.CompletedTask;
    }

    private static RequestDelegate Probe(Func<bool> check) => context =>
    {
        bool passed = check();
        context.Response.StatusCode = passed ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        return context.Response.WriteAsync(passed ? "ok\n" : "unavailable\n");
    };
}
