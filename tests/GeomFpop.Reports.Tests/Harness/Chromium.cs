using PuppeteerSharp;

namespace GeomFpop.Reports.Tests.Harness;

/// <summary>The headless browser on PATH. Nothing is downloaded.</summary>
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

        // Its sandbox does not start as root. No name resolves, so the browser's own calls home go nowhere.
        Args =
        [
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[], "--disable-gpu",
            "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
        ],
    });

    /// <returns>The milliseconds from the start of loading to the first full frame.</returns>
    public static async Task<double> OpenAsync(IPage page, string path)
    {
        page.DefaultTimeout = page.DefaultNavigationTimeout = TimeLimit;
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        await page.WaitForSelectorAsync("body[data-ready-after]");
        return await page.EvaluateExpressionAsync<double>("Number(document.body.dataset.readyAfter)");
    }

    private static string Find() => (
        from name in (string[])[Environment.GetEnvironmentVariable(Variable) ?? "chromium", "chromium-browser", "google-chrome"]
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException($"Chromium is not on PATH. Run 'scripts/install.sh chromium', or set {Variable}.");
}
