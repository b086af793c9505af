using System.CommandLine;
using System.Net;
using GeomFpop.Cli.Options;
using GeomFpop.Cli.Terminal;
using GeomFpop.Cluster;
using GeomFpop.Cluster.Monitoring;
using GeomFpop.Pipeline;
using GeomFpop.Pipeline.Options;

namespace GeomFpop.Cli.Commands.Cluster;

/// <summary>The <c>silo</c> command, which turns its options into settings and runs a <see cref="SiloHost"/>.</summary>
internal sealed class SiloCommand : Verb
{
    private const int SecondsInADay = 86_400;

    private readonly StoreOptions storeOptions = new();
    private readonly ResourceOptions resources = new();

    private readonly Option<string> listen = TextOption.Create("--listen", "ADDRESS",
        "The IP address to listen on (default 127.0.0.1). Any but loopback needs TLS or --insecure.");

    private readonly Option<string> advertise = TextOption.Create("--advertise", "ADDRESS",
        "The IP address that peers are told, where it is not that of --listen.");

    private readonly Option<string> port = TextOption.Create(
        "--port", "N", $"The port for other silos (default {SiloSettings.DefaultPort}). 0 picks a free one.");

    private readonly Option<string> gatewayPort = TextOption.Create("--gateway-port", "N",
        $"The port for clients (default {SiloSettings.DefaultGatewayPort}). 0 picks a free one.");

    private readonly Option<string> httpPort = TextOption.Create("--http-port", "N", "Serves /healthz, /readyz and /metrics.");

    private readonly Option<string> dashboardPort = TextOption.Create(
        "--dashboard-port", "N", "Serves the Orleans dashboard, on loopback only.");

    private readonly Option<string> drain = TextOption.Create("--drain", "SECONDS",
        "How long running units may go on after SIGTERM before they are handed to other silos (default 0).");

    private readonly Option<string> idleExit = TextOption.Create(
        "--idle-exit", "SECONDS", "Ends the silo once the cluster has had no job for this long.");

    private readonly Option<string> logFormat = TextOption.Create("--log-format", "FORMAT",
        "text or json. By default, text on a terminal and json elsewhere.", "text", "json");

    private readonly Option<string[]> allowFolder = new("--allow-folder")
    {
        Description = "Lets schedules read and write below a folder. It may be repeated. Give every silo the same.",
        HelpName = "DIR",
    };

    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = "Lets anyone who can reach --listen in, without TLS.",
    };

    public SiloCommand()
        : base("silo", "Runs one node of a cluster, until Ctrl-C or SIGTERM.",
            "geomfpop silo",
            "geomfpop silo --cluster lab --listen 10.0.0.5 --certificate silo.pem --ca ca.pem --http-port 8080")
    {
        storeOptions.AddTo(this, $"The cluster to join (default '{SiloSettings.DefaultCluster}').", connects: true);
        resources.AddTo(this);
        Option[] options =
            [listen, advertise, port, gatewayPort, httpPort, dashboardPort, insecure, allowFolder, drain, idleExit, logFormat];
        foreach (Option option in options)
            Add(option);
    }

    public override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        SiloSettings settings = BindSettings(parsed);
        string format = parsed.GetValue(logFormat) ?? (StandardError.IsTerminal ? "text" : "json");
        bool json = OptionText.Choice(logFormat.Name, format, [("text", false), ("json", true)]);
        using var logs = new LineLoggerProvider(StandardError.WriteLine, json);
        using var silo = new SiloHost(storeOptions.Open(parsed), settings, logs) { OutputWriter = ScheduledOutputs.WriterFor };
        bool stoppedAsAsked = await silo.RunAsync(cancellation);
        return stoppedAsAsked ? ExitCode.Done : ExitCode.Failed;
    }

    private static int? BindPort(ParseResult parsed, Option<string> option, int lowest = 1) =>
        parsed.GetValue(option) is { } text ? OptionText.Whole(option.Name, text, lowest, IPEndPoint.MaxPort) : null;

    private static TimeSpan? BindSeconds(ParseResult parsed, Option<string> option, int lowest) =>
        parsed.GetValue(option) is { } text
            ? TimeSpan.FromSeconds(OptionText.Whole(option.Name, text, lowest, SecondsInADay))
            : null;

    private static IPAddress? BindAddress(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        if (text == "localhost")
            return IPAddress.Loopback;

        // .NET's parser alone would take a bare number, such as a port, for an address.
        if (text.AsSpan().ContainsAny('.', ':') && IPAddress.TryParse(text, out IPAddress? address))
            return address;
        throw OptionText.Bad(option.Name, text, "give an IP address of this machine, such as 127.0.0.1 or 10.0.0.5.");
    }

    private string BindFolder(string path) => Directory.Exists(path)
        ? Path.GetFullPath(path)
        : throw OptionText.Bad(allowFolder.Name, path, "there is no such folder.");

    private SiloSettings BindSettings(ParseResult parsed)
    {
        LocalLimits limits = resources.Bind(parsed);
        return new(storeOptions.Cluster(parsed) ?? SiloSettings.DefaultCluster, new(limits.Threads, limits.MemoryBytes))
        {
            ListenAddress = BindAddress(parsed, listen) ?? IPAddress.Loopback,
            AdvertisedAddress = BindAddress(parsed, advertise),
            Port = BindPort(parsed, port, lowest: 0) ?? SiloSettings.DefaultPort,
            GatewayPort = BindPort(parsed, gatewayPort, lowest: 0) ?? SiloSettings.DefaultGatewayPort,
            HttpPort = BindPort(parsed, httpPort),
            DashboardPort = BindPort(parsed, dashboardPort),
            Tls = storeOptions.Tls(parsed),
            Insecure = parsed.GetValue(insecure),
            DrainTime = BindSeconds(parsed, drain, lowest: 0) ?? TimeSpan.Zero,
            AllowedFolders = Array.ConvertAll(parsed.GetValue(allowFolder) ?? [], BindFolder),
            IdleExit = BindSeconds(parsed, idleExit, lowest: 1),
        };
    }
}
