using System.Net;
using System.Net.Sockets;
using GeomFpop.Cluster.Security;
using GeomFpop.Jobs.Blobs;
using GeomFpop.Jobs.Leasing;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster.Hosting;

/// <summary>How one node of a cluster is run.</summary>
internal sealed record SiloSettings(string Cluster, WorkerBudget Budget)
{
    /// <summary>The cluster of silos and schedules that name none.</summary>
    public const string DefaultCluster = "default";

    public const int DefaultPort = 11111;
    public const int DefaultGatewayPort = 30000;

    /// <summary>Where other silos, clients and probes reach this one.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>What peers are told in place of <see cref="Address"/>, as behind a translation of addresses.</summary>
    public IPAddress? Advertise { get; init; }

    public int Port { get; init; } = DefaultPort;

    public int GatewayPort { get; init; } = DefaultGatewayPort;

    /// <summary>Serves <c>/healthz</c>, <c>/readyz</c> and <c>/metrics</c>; null for no HTTP.</summary>
    public int? HttpPort { get; init; }

    /// <summary>Serves Orleans' dashboard, always on loopback, since it has no sign-in; null for none.</summary>
    public int? DashboardPort { get; init; }

    public MutualTls? Tls { get; init; }

    /// <summary>Allows an address other than loopback without TLS. Whoever can reach it can then run jobs.</summary>
    public bool Insecure { get; init; }

    /// <summary>How long running units may go on after the order to stop, before they are handed back.</summary>
    public TimeSpan DrainTime { get; init; }

    /// <summary>The address that others are told: for a wildcard, that of this machine's name.</summary>
    public IPAddress Advertised => Advertise ?? (Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any)
        ? Dns.GetHostAddresses(Dns.GetHostName(), Address.AddressFamily).OrderBy(IPAddress.IsLoopback).First()
        : Address);

    /// <exception cref="UsageException">Names the option that is wrong.</exception>
    public void Validate()
    {
        StoreLayout.CheckName(Cluster, "cluster");
        if (!IPAddress.IsLoopback(Address) && Tls is null && !Insecure)
        {
            throw new UsageException($"without TLS, anyone who can reach {Address} could run jobs on this silo. " +
                "Give --certificate and --ca, or --insecure if the network itself is closed.");
        }

        if (Tls?.OwnFault is { } fault)
            throw new UsageException($"--certificate: the certificate {fault}, so no peer would accept this silo.");

        // Orleans shares a port that is taken without a word, and the two silos then get each other's connections.
        List<Socket> held = [];
        try
        {
            Hold(held, "--port", Address, Port);
            Hold(held, "--gateway-port", Address, GatewayPort);
            Hold(held, "--http-port", Address, HttpPort);
            Hold(held, "--dashboard-port", IPAddress.Loopback, DashboardPort);
        }
        finally
        {
            held.ForEach(socket => socket.Dispose());
        }
    }

    private static void Hold(List<Socket> held, string option, IPAddress address, int? port)
    {
        if (port is null)
            return;
        if (port is < 1 or > IPEndPoint.MaxPort)
            throw new UsageException($"{option} must be from 1 to {IPEndPoint.MaxPort}.");
        try
        {
            held.Add(new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp));
            held[^1].Bind(new IPEndPoint(address, port.Value));
            held[^1].Listen();
        }
        catch (SocketException error)
        {
            throw new UsageException(
                $"cannot listen on {new IPEndPoint(address, port.Value)}: {error.Message}. Give another {option} or --listen.");
        }
    }
}
