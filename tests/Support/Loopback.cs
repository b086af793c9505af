using System.Net;
using System.Net.Sockets;

namespace GeomFpop.Tests.Support;

/// <summary>Hands out loopback ports for the servers that tests start.</summary>
internal static class Loopback
{
    // These ports are below those that outgoing connections use, so each stays free until its server has started. Each test
    // process starts at a different place among them.
    private static int lastPort = 12000 + (Environment.ProcessId % 100 * 200);

    public static int FreePort()
    {
        while (true)
        {
            int port = Interlocked.Increment(ref lastPort);
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Try the next.
            }
        }
    }
}
