using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace GeomFpop.Tests.Support;

/// <summary>Passes a loopback port on to another, until a test cuts the line or holds some requests back.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int target;
    private volatile CancellationTokenSource line = new();
    private volatile Gate? gate;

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

    public bool IsHolding => gate?.Passes < 0;

    /// <summary>The same connection string, by way of this relay.</summary>
    public string Reroute(string account) => account.Replace($":{target}/", $":{Port}/", StringComparison.Ordinal);

    /// <summary>Drops every connection, and each new one.</summary>
    public void Cut() => line.Cancel();

    public void Mend() => line = new();

    /// <summary>Of the HTTP requests whose first line fits a pattern, lets some through and leaves the rest unanswered.</summary>
    public void Hold(string pattern, int after) => gate = new(new(pattern)) { Passes = after };

    /// <summary>Drops the held requests. A caller that still lives tries again, and gets through.</summary>
    public void Release() => Interlocked.Exchange(ref gate, null)?.Opened.SetResult();

    public void Dispose()
    {
        Release();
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
                AskAsync(caller.GetStream(), callee.GetStream(), cut), callee.GetStream().CopyToAsync(caller.GetStream(), cut));
        }
    }

    private async Task AskAsync(Stream caller, Stream callee, CancellationToken cut)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = await caller.ReadAsync(buffer, cut)) > 0;)
        {
            // A caller awaits each answer before it asks again, so a request begins a read.
            if (gate is { } closed && closed.Requests.IsMatch(Encoding.Latin1.GetString(buffer, 0, Math.Min(count, 512)))
                && Interlocked.Decrement(ref closed.Passes) < 0)
            {
                await closed.Opened.Task.WaitAsync(cut);
                return;
            }

            await callee.WriteAsync(buffer.AsMemory(0, count), cut);
        }
    }

    private sealed record Gate(Regex Requests)
    {
        internal int Passes;

        public TaskCompletionSource Opened { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
