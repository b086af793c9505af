using System.Net;
using System.Net.Sockets;

namespace GeomFpop.Tests.Support;

internal static class Loopback
{
    // Below the range that outgoing connections draw from, so a port stays free until its server has started.
    private static int last = 12000 + (Environment.ProcessId % 100 * 200);

    public static int FreePort()
    {
        while (true)
        {
            int port = Interlocked.Increment(ref last);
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
