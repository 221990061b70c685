using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using Moho.Reports;
using Moho.Reports.Figures;
using Moho.Reports.Report;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;
using Moho.Seismology.Signal;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Labels;
using SkiaSharp;

namespace Moho.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private static readonly RunContext Run = new(new Cli.Terminal.TerminalLog(TextWriter.Null, false, true), 3);

    private readonly TestSurvey _test = new();

    [Fact]
    public void Only_pages_whose_data_changed_are_written_again()
    {
        _test.With("XX.A", 6).With("XX.B", 6).Run("report");
        Assert.Empty(Rewritten(() => _test.Run("report")));

        _test.Label("XX.B", i => i == 0 ? false : null);
        Assert.Equal(["XX.B.html", "index.html"], Rewritten(() => _test.Run("report")));
    }

    [Fact]
    public void A_removed_station_loses_its_page_and_figures_but_the_users_files_stay()
    {
        _test.With("XX.A", 2).With("XX.B", 2).Run("report", "--figures", "svg");
        File.WriteAllText(_test.InReport("stations/notes.html"), "mine");
        File.Delete(Path.Combine(_test.Survey.Folder, "stations", "XX.B.sqlite"));
        _test.Run("report");

        Assert.Equal(
            ["XX.A.html", "notes.html"],
            Directory.GetFiles(_test.InReport("stations")).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.True(File.Exists(_test.InReport("figures/XX.A/kept.svg")));
        Assert.False(Directory.Exists(_test.InReport("figures/XX.B")));
        _test.Run("report", "--figures", "none");
        Assert.False(Directory.Exists(_test.InReport("figures/XX.A")));
    }

    [Fact]
    public void Pages_drawn_in_parts_on_any_threads_are_those_of_one_run()
    {
        _test.With("XX.A", 6).With("XX.B", 6).With("XX.C", 6).Run("hk");
        _test.Run("report");
        Dictionary<string, string> Pages() =>
            Directory
                .GetFiles(_test.Survey.ReportFolder, "*.html", SearchOption.AllDirectories)
                .ToDictionary(path => path, File.ReadAllText);
        var whole = Pages();
        Directory.Delete(_test.Survey.ReportFolder, recursive: true);

        foreach (var part in _test.Survey.Stations.Chunk(2))
        {
            JobRequest request = new([_test.Survey.Stages.Report]) { Drawer = new ReportDrawer() };
            using SurveyJob share = SurveyJob.BeginShare(_test.Survey, request, Run, _ => part);
            share.RunStep(share.Plan[0]);
        }

        Assert.Equal(3, Pages().Count);
        _test.Run("report");
        Assert.Equal(whole, Pages());
    }

    [Fact]
    public void A_damaged_station_is_named_and_the_others_are_drawn()
    {
        _test.With("XX.A", 2);
        File.WriteAllText(Path.Combine(_test.Survey.Folder, "stations", "XX.B.sqlite"), new string('x', 2000));

        Assert.Contains("XX.B.sqlite is damaged", _test.Run("report"));
        Assert.Contains("XX.B.sqlite", File.ReadAllText(_test.InReport("index.html")));
        Assert.True(File.Exists(_test.InReport("stations/XX.A.html")));
    }

    [Fact]
    public void The_methods_state_the_settings_that_made_the_results_and_no_others()
    {
        _test.With("XX.A", 6).Run("hk", "--vp", "6.45");

        Assert.Contains("takes only the settings under [report]", _test.Run("report", "--set", "hk.vp_km_s=7"));
        string page = File.ReadAllText(_test.InReport("index.html"));
        Assert.Contains("mean Vp of 6.45 km/s", page);
        Assert.Contains("Zhu and Kanamori (2000). Moho depth", page);
        Assert.DoesNotContain("Koireng", page);
        Assert.Equal(6.45, _test.Survey.ReadSettings().Hk.VpKmS);
    }

    [Theory]
    [InlineData("10,20,11")]
    [InlineData("10,20,10,20")]
    [InlineData("120,20,10,21")]
    public void A_line_that_is_none_is_refused_and_not_remembered(string profile)
    {
        string error = _test.With("XX.A", 1).Run(2, "report", "--profile", profile);

        Assert.Contains("report.profile must be two different places", error);
        Assert.Empty(_test.Survey.ReadSettings().Report.Profile);
    }

    [Fact]
    public void The_line_runs_through_stations_on_a_great_circle_anywhere_on_Earth() =>
        Gen.Select(Gen.Double[-75, 75], Gen.Double[-180, 180], Gen.Double[0, 360], Gen.Double[0.1, 20])
            .ForAll(
                (latitude, longitude, azimuth, lengthDeg) =>
                {
                    Position[] stations =
                    [
                        .. Enumerable
                            .Range(0, 6)
                            .Select(i => new Position(latitude, longitude).Travel(azimuth, lengthDeg * i * i / 25)),
                    ];
                    ProfileLine line = ProfileLine.Through(stations)!;
                    Assert.Equal(lengthDeg * 111.195, line.LengthKm, 0.01 * lengthDeg);
                    Assert.All(stations, station => Assert.InRange(line.Project(station).OffKm, 0, 0.01 * lengthDeg));
                    Assert.Equal(
                        line.LengthKm * 9 / 25,
                        Math.Abs(line.Project(stations[3]).AlongKm - line.Project(stations[0]).AlongKm),
                        0.01 * lengthDeg
                    );
                }
            );

    [Fact]
    public void Virtual_RFs_stand_beside_both_stacks_with_their_checks_and_come_back_after_a_label()
    {
        _test
            .With("XX.A", 24)
            .With("XX.B", 24)
            .Run("denoise", "--set", "denoise.rfs=kept", "--set", "denoise.adapt=false");
        _test.Run("report");
        _test.Label("XX.A", i => i == 0 ? false : null);
        new PendingLabels(_test.Survey).Note();
        _test.Run("report", "--set", "report.subtract_mean=true");

        string page = File.ReadAllText(_test.InReport("stations/XX.A.html"));
        Assert.All(["virtual-radial", "linear-stack-radial", "phase-weighted-stack-transverse"], name =>
            Assert.Contains($"<figure id=\"{name}\"", page)
        );
        Assert.Contains("nuisance code", page);
        Assert.Contains("the kept RFs, less the station", page);
        Assert.Contains("<figure id=\"profile-virtual-radial\"", File.ReadAllText(_test.InReport("index.html")));
    }

    [Fact]
    public void Thousands_of_RFs_become_a_few_dozen_traces()
    {
        _test.With("XX.A", 3000).Run("report");

        string page = File.ReadAllText(_test.InReport("stations/XX.A.html"));
        Assert.Contains("1,500 RFs as means over 5", page);
        Assert.InRange(page.Length, 0, 3_000_000);
    }

    [Fact]
    public void A_section_is_red_above_and_blue_below_at_the_right_times_in_both_formats()
    {
        Waveform trace = new(
            [
                .. Enumerable
                    .Range(0, 400)
                    .Select(i => (float)(Math.Exp(-Math.Pow(i * 0.1 - 15, 2)) - Math.Exp(-Math.Pow(i * 0.1 - 25, 2)))),
            ],
            -5,
            0.1
        );
        using Figure figure = new SectionFigure(
            "A <title> & more",
            "東京 \u0001",
            [new(trace, "1", null)],
            new(30, 2)
        ).Draw();
        figure.Save(_test["a.png"]);
        figure.Save(_test["a.svg"]);

        using SKBitmap png = SKBitmap.Decode(_test["a.png"]);
        int[] Rows(double timeS, ScottPlot.Color colour) =>
            [
                .. Enumerable
                    .Range(0, png.Height)
                    .Where(y => png.GetPixel((int)(3 * figure.At(timeS, 0).X), y) == colour.ToSKColor()),
            ];
        Assert.True(Rows(10, Wiggles.Positive).Max() < Rows(20, Wiggles.Negative).Min());
        Assert.Empty(Rows(10, Wiggles.Negative).Concat(Rows(20, Wiggles.Positive)).Concat(Rows(15, Wiggles.Positive)));
        Assert.Contains(Enumerable.Range(0, png.Width), x => png.GetPixel(x, 3 * 14).Red < 100);

        XElement svg = XDocument.Load(_test["a.svg"]).Root!;
        Assert.Contains("A <title> & more", svg.Value);
        string[] fills = [.. svg.Descendants().Attributes("stop-color").Select(colour => colour.Value)];
        Assert.Equal([Wiggles.Positive.ToStringRGB(), Wiggles.Negative.ToStringRGB()], fills);
        XElement wiggle = svg.Descendants()
            .Single(element => element.Attribute("fill")?.Value[0] == 'u')
            .Elements()
            .Single();
        using SKPath curve = SKPath.ParseSvgPathData(wiggle.Attribute("d")!.Value);
        double originX = double.Parse(
            Regex.Match(wiggle.Attribute("transform")!.Value, @"\d+").Value,
            CultureInfo.InvariantCulture
        );
        double crestX = (originX + curve.Points.MinBy(point => point.Y).X) / Outline.UnitsPerPixel;
        Assert.InRange(crestX, figure.At(9.8, 0).X, figure.At(10.2, 0).X);
    }

    [Fact]
    public void A_wiggle_leaves_out_only_samples_that_its_curve_passes_anyway()
    {
        const double Step = 1.3;
        double[] heights = [.. Enumerable.Range(0, 400).Select(i => 40 * Math.Exp(-i / 60.0) * Math.Sin(i / 2.5))];
        heights[300] += 1;

        List<int> corners = Wiggles.Corners(heights, Step);

        Assert.InRange(corners.Count, 20, heights.Length / 2);
        Assert.Equal((0, 399), (corners[0], corners[^1]));
        foreach (var (from, to) in corners.Zip(corners.Skip(1)))
        {
            double slope = (heights[to] - heights[from]) / (Step * (to - from));
            for (int i = from; i < to; i++)
            {
                double distance =
                    Math.Abs(heights[from] + slope * Step * (i - from) - heights[i]) / double.Hypot(1, slope);
                Assert.InRange(distance, 0, 1.5 * Wiggles.TolerancePixels);
            }
        }
    }

    [Fact]
    public void A_label_of_any_characters_gives_well_formed_svg()
    {
        IEnumerable<char> letters = Enumerable.Range(0, char.MaxValue + 1).Select(code => (char)code);
        foreach (char[] label in letters.Where(letter => !char.IsSurrogate(letter)).Chunk(2048))
        {
            using Figure figure = new("Title", new string(label), "");
            Assert.Contains("Title", XElement.Parse(Svg.Of(figure, "a", withLinks: false).ToString()).Value);
        }
    }

    [Fact]
    public void Drawing_needs_neither_the_systems_fonts_nor_fontconfig()
    {
        using Figure figure = new("", "", "");
        Assert.Equal("Inter", ScottPlot.Fonts.GetTypeface("Any font at all", bold: false, italic: false).FamilyName);
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has a choice of Skia's native library.");
        Assert.Equal(
            -1,
            File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "libSkiaSharp.so"))
                .AsSpan()
                .IndexOf(Encoding.ASCII.GetBytes("libfontconfig"))
        );
    }

    [Fact]
    public void A_value_in_markup_reads_back_as_the_same_text() =>
        Gen.String[Gen.Char["<>&\"'a; /=#κ"]]
            .ForAll(
                text =>
                {
                    XElement parsed = XElement.Parse(
                        Html.Of($"""<p title="{text}">{Html.Of($"<em>{text}</em>")}</p>""").ToString(),
                        LoadOptions.PreserveWhitespace
                    );
                    Assert.Equal(
                        (text, text, 1),
                        (parsed.Attribute("title")!.Value, parsed.Value, parsed.Descendants().Count())
                    );
                },
                cases: 200
            );

    [Fact]
    public void The_assembly_has_no_public_type() => Assert.Empty(typeof(Html).Assembly.ExportedTypes);

    public void Dispose() => _test.Dispose();

    private string[] Rewritten(Action action)
    {
        DateTime old = new(2001, 1, 1);
        foreach (string path in Directory.GetFiles(_test.Survey.ReportFolder, "*", SearchOption.AllDirectories))
            File.SetLastWriteTime(path, old);
        action();
        return
        [
            .. new DirectoryInfo(_test.Survey.ReportFolder)
                .GetFiles("*", SearchOption.AllDirectories)
                .Where(file => file.LastWriteTime != old)
                .Select(file => file.Name)
                .Order(StringComparer.Ordinal),
        ];
    }
}
