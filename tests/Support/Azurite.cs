using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace GeomFpop.Tests.Support;

/// <summary>
/// The Azure Storage emulator, in memory, on free loopback ports. It has many accounts, so that each test gets an empty one.
/// </summary>
public sealed partial class Azurite : IDisposable
{
    private const int Accounts = 100;

    private readonly List<Process> services = [];
    private int accountsTaken;

    public Azurite()
    {
        Task<int> blob = Start("blob");
        Task<int> table = Start("table");
        BlobPort = blob.Result;
        TablePort = table.Result;
    }

    public string Key { get; } = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    public int BlobPort { get; }

    public int TablePort { get; }

    public static string Repository { get; } = FindRepository();

    /// <summary>The connection string of an account that nothing has used.</summary>
    public string NewAccount()
    {
        string name = $"account{Interlocked.Increment(ref accountsTaken)}";
        return $"DefaultEndpointsProtocol=http;AccountName={name};AccountKey={Key};" +
            $"BlobEndpoint=http://127.0.0.1:{BlobPort}/{name};TableEndpoint=http://127.0.0.1:{TablePort}/{name}";
    }

    public void Dispose()
    {
        foreach (Process service in services)
        {
            service.Kill(entireProcessTree: true);
            service.Dispose();
        }
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "GeomFpop.Cluster.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        return folder.FullName;
    }

    private Task<int> Start(string service)
    {
        string program = Path.Combine(Repository, "tests", "azurite", "node_modules", ".bin", $"azurite-{service}");
        if (!File.Exists(program))
            throw new InvalidOperationException("Azurite is not installed. Run scripts/test.sh, or 'npm ci' in tests/azurite.");

        int port = Loopback.FreePort();

        // Under "timeout", the emulator ends even if the test process is killed.
        string[] arguments =
        [
            "--signal=KILL", "1800", program, $"--{service}Host", "127.0.0.1", $"--{service}Port", $"{port}",
            "--inMemoryPersistence", "--skipApiVersionCheck", "--disableTelemetry", "--silent",
        ];
        var start = new ProcessStartInfo("timeout", arguments)
        {
            RedirectStandardOutput = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        start.Environment["AZURITE_ACCOUNTS"] = string.Join(';', Enumerable.Range(1, Accounts).Select(n => $"account{n}:{Key}"));
        var ready = new TaskCompletionSource<int>();
        Process process = Process.Start(start)!;
        services.Add(process);
        process.OutputDataReceived += (_, line) =>
        {
            if (line.Data is null)
                ready.TrySetException(new InvalidOperationException($"Azurite's {service} service ended before it listened."));
            else if (Listening().IsMatch(line.Data))
                ready.TrySetResult(port);
        };
        process.BeginOutputReadLine();
        return ready.Task.WaitAsync(TimeSpan.FromMinutes(2));
    }

    [GeneratedRegex("successfully (listens|started)")]
    private static partial Regex Listening();
}
