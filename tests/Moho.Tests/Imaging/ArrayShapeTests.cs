using CsCheck;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;

namespace Moho.Tests.Imaging;

/// <summary>Each array is laid out in km, and then put anywhere on Earth, turned any way, and shaken a little.</summary>
public sealed class ArrayShapeTests
{
    private const int Cases = 15;

    private static readonly Gen<(double, double, double)> Anywhere = Gen.Select(
        Gen.OneOf(Gen.Double[-90, 90], Gen.Const(89.8)),
        Gen.OneOf(Gen.Double[-180, 180], Gen.Const(180.0)),
        Gen.Double[0, Math.Tau]
    );

    public static TheoryData<string, int> Arrays =>
        new()
        {
            { "line", 1 },
            { "line with a gap", 1 },
            { "arc", 1 },
            { "cross", 2 },
            { "parallel lines", 3 },
            { "grid", 0 },
            { "cloud", 0 },
        };

    [Theory]
    [MemberData(nameof(Arrays))]
    public void Lines_get_sections_and_scattered_stations_a_volume(string name, int lines) =>
        Anywhere.ForAll(
            place =>
            {
                Position[] stations = Placed(Layout(name), place);
                ImagePlan plan = ImagePlan.For(new(), stations, highestSensorKm: 0);

                Assert.Equal(Math.Max(1, lines), plan.Layouts.OfType<SectionBins>().Count());
                Assert.Equal(lines == 0, plan.Layouts[^1] is VolumeBins);
                Assert.All(stations, station => Assert.Contains(plan.Layouts, bins => HasBinAt(bins, station)));
            },
            Cases
        );

    [Fact]
    public void Stations_in_one_place_get_one_stack() =>
        Assert.IsType<SiteBin>(Assert.Single(ImagePlan.For(new(), [new(10, 20), new(10, 20)], 0).Layouts));

    [Fact]
    public void Bins_that_Moho_chooses_are_never_too_many() =>
        Gen.Select(Gen.Double[-1, 4], Gen.Int[2, 60], Gen.Double[0.1, 2], Gen.Double[10, 1000])
            .ForAll(
                (logSizeKm, count, stepKm, depthKm) =>
                {
                    SeededRandom random = new(count);
                    double sizeKm = Math.Pow(10, logSizeKm);
                    LocalMap map = new(new(50, 170));
                    Position[] stations =
                    [
                        .. Enumerable
                            .Range(0, count)
                            .Select(_ => map.PositionOf(new(random.Normal(0, sizeKm), random.Normal(0, sizeKm)))),
                    ];
                    CcpSettings settings = new() { DepthStepKm = stepKm, MaxDepthKm = depthKm };
                    ImagePlan plan = ImagePlan.For(settings, stations, highestSensorKm: 5);
                    Assert.InRange(plan.Layouts.Sum(bins => bins.Count) * plan.Depths.Count, 1, ImagePlan.MaxCells);
                }
            );

    private static bool HasBinAt(BinLayout bins, Position station) =>
        bins.Near(station, bins.SpacingKm).Bins.Length > 0;

    private static IEnumerable<(double X, double Y)> Layout(string name)
    {
        SeededRandom random = new(1);
        IEnumerable<double> along = Enumerable.Range(-10, 21).Select(i => 10.0 * i);
        return name switch
        {
            "line" => along.Select(x => (x, 0.0)),
            "line with a gap" => along.Select(x => (x + (x > 0 ? 200 : 0), 0.0)),
            "arc" => along.Select(x => (x, x * x / 250)),
            "cross" => [.. along.Select(x => (x, 0.0)), .. along.Select(y => (5.0, y + 5))],
            "parallel lines" => along.SelectMany(x => new[] { (x, -60.0), (x, 0), (x, 60) }),
            "grid" => along.Take(7).SelectMany(_ => along.Take(7), (x, y) => (x, y)),
            _ => Enumerable.Range(0, 40).Select(_ => (random.Uniform(0, 200), random.Uniform(0, 150))),
        };
    }

    private static Position[] Placed(IEnumerable<(double X, double Y)> layout, (double, double, double) place)
    {
        var (latitude, longitude, turn) = place;
        var (sin, cos) = Math.SinCos(turn);
        SeededRandom random = new(2);
        LocalMap map = new(new(latitude, longitude));
        MapPlace Turned((double X, double Y) at) =>
            new(at.X * cos - at.Y * sin + random.Normal(), at.X * sin + at.Y * cos + random.Normal());

        return [.. layout.Select(Turned).Select(map.PositionOf)];
    }
}
