using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace GeomFpop.Tests.Support;

/// <summary>Passes a loopback port on to another, and adds the faults that a test asks for.</summary>
internal sealed partial class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int target;
    private volatile CancellationTokenSource connections = new();
    private volatile Gate? gate;
    private Regex? requestToLeaveUnanswered;
    private int requests;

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

    /// <summary>An HTTP status with which the relay itself answers every request.</summary>
    public int? Status { get; set; }

    /// <summary>The speed of each connection, in each direction.</summary>
    public int? BytesPerSecond { get; set; }

    /// <summary>How many HTTP requests have come.</summary>
    public int Requests => Volatile.Read(ref requests);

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

    /// <summary>Lets the next request that fits a pattern take effect, and hangs up in place of the answer.</summary>
    public void LoseAnswer(string pattern) => requestToLeaveUnanswered = new(pattern);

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
            var losesAnswer = new TaskCompletionSource();
            await Task.WhenAny(
                ForwardRequestsAsync(caller.GetStream(), callee.GetStream(), losesAnswer, cut),
                ForwardAnswersAsync(callee.GetStream(), caller.GetStream(), losesAnswer.Task, cut));
        }
    }

    private async Task ForwardRequestsAsync(Stream caller, Stream callee, TaskCompletionSource losesAnswer, CancellationToken cut)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = await caller.ReadAsync(buffer, cut)) > 0;)
        {
            // A caller awaits each answer before it asks again, so a request begins a read.
            string start = Encoding.Latin1.GetString(buffer, 0, Math.Min(count, 512));
            bool isRequest = RequestLine().IsMatch(start);
            if (isRequest)
                Interlocked.Increment(ref requests);
            if (Status is { } status)
            {
                string answer = $"HTTP/1.1 {status} Fault\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
                if (isRequest)
                    await caller.WriteAsync(Encoding.ASCII.GetBytes(answer), cut);
                continue;
            }

            if (gate is { } current && current.Holds(start))
            {
                await current.Opened.Task.WaitAsync(cut);
                return;
            }

            if (requestToLeaveUnanswered?.IsMatch(start) == true)
            {
                requestToLeaveUnanswered = null;
                losesAnswer.SetResult();
            }

            await PassAsync(buffer.AsMemory(0, count), callee, cut);
        }
    }

    private async Task ForwardAnswersAsync(Stream callee, Stream caller, Task losesAnswer, CancellationToken cut)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = await callee.ReadAsync(buffer, cut)) > 0;)
        {
            if (losesAnswer.IsCompleted && !buffer.AsSpan().StartsWith("HTTP/1.1 100"u8))
                return;
            await PassAsync(buffer.AsMemory(0, count), caller, cut);
        }
    }

    private async Task PassAsync(ReadOnlyMemory<byte> bytes, Stream to, CancellationToken cut)
    {
        if (BytesPerSecond is { } speed)
            await Task.Delay(TimeSpan.FromSeconds((double)bytes.Length / speed), cut);
        await to.WriteAsync(bytes, cut);
    }

    [GeneratedRegex("^(GET|HEAD|PUT|POST|PATCH|MERGE|DELETE) /")]
    private static partial Regex RequestLine();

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
