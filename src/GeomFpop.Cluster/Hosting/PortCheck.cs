using System.Net;
using System.Net.Sockets;
using GeomFpop.Pipeline;

namespace GeomFpop.Cluster.Hosting;

/// <summary>
/// Checks that ports are free by listening on them. Each is held until the check is disposed of, so a port that is given twice
/// is found too. Orleans would silently share a port that is taken, and two silos would then get each other's connections.
/// </summary>
internal sealed class PortCheck : IDisposable
{
    private readonly List<Socket> sockets = [];

    /// <summary>Gives the port or, for 0, one that the system chooses.</summary>
    /// <exception cref="UsageException">The port cannot be used. The message names the option.</exception>
    public int RequireFree(string option, IPAddress address, int port)
    {
        var endpoint = new IPEndPoint(address, port);
        try
        {
            var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            sockets.Add(socket);
            socket.Bind(endpoint);
            socket.Listen();
            return ((IPEndPoint)socket.LocalEndPoint!).Port;
        }
        catch (SocketException error)
        {
            throw new UsageException($"cannot listen on {endpoint}: {error.Message}. Give another {option} or --listen.");
        }
    }

    public void Dispose() => sockets.ForEach(socket => socket.Dispose());
}
