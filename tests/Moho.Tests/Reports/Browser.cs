using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Moho.Tests.Reports;

/// <summary>The Chromium on the PATH, started once for all tests that need it.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly string? Executable = (
        from name in (string[])["chromium", "chromium-browser", "google-chrome"]
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)
    ).FirstOrDefault(File.Exists);

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Skips the calling test where there is no Chromium.</summary>
    /// <param name="home">
    /// The page may ask only for addresses that begin so. Any other request is stopped, and noted.
    /// </param>
    internal async Task<Tab> Open(string home)
    {
        Assert.SkipWhen(Executable is null, "There is no chromium on the PATH. On Debian: apt install chromium.");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Executable, Args = ["--disable-gpu"] }
        );
        Tab tab = new(
            await _browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1366, Height = 700 },
                }
            ),
            []
        );
        tab.Page.SetDefaultTimeout(60_000);
        tab.Page.PageError += (_, error) => tab.Problems.Enqueue(error);
        tab.Page.Console += (_, message) => tab.Note(message.Type is "error" or "warning", message.Text);
        tab.Page.Request += (_, request) =>
            tab.Note(
                !request.Url.StartsWith(home, StringComparison.Ordinal)
                    && !request.Url.StartsWith("data:", StringComparison.Ordinal),
                $"Outside request: {request.Url}"
            );
        await tab.Page.RouteAsync(url => !url.StartsWith(home, StringComparison.Ordinal), route => route.AbortAsync());
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        _playwright?.Dispose();
    }
}

/// <param name="Problems">Errors in the console and in scripts, and requests to the outside.</param>
internal sealed record Tab(IPage Page, ConcurrentQueue<string> Problems) : IAsyncDisposable
{
    public void Note(bool isProblem, string text)
    {
        if (isProblem)
            Problems.Enqueue(text);
    }

    /// <summary>Waits until the element holds the text.</summary>
    public Task Shows(string selector, string text) =>
        Assertions.Expect(Page.Locator(selector)).ToContainTextAsync(text, new() { Timeout = 60_000 });

    public async ValueTask DisposeAsync() => await Page.CloseAsync();
}

[CollectionDefinition(nameof(Browser))]
public sealed class WithBrowser : ICollectionFixture<Browser>;
