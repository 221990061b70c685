using System.Xml.Linq;
using Microsoft.Playwright;
using SkiaSharp;

namespace Moho.Tests.Reports;

[Collection(nameof(Browser))]
public sealed class ReportPageTests(Browser browser, ReportPageTests.Report report)
    : IClassFixture<ReportPageTests.Report>
{
    [Fact]
    public async Task Every_page_opens_from_disk_without_an_error_or_an_outside_request_and_names_stay_text()
    {
        await using Tab tab = await Open();
        Dictionary<string, int> figures = [];
        foreach (string station in report.Test.Survey.Stations.Select(station => $"{station}"))
        {
            await tab.Page.Locator("#station-table").GetByText(station, new() { Exact = true }).ClickAsync();
            await tab.Shows("h1", station);
            await tab.Shows("#skipped", "<script>alert(1)</script> is the reason");
            Assert.Equal(0, await tab.Page.Locator("b, i, main script").CountAsync());
            Assert.DoesNotMatch(
                "NaN|Infinity",
                await tab
                    .Page.Locator("main")
                    .EvaluateAsync<string>("main => main.innerHTML.replace(/base64,[^\"]*/g, '')")
            );
            figures[station] = await tab.Page.Locator("figure svg").CountAsync();
            await tab.Page.GetByText("All stations").ClickAsync();
        }

        await tab.Shows("#map-h", "<b>A&");
        await tab.Shows("#profile", "<b>A&");
        Assert.Equal(0, await tab.Page.Locator("b, i, main script").CountAsync());
        Assert.Equal(
            (0, 10, 10, 7),
            (figures["XX.NONE"], figures["XX.ONE"], figures[TestSurvey.Awkward], figures["XX.BARE"])
        );
        Assert.Empty(tab.Problems);
    }

    [Fact]
    public async Task The_table_sorts_by_number_with_empty_cells_last_and_filters()
    {
        await using Tab tab = await Open();
        async Task<string[]> Names() =>
            [.. await tab.Page.Locator("#station-table tbody tr:visible td:first-child").AllTextContentsAsync()];
        Task Sort(string column) =>
            tab.Page.GetByRole(AriaRole.Button, new() { Name = column, Exact = false }).First.ClickAsync();

        await Sort("RFs");
        Assert.Equal(["XX.NONE", "XX.ONE", "XX.BARE", TestSurvey.Awkward], await Names());
        await Sort("H (km)");
        await Sort("H (km)");
        Assert.Equal(["XX.BARE", TestSurvey.Awkward, "XX.ONE", "XX.NONE"], await Names());
        await tab.Page.FillAsync("#filter", "no usable");
        Assert.Equal(["XX.NONE"], await Names());
    }

    [Fact]
    public async Task A_station_on_the_map_leads_to_its_page_whose_figures_save_as_svg_and_png()
    {
        await using Tab tab = await Open();
        await tab.Page.Locator("#map-h a", new() { HasText = TestSurvey.Awkward }).ClickAsync();
        async Task<string> Save(string format) =>
            await (
                await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.ClickAsync($"#h-kappa [data-save={format}]"))
            ).PathAsync();

        Assert.Contains("Crustal thickness H (km)", XDocument.Load(await Save("svg")).Root!.Value);
        using SKBitmap png = SKBitmap.Decode(await Save("png"));
        Assert.Equal(1800, png.Width);
        Assert.NotEqual(SKColors.White, png.GetPixel(png.Width / 2, png.Height / 2));
        Assert.Empty(tab.Problems);
    }

    private async Task<Tab> Open()
    {
        Tab tab = await browser.Open(new Uri(report.Test.Survey.ReportFolder).AbsoluteUri);
        await tab.Page.GotoAsync(new Uri(report.Test.InReport("index.html")).AbsoluteUri);
        return tab;
    }

    public sealed class Report : IDisposable
    {
        public Report()
        {
            Test.Run("hk");
            Test.Run("report");
        }

        internal TestSurvey Test { get; } =
            new TestSurvey()
                .With(TestSurvey.Awkward, 12, 40)
                .With("XX.NONE", 0)
                .With("XX.ONE", 1, 30)
                .With("XX.BARE", 8, 50, bare: true);

        public void Dispose() => Test.Dispose();
    }
}
