using System.Diagnostics;
using GeomFpop.Storage;

namespace GeomFpop.Tests.Support;

/// <summary>SeaweedFS as a real S3 server, on free loopback ports and with dummy keys.</summary>
internal sealed class Seaweed : IDisposable
{
    private static readonly string Program = Path.Combine(Azurite.Repository, "artifacts", "tools", "seaweedfs", "bin", "weed");

    private readonly ScratchFolder data = new();
    private readonly Process server;
    private int storesTaken;

    public Seaweed()
    {
        string[] otherPorts =
        [
            "master.port", "master.port.grpc", "volume.port", "volume.port.grpc", "filer.port", "filer.port.grpc", "s3.port.grpc",
        ];

        // Under "timeout", the server ends even if the test process is killed.
        string[] arguments =
        [
            "--signal=KILL", "1800", Program, "server", $"-dir={data.Root}", "-ip=127.0.0.1", "-ip.bind=127.0.0.1",
            "-master.telemetry=false", "-master.volumeSizeLimitMB=64", "-volume.max=200", "-s3", $"-s3.port={Port}",
            "-s3.port.iceberg=0", $"-filer.localSocket={data["filer"]}", $"-s3.localSocket={data["s3"]}",
            .. otherPorts.Select(option => $"-{option}={Loopback.FreePort()}"),
        ];
        var start = new ProcessStartInfo("timeout", arguments) { RedirectStandardError = true, WorkingDirectory = data.Root };
        foreach ((string name, string value) in Variables(Port))
            start.Environment[name] = value;
        server = Process.Start(start)!;
        server.BeginErrorReadLine();
        WaitUntilWritable();
    }

    /// <summary>Why the tests on S3 are skipped, or null if they run.</summary>
    public static string? SkipReason => File.Exists(Program) ? null : "It needs 'scripts/install.sh seaweedfs'.";

    public int Port { get; } = Loopback.FreePort();

    /// <summary>The variables that lead a client to a loopback port, and keep it from looking anywhere else.</summary>
    public static Dictionary<string, string> Variables(int port) => new()
    {
        ["AWS_ENDPOINT_URL"] = $"http://127.0.0.1:{port}",
        ["AWS_ENDPOINT_URL_S3"] = "",
        ["AWS_ACCESS_KEY_ID"] = "dummy-id",
        ["AWS_SECRET_ACCESS_KEY"] = "dummy-secret",
        ["AWS_SESSION_TOKEN"] = "",
    };

    public static S3Store Open(string address, int port, double retrySeconds = 60, int? pageSize = null) =>
        S3Store.Open(address, TimeSpan.FromSeconds(retrySeconds), Variables(port).GetValueOrDefault, pageSize);

    /// <summary>The address of a store that nothing has used.</summary>
    public string NewAddress() => $"s3://tests/store/{Interlocked.Increment(ref storesTaken)}";

    public void Dispose()
    {
        server.Kill(entireProcessTree: true);
        server.WaitForExit();
        server.Dispose();
        data.Dispose();
    }

    /// <summary>SeaweedFS makes a bucket at its first write.</summary>
    private void WaitUntilWritable()
    {
        for (var waited = Stopwatch.StartNew(); ;)
        {
            try
            {
                Open(NewAddress(), Port).ReplaceAsync("ready", blob => blob.WriteByte(1), default).Await();
                return;
            }
            catch (StoreUnavailableException) when (waited.Elapsed < TimeSpan.FromMinutes(2) && !server.HasExited)
            {
                Thread.Sleep(200);
            }
        }
    }
}
