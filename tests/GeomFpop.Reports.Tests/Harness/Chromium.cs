using PuppeteerSharp;

namespace GeomFpop.Reports.Tests.Harness;

/// <summary>Starts the headless browser that is on PATH. Nothing is downloaded.</summary>
internal static class Chromium
{
    private const string Variable = "GEOMFPOP_TEST_BROWSER";
    private const int TimeLimit = 120_000;

    public static Task<IBrowser> StartAsync() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Find(),
        Timeout = TimeLimit,
        ProtocolTimeout = TimeLimit,
        DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },

        // Its sandbox does not start as root. No host name resolves, so the browser's own requests reach nothing.
        Args =
        [
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[], "--disable-gpu",
            "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
        ],
    });

    /// <returns>The milliseconds from the start of loading to the first full frame.</returns>
    public static async Task<double> OpenAsync(IPage page, string path)
    {
        page.DefaultTimeout = TimeLimit;
        page.DefaultNavigationTimeout = TimeLimit;
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        await page.WaitForSelectorAsync("body[data-ready-after]");
        return await page.EvaluateExpressionAsync<double>("Number(document.body.dataset.readyAfter)");
    }

    private static string Find()
    {
        string[] names = [Environment.GetEnvironmentVariable(Variable) ?? "chromium", "chromium-browser", "google-chrome"];
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists)
            ?? throw new FileNotFoundException($"Chromium is not on PATH. Run 'scripts/install.sh chromium', or set {Variable}.");
    }
}
