using System.Net;
using System.Net.Sockets;
using GeomFpop.Cluster.Hosting;
using GeomFpop.Cluster.Security;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster;

/// <summary>How one silo of a cluster is run.</summary>
/// <param name="Cluster">The name of the cluster to join.</param>
/// <param name="Budget">The threads and memory that units may use.</param>
internal sealed record SiloSettings(string Cluster, WorkerBudget Budget)
{
    /// <summary>The cluster of silos and schedules that name none.</summary>
    public const string DefaultCluster = "default";

    public const int DefaultPort = 11111;
    public const int DefaultGatewayPort = 30000;

    /// <summary>Where the silo listens for other silos, clients and probes.</summary>
    public IPAddress ListenAddress { get; init; } = IPAddress.Loopback;

    /// <summary>What peers are told in place of <see cref="ListenAddress"/>, as when addresses are translated.</summary>
    public IPAddress? AdvertisedAddress { get; init; }

    /// <summary>The port for other silos, or 0 for any that is free.</summary>
    public int Port { get; init; } = DefaultPort;

    /// <summary>The port for clients, or 0 for any that is free.</summary>
    public int GatewayPort { get; init; } = DefaultGatewayPort;

    /// <summary>The port of <c>/healthz</c>, <c>/readyz</c> and <c>/metrics</c>. By default they are not served.</summary>
    public int? HttpPort { get; init; }

    /// <summary>The port of Orleans' dashboard, always on loopback since it has no sign-in. By default there is none.</summary>
    public int? DashboardPort { get; init; }

    /// <summary>The certificates of mutual TLS. By default there is no TLS.</summary>
    public MutualTls? Tls { get; init; }

    /// <summary>Allows an address other than loopback without TLS. Whoever can reach it can then run jobs.</summary>
    public bool Insecure { get; init; }

    /// <summary>How long running units may go on after the order to stop, before they are handed back.</summary>
    public TimeSpan DrainTime { get; init; }

    /// <summary>The full paths of the folders below which schedules may read and write.</summary>
    public IReadOnlyList<string> AllowedFolders { get; init; } = [];

    /// <summary>The silo leaves once the cluster has had no job for this long. By default it stays.</summary>
    public TimeSpan? IdleExit { get; init; }

    /// <summary>Gives the address that peers are told. For a wildcard, that is an address of this machine's name.</summary>
    public IPAddress FindAdvertisedAddress()
    {
        if (AdvertisedAddress is not null)
            return AdvertisedAddress;
        bool isWildcard = ListenAddress.Equals(IPAddress.Any) || ListenAddress.Equals(IPAddress.IPv6Any);
        if (!isWildcard)
            return ListenAddress;
        try
        {
            IPAddress[] own = Dns.GetHostAddresses(Dns.GetHostName(), ListenAddress.AddressFamily);
            return own.FirstOrDefault(address => !IPAddress.IsLoopback(address)) ?? own.First();
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            throw new UsageException($"this machine's name, {Dns.GetHostName()}, has no address. Give --advertise.");
        }
    }

    /// <summary>Checks the settings, and gives them with a free port in place of each 0.</summary>
    /// <exception cref="UsageException">A setting is wrong. The message names its option.</exception>
    public SiloSettings Validate()
    {
        StoreLayout.CheckName(Cluster, "cluster");
        if (!IPAddress.IsLoopback(ListenAddress) && Tls is null && !Insecure)
        {
            throw new UsageException($"without TLS, anyone who can reach {ListenAddress} could run jobs on this silo. " +
                "Give --certificate and --ca, or --insecure if the network itself is closed.");
        }

        if (Tls?.OwnProblem is { } problem)
            throw new UsageException($"--certificate: the certificate {problem}, so no peer would accept this silo.");

        using var ports = new PortCheck();
        if (HttpPort is { } http)
            ports.RequireFree("--http-port", ListenAddress, http);
        if (DashboardPort is { } dashboard)
            ports.RequireFree("--dashboard-port", IPAddress.Loopback, dashboard);
        return this with
        {
            Port = ports.RequireFree("--port", ListenAddress, Port),
            GatewayPort = ports.RequireFree("--gateway-port", ListenAddress, GatewayPort),
        };
    }
}
