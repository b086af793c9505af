using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using GeomFpop.Storage;
using GeomFpop.Tests.Support;

namespace GeomFpop.Benchmarks.Cluster;

/// <summary>Silos of one thread, each a process on ports of its own. Disposing kills them.</summary>
/// <param name="program">The geomfpop executable.</param>
/// <param name="clusterOptions">The options that name the store and the cluster.</param>
internal sealed class SiloProcesses(string program, string[] clusterOptions) : IDisposable
{
    private readonly List<Silo> started = [];

    /// <summary>Starts silos, and returns when all have joined.</summary>
    public Silo[] Start(int count)
    {
        Silo[] silos = [.. Enumerable.Range(0, count).Select(_ => new Silo(program, clusterOptions))];
        started.AddRange(silos);
        Array.ForEach(silos, silo => silo.WaitUntilReady());
        return silos;
    }

    public void Dispose() => started.ForEach(silo => silo.Kill());

    internal sealed class Silo
    {
        private readonly TaskCompletionSource ready = new();
        private readonly Process process;
        private volatile bool hasCoordinated;

        public Silo(string program, string[] clusterOptions)
        {
            int port = Loopback.FreePort();
            Name = $"127.0.0.1:{port}";
            string[] ports = ["--port", $"{port}", "--gateway-port", "0", "--http-port", $"{HttpPort}"];
            string[] command = ["600", program, "silo", .. clusterOptions, "--threads", "1", .. ports];
            process = Process.Start(new ProcessStartInfo("timeout", command) { RedirectStandardError = true })!;
            process.ErrorDataReceived += (_, line) => ReadLogLine(line.Data);
            process.BeginErrorReadLine();
        }

        /// <summary>The silo's name in a job's status.</summary>
        public string Name { get; }

        public int HttpPort { get; } = Loopback.FreePort();

        public bool HasCoordinated => hasCoordinated;

        public long Metric(string name)
        {
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            string metrics = http.GetStringAsync($"http://127.0.0.1:{HttpPort}/metrics").Await();
            Match line = Regex.Match(metrics, $@"(?m)^geomfpop_{name}\S* (\d+)");
            return long.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture);
        }

        public void WaitUntilReady() => ready.Task.GetAwaiter().GetResult();

        public void Kill() => process.Kill(entireProcessTree: true);

        private void ReadLogLine(string? line)
        {
            if (line is null)
                ready.TrySetException(new InvalidOperationException("A silo ended before it had joined."));
            else if (line.Contains("SiloReady", StringComparison.Ordinal))
                ready.TrySetResult();
            else if (line.Contains("JobOpened", StringComparison.Ordinal))
                hasCoordinated = true;
        }
    }
}
