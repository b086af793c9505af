using System.Collections.Concurrent;
using PuppeteerSharp;

namespace GeomFpop.Reports.Tests.Harness;

/// <summary>An open report. Disposing fails the test if the page logged, threw, opened a dialog or asked for anything.</summary>
internal sealed class ReportTab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> problems = [];

    private ReportTab(IPage page) => Page = page;

    public IPage Page { get; }

    public static async Task<ReportTab> OpenAsync(SharedBrowser shared, string path)
    {
        var tab = new ReportTab(await shared.Browser.NewPageAsync());
        tab.Page.Console += (_, e) => tab.problems.Enqueue($"console: {e.Message.Text}");
        tab.Page.PageError += (_, e) => tab.problems.Enqueue($"error: {e.Message}");
        tab.Page.Dialog += (_, e) => tab.problems.Enqueue($"dialog: {e.Dialog.Message}");
        tab.Page.Request += (_, e) =>
        {
            if (e.Request.Url != new Uri(path).AbsoluteUri && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal))
                tab.problems.Enqueue($"request: {e.Request.Url}");
        };

        // The page must show the same dates in every time zone, so the tab is put in one far from UTC.
        await tab.Page.EmulateTimezoneAsync("America/Los_Angeles");
        try
        {
            await Chromium.OpenAsync(tab.Page, path);
        }
        catch (PuppeteerException)
        {
            Assert.Empty(tab.problems);
            throw;
        }

        return tab;
    }

    public Task<string[]> TextsAsync(string selector) => Page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(found => found.textContent)", selector);

    public async Task<string> TextAsync(string selector) => Assert.Single(await TextsAsync(selector));

    public Task WaitForTextAsync(string selector, string text) => Page.WaitForFunctionAsync(
        "(selector, text) => document.querySelector(selector)?.textContent === text", selector, text);

    /// <summary>Focuses an element, presses keys, and waits for what they draw.</summary>
    public async Task PressAsync(string selector, params string[] keys)
    {
        await Page.FocusAsync(selector);
        foreach (string key in keys)
            await Page.Keyboard.PressAsync(key);
        await SettleAsync();
    }

    /// <summary>Moves the pointer to shares of a plot's width and height, and gives the lines of its read-out.</summary>
    public async Task<string[]> PointAsync(string plot, double across, double down)
    {
        decimal[] at = await Page.EvaluateFunctionAsync<decimal[]>("""
            (plot, across, down) => {
              const area = document.querySelector(`${plot} .u-over`);
              area.scrollIntoView({ block: 'center' });
              const { left, top, width, height } = area.getBoundingClientRect();
              return [left + across * width, top + down * height];
            }
            """, plot, across, down);
        await SettleAsync();
        await Page.Mouse.MoveAsync(at[0], at[1]);
        await SettleAsync();
        return await ReadOutAsync();
    }

    /// <summary>The width of the page's first picture, once the browser has read it.</summary>
    public Task<int> PictureWidthAsync() => Page.EvaluateFunctionAsync<int>(
        "async () => { await document.images[0].decode(); return document.images[0].naturalWidth; }");

    public Task<string[]> ReadOutAsync() => TextsAsync(".tip:not([hidden]) div");

    /// <summary>
    /// Finds the topmost pixel of a theme's colour at each of some shares of a plot's width. Each result is a share of the
    /// plot's height from its top, or -1 if the colour is not there.
    /// </summary>
    public Task<double[]> FindColourAsync(string plot, string colour, params double[] across) =>
        Page.EvaluateFunctionAsync<double[]>("""
        (plot, colour, shares) => {
          const [canvas, area] = ['canvas', '.u-over'].map(part => document.querySelector(`${plot} ${part}`));
          const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
          copy.drawImage(canvas, 0, 0);
          const hex = getComputedStyle(canvas).getPropertyValue(`--${colour}`).trim();
          const wanted = [...[1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16)), 255];
          return shares.map(share => {
            const { data } = copy.getImageData(area.offsetLeft + share * area.offsetWidth, area.offsetTop, 1, area.offsetHeight);
            const row = Array.from({ length: area.offsetHeight })
              .findIndex((_, y) => wanted.every((value, channel) => Math.abs(data[4 * y + channel] - value) <= 3));
            return row < 0 ? -1 : row / area.offsetHeight;
          });
        }
        """, plot, colour, across);

    /// <summary>The colours of a plot at a share of its height, and at some shares of its width.</summary>
    public Task<string[]> ColoursAsync(string plot, double down, params double[] across) =>
        Page.EvaluateFunctionAsync<string[]>("""
        (plot, down, shares) => {
          const [canvas, area] = ['canvas', '.u-over'].map(part => document.querySelector(`${plot} ${part}`));
          const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
          copy.drawImage(canvas, 0, 0);
          const top = area.offsetTop + down * area.offsetHeight;
          return shares.map(share => copy.getImageData(area.offsetLeft + share * area.offsetWidth, top, 1, 1).data.join());
        }
        """, plot, down, across);

    public async ValueTask DisposeAsync()
    {
        await SettleAsync();
        await Page.CloseAsync();
        Assert.Empty(problems);
    }

    private Task SettleAsync() =>
        Page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => setTimeout(done)))");
}
