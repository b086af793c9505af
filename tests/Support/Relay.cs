using System.Net;
using System.Net.Sockets;

namespace GeomFpop.Tests.Support;

/// <summary>Passes a loopback port on to another, until a test cuts the line.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int target;
    private volatile CancellationTokenSource line = new();

    public Relay(int target)
    {
        this.target = target;
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        _ = Task.Run(async () =>
        {
            while (true)
                _ = PassAsync(await listener.AcceptTcpClientAsync(), line.Token);
        });
    }

    public int Port { get; }

    /// <summary>The same connection string, by way of this relay.</summary>
    public string Reroute(string account) => account.Replace($":{target}/", $":{Port}/", StringComparison.Ordinal);

    /// <summary>Drops every connection, and each new one.</summary>
    public void Cut() => line.Cancel();

    public void Mend() => line = new();

    public void Dispose()
    {
        Cut();
        listener.Dispose();
    }

    private async Task PassAsync(TcpClient caller, CancellationToken cut)
    {
        using (caller)
        {
            using var callee = new TcpClient { NoDelay = true };
            caller.NoDelay = true;
            await callee.ConnectAsync(IPAddress.Loopback, target, cut);
            await Task.WhenAny(
                caller.GetStream().CopyToAsync(callee.GetStream(), cut), callee.GetStream().CopyToAsync(caller.GetStream(), cut));
        }
    }
}
