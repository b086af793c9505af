using PuppeteerSharp;

namespace GeomFpop.Reports.Tests.Harness;

/// <summary>One browser for all the tests of a class.</summary>
public sealed class SharedBrowser : IAsyncLifetime
{
    internal IBrowser Browser { get; private set; } = null!;

    public async Task InitializeAsync() => Browser = await Chromium.StartAsync();

    public Task DisposeAsync() => Browser.DisposeAsync().AsTask();
}
