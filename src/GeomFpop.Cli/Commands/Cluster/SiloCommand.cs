using System.CommandLine;
using System.Net;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands.Cluster;

internal sealed class SiloCommand : Verb
{
    private readonly StoreOptions where = new();
    private readonly ResourceOptions resources = new();

    private readonly Option<string> listen = TextOption.Create("--listen", "ADDRESS",
        "The IP address to listen on (default 127.0.0.1). Any but loopback needs TLS or --insecure.");

    private readonly Option<string> advertise = TextOption.Create("--advertise", "ADDRESS",
        "The IP address that peers are told, where it is not that of --listen.");

    private readonly Option<string> port = TextOption.Create(
        "--port", "N", $"The port for other silos (default {SiloSettings.DefaultPort}).");

    private readonly Option<string> gatewayPort = TextOption.Create("--gateway-port", "N",
        $"The port for clients (default {SiloSettings.DefaultGatewayPort}).");

    private readonly Option<string> httpPort = TextOption.Create("--http-port", "N", "Serves /healthz, /readyz and /metrics.");

    private readonly Option<string> dashboardPort = TextOption.Create(
        "--dashboard-port", "N", "Serves the Orleans dashboard, on loopback only.");

    private readonly Option<string> drain = TextOption.Create("--drain", "SECONDS",
        "How long running units may go on after SIGTERM before they are handed to other silos (default 0).");

    private readonly Option<string> logFormat = TextOption.Create("--log-format", "FORMAT",
        "text or json. By default, text on a terminal and json elsewhere.", "text", "json");

    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = "Lets anyone who can reach --listen in, without TLS.",
    };

    public SiloCommand()
        : base("silo", "Runs one node of a cluster, until Ctrl-C or SIGTERM.",
            "geomfpop silo",
            "geomfpop silo --cluster lab --listen 10.0.0.5 --certificate silo.pem --ca ca.pem --http-port 8080")
    {
        where.AddTo(this, $"The cluster to join (default '{SiloSettings.DefaultCluster}').", connects: true);
        resources.AddTo(this);
        foreach (Option option in (Option[])[listen, advertise, port, gatewayPort, httpPort, dashboardPort, insecure, drain,
            logFormat])
            Add(option);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        LocalLimits limits = resources.Bind(parsed);
        var settings = new SiloSettings(
            where.Cluster(parsed) ?? SiloSettings.DefaultCluster, new(limits.Threads, limits.MemoryBytes))
        {
            Address = Address(listen) ?? IPAddress.Loopback,
            Advertise = Address(advertise),
            Port = Port(port) ?? SiloSettings.DefaultPort,
            GatewayPort = Port(gatewayPort) ?? SiloSettings.DefaultGatewayPort,
            HttpPort = Port(httpPort),
            DashboardPort = Port(dashboardPort),
            Tls = where.Tls(parsed),
            Insecure = parsed.GetValue(insecure),
            DrainTime = TimeSpan.FromSeconds(OptionText.Whole(drain.Name, parsed.GetValue(drain) ?? "0", 0, 86_400)),
        };
        bool json = OptionText.Choice(
            logFormat.Name, parsed.GetValue(logFormat) ?? (StandardError.IsTerminal ? "text" : "json"),
            [("text", false), ("json", true)]);
        using var logs = new LineLoggerProvider(StandardError.WriteLine, json);
        return await new SiloHost(where.Open(parsed), settings, logs).RunAsync(cancellation) ? ExitCode.Done : ExitCode.Failed;

        int? Port(Option<string> option) =>
            parsed.GetValue(option) is { } text ? OptionText.Whole(option.Name, text, 1, IPEndPoint.MaxPort) : null;

        IPAddress? Address(Option<string> option) => parsed.GetValue(option) switch
        {
            null => null,
            "localhost" => IPAddress.Loopback,

            // The parser would take a bare number, such as a port, for an address.
            string text => text.AsSpan().ContainsAny('.', ':') && IPAddress.TryParse(text, out IPAddress? address)
                ? address
                : throw OptionText.Bad(option.Name, text, "give an IP address of this machine, such as 127.0.0.1 or 10.0.0.5."),
        };
    }
}
