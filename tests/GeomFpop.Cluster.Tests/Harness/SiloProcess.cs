using System.Globalization;
using System.Text.RegularExpressions;
using GeomFpop.Cli.Tests.Harness;
using GeomFpop.Storage;

namespace GeomFpop.Cluster.Tests.Harness;

/// <summary>A running <c>geomfpop silo</c>. Its name is the one that a job's status gives.</summary>
internal sealed record SiloProcess(RunningProgram Program, string Name, int HttpPort)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(30) };

    public string Log => Program.ErrorSoFar;

    public bool HasCoordinated => Log.Contains("JobOpened", StringComparison.Ordinal);

    public static (int Status, string Text) Get(int port, string path, string? host = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://127.0.0.1:{port}{path}");
        request.Headers.Host = host;
        using HttpResponseMessage answer = Http.Send(request);
        return ((int)answer.StatusCode, answer.Content.ReadAsStringAsync().Await());
    }

    public double Metric(string name) => double.Parse(
        Regex.Match(Get(HttpPort, "/metrics").Text, $@"(?m)^geomfpop_{name}(\{{.*\}})? (\S+)").Groups[2].Value,
        CultureInfo.InvariantCulture);

    public SiloProcess Ready()
    {
        Program.WaitForError("SiloReady");
        return this;
    }
}
