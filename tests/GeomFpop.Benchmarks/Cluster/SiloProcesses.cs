using System.Diagnostics;
using GeomFpop.Tests.Support;

namespace GeomFpop.Benchmarks.Cluster;

/// <summary>Silos of one thread, each a process on ports of its own. Disposing kills them.</summary>
/// <param name="program">The geomfpop executable.</param>
/// <param name="where">The options that name the store and the cluster.</param>
internal sealed class SiloProcesses(string program, string[] where) : IDisposable
{
    private readonly List<Silo> started = [];

    /// <summary>Returns when all have joined.</summary>
    public Silo[] Start(int count)
    {
        Silo[] silos = [.. Enumerable.Range(0, count).Select(_ => new Silo(program, where))];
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

        public Silo(string program, string[] where)
        {
            int port = Loopback.FreePort();
            Name = $"127.0.0.1:{port}";
            string[] ports = ["--port", $"{port}", "--gateway-port", $"{Loopback.FreePort()}"];
            string[] command = ["600", program, "silo", .. where, "--threads", "1", .. ports];
            process = Process.Start(new ProcessStartInfo("timeout", command) { RedirectStandardError = true })!;
            process.ErrorDataReceived += (_, line) => Hear(line.Data);
            process.BeginErrorReadLine();
        }

        /// <summary>As a job's status gives it.</summary>
        public string Name { get; }

        public bool HasCoordinated => hasCoordinated;

        public void WaitUntilReady() => ready.Task.GetAwaiter().GetResult();

        public void Kill() => process.Kill(entireProcessTree: true);

        private void Hear(string? line)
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
