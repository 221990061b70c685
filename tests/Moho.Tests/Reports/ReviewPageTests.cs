using Microsoft.Playwright;
using Moho.Workflow.Storage;

namespace Moho.Tests.Reports;

[Collection(nameof(Browser))]
public sealed class ReviewPageTests(Browser browser) : IDisposable
{
    private const string Station = TestSurvey.Awkward;

    private readonly TestSurvey _test = new TestSurvey().With(Station, 20).With("XX.NONE", 0);

    [Fact]
    public async Task No_label_that_the_page_confirmed_is_lost_when_the_server_is_killed()
    {
        await using Tab tab = await browser.Open("http://127.0.0.1:");
        using (RunningReview first = new(_test))
        {
            await tab.Page.GotoAsync(first.Address.ToString());
            await tab.Shows("#name", Station);
            await tab.Shows("#crust", "10 kept");

            // The score nearest 0.5 comes first. Rejecting that raises the line of doubt to the second best RF.
            await tab.Shows("#event", "2020-01-11");
            await tab.Page.Keyboard.PressAsync("r");
            await tab.Shows("#event", "2020-01-02");
            foreach (string key in (string[])["k", "u", "r", "ArrowRight", "ArrowLeft", "ArrowUp", "ArrowRight", "r"])
                await tab.Page.Keyboard.PressAsync(key);
            await tab.Shows("#crust", "8 kept");
            await tab.Shows("#progress", "3 of 20");
            await tab.Shows("#event", "2020-01-03");
            Assert.Equal(0, await tab.Page.Locator("b").CountAsync());
            Assert.Empty(tab.Problems);

            first.Kill();
            await tab.Page.Keyboard.PressAsync("k");
            await tab.Shows("#status.error", "Not stored");
            await tab.Shows("#progress", "3 of 20");
        }

        using RunningReview second = new(_test);
        await tab.Page.GotoAsync(second.Address.ToString());
        await tab.Shows("#progress", "3 of 20");
        IDownload export = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.ClickAsync("#export"));
        Assert.Equal(
            [
                "station,event_time,keep",
                $"{Station},2020-01-01T00:00:00.000Z,false",
                $"{Station},2020-01-02T00:00:00.000Z,false",
                $"{Station},2020-01-11T00:00:00.000Z,false",
            ],
            File.ReadAllLines(await export.PathAsync())
        );
    }

    [Fact]
    public async Task A_drag_labels_many_one_undo_restores_them_and_the_button_tunes_the_model()
    {
        await using Tab tab = await browser.Open("http://127.0.0.1:");
        using RunningReview review = new(_test);
        await tab.Page.GotoAsync(review.Address.ToString());
        await tab.Shows("#name", Station);
        await tab.Page.SelectOptionAsync("#station", Station);
        await tab.Page.SelectOptionAsync("#order", "BackAzimuth");
        StoredRf[] sorted = [.. _test.Rfs(Station).OrderBy(rf => rf.Rf.Ray.BackAzimuthDeg)];
        await tab.Shows("#queue li:first-child[aria-current]", sorted[0].Event.Origin.ToString()[..10]);
        async Task Drag(int from, int to)
        {
            foreach (int row in (int[])[from, to])
            {
                var box = (await tab.Page.Locator(".band").Nth(row).BoundingBoxAsync())!;
                await tab.Page.Mouse.MoveAsync(box.X + box.Width / 2, box.Y + box.Height / 2);
                await (row == from ? tab.Page.Mouse.DownAsync() : tab.Page.Mouse.UpAsync());
            }
        }

        IEnumerable<bool?> Labels() =>
            _test.Rfs(Station).OrderBy(rf => rf.Rf.Ray.BackAzimuthDeg).Select(rf => rf.Label);
        await Drag(2, 5);
        await tab.Shows("#progress", "4 of 20");
        await Assertions.Expect(tab.Page.Locator(".row.labelled")).ToHaveCountAsync(4, new() { Timeout = 60_000 });
        await tab.Page.ClickAsync("#tune");
        await tab.Shows("#status.error", "at least 10 labels");
        await tab.Page.SelectOptionAsync("#brush", "keep");
        await Drag(11, 4);
        await tab.Shows("#progress", "10 of 20");
        Assert.Equal(sorted.Select((_, i) => i is >= 2 and <= 11 ? i >= 4 : (bool?)null), Labels());

        await tab.Page.ClickAsync("#tune");
        await tab.Shows("#agreement", "Agreement on held-out labels");
        await tab.Shows("#model", "tuned");
        await tab.Page.Keyboard.PressAsync("Control+z");
        await tab.Shows("#progress", "4 of 20");
        Assert.Equal(sorted.Select((_, i) => i is >= 2 and <= 5 ? false : (bool?)null), Labels());
        Assert.All(_test.Rfs(Station), rf => Assert.Contains("tuned", rf.Verdict!.DecidedBy));
    }

    [Fact]
    public async Task Without_the_token_the_browser_gets_nothing_and_with_it_one_bare_RF_is_enough()
    {
        using TestSurvey lone = new TestSurvey().With("XX.BARE", 1, bare: true);
        await using Tab tab = await browser.Open("http://127.0.0.1:");
        using RunningReview review = new(lone);
        Assert.Equal(403, (await tab.Page.GotoAsync(review.Home))!.Status);
        await tab.Shows("body", "token is missing");

        await tab.Page.GotoAsync(review.Address.ToString());
        await tab.Shows("#crust", "1 kept");
        await tab.Page.Keyboard.PressAsync("r");
        await tab.Shows("#state", "Rejected by you");
        await tab.Shows("#crust", "No RF is kept");
        await tab.Shows("#status", "No RF here is left");
        Assert.All(tab.Problems, problem => Assert.Contains("403", problem));
    }

    public void Dispose() => _test.Dispose();
}
