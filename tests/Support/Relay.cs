using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace GeomFpop.Tests.Support;

/// <summary>PassesLeft a loopback port on to another, until a test cuts its connections or holds some requests back.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int target;
    private volatile CancellationTokenSource connections = new();
    private volatile Gate? gate;

    public Relay(int target)
    {
        this.target = target;
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        _ = Task.Run(async () =>
        {
            while (true)
                _ = ForwardAsync(await listener.AcceptTcpClientAsync(), connections.Token);
        });
    }

    public int Port { get; }

    /// <summary>Whether a request has been held back since <see cref="Hold"/>.</summary>
    public bool IsHolding => gate is { HasHeld: true };

    /// <summary>The same connection string, by way of this relay.</summary>
    public string Reroute(string account) => account.Replace($":{target}/", $":{Port}/", StringComparison.Ordinal);

    /// <summary>Drops every connection, and each new one.</summary>
    public void Cut() => connections.Cancel();

    /// <summary>Accepts connections again after <see cref="Cut"/>.</summary>
    public void Restore() => connections = new();

    /// <summary>Of the HTTP requests whose first line fits a pattern, lets some through and leaves the rest unanswered.</summary>
    public void Hold(string pattern, int after) => gate = new(new(pattern), after);

    /// <summary>Drops the held requests. A caller that still lives tries again, and gets through.</summary>
    public void Release() => Interlocked.Exchange(ref gate, null)?.Opened.SetResult();

    public void Dispose()
    {
        Release();
        Cut();
        listener.Dispose();
    }

    private async Task ForwardAsync(TcpClient caller, CancellationToken cut)
    {
        using (caller)
        {
            using var callee = new TcpClient { NoDelay = true };
            caller.NoDelay = true;
            await callee.ConnectAsync(IPAddress.Loopback, target, cut);
            Task requests = ForwardRequestsAsync(caller.GetStream(), callee.GetStream(), cut);
            Task answers = callee.GetStream().CopyToAsync(caller.GetStream(), cut);
            await Task.WhenAny(requests, answers);
        }
    }

    private async Task ForwardRequestsAsync(Stream caller, Stream callee, CancellationToken cut)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = await caller.ReadAsync(buffer, cut)) > 0;)
        {
            // A caller awaits each answer before it asks again, so a request begins a read.
            if (gate is { } current && current.Holds(Encoding.Latin1.GetString(buffer, 0, Math.Min(count, 512))))
            {
                await current.Opened.Task.WaitAsync(cut);
                return;
            }

            await callee.WriteAsync(buffer.AsMemory(0, count), cut);
        }
    }

    /// <summary>Lets a number of matching requests pass, and holds the later ones until it is opened.</summary>
    private sealed class Gate(Regex requests, int passes)
    {
        private int matched;

        public TaskCompletionSource Opened { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool HasHeld => Volatile.Read(ref matched) > passes;

        /// <summary>Counts a request if it matches, and says whether it must wait.</summary>
        public bool Holds(string request) => requests.IsMatch(request) && Interlocked.Increment(ref matched) > passes;
    }
}
