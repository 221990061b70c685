using System.Formats.Tar;
using System.IO.Compression;
using CsCheck;
using MathNet.Numerics.Statistics;
using Moho.Experiments.Sets;
using Moho.Seismology.Anisotropy;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Crusts;

public sealed class AnisotropyTests : IDisposable
{
    private static readonly CrustEstimate Start = new("best", new(36, 6.3, 1.75), 1, 0.03, 30, CrustWarning.None);
    private static readonly double[] AllRound = [.. Enumerable.Range(0, 30).Select(i => 12.0 * i + 3)];

    private readonly TempFolder _folder = new();

    [Fact]
    public void The_reference_stations_get_their_verdicts_their_values_and_seispy_s_harmonics()
    {
        using FileStream packed = File.OpenRead(Shared.PathOf("reference/anisotropy/rfs.tar.gz"));
        using GZipStream tar = new(packed, CompressionMode.Decompress);
        TarFile.ExtractToDirectory(tar, _folder.Path, overwriteFiles: false);
        Command.Run(
            "run",
            _folder["rfs"],
            "-o",
            _folder["out"],
            "--skip",
            "qc,denoise,image",
            "--set",
            "crust.methods=hk-vit"
        );

        var best = Row.ReadAll(_folder["out/anisotropy.csv"])
            .Where(row => row["method"] == "best")
            .ToDictionary(row => row["station"]);
        foreach (Row truth in Shared.Table("reference/anisotropy/truth.csv").Where(row => row["fast_axis_deg"] != ""))
        {
            Row found = best[truth["station"]];
            Assert.Equal(("anisotropic", ""), (found["verdict"], found["dip_deg"]));
            Assert.Equal(truth.Number("fast_axis_deg"), found.Number("fast_axis_deg"), 5.0);
            Assert.Equal(truth.Number("vertical_split_s"), found.Number("split_s"), 0.06);
        }

        Assert.Equal(("dipping", ""), (best["SY.A4"]["verdict"], best["SY.A4"]["fast_axis_deg"]));
        Assert.Equal(12, best["SY.A4"].Number("dip_deg"), 3.0);
        Assert.Equal(110, best["SY.A4"].Number("dip_direction_deg"), 10.0);

        var crusts = Row.ReadAll(_folder["out/crust.csv"])
            .Where(row => row["station"] == "SY.A4")
            .ToDictionary(row => row["method"]);
        Assert.Equal(crusts["hk-dip"]["h_km"], crusts["best"]["h_km"]);
        Assert.Equal(40, crusts["best"].Number("h_km"), 0.6);

        AssertHarmonicsAreSeispys();
        Assert.Contains("anisotropy-map", File.ReadAllText(_folder["out/report/index.html"]));
        Assert.Contains("demand a dipping Moho", File.ReadAllText(_folder["out/report/stations/SY.A4.html"]));
    }

    [Fact]
    public void A_dip_and_an_axis_together_are_found_wherever_they_point() =>
        Gen.Select(Gen.Double[0, 180], Gen.Double[0, 360])
            .ForAll(
                (axisDeg, directionDeg) =>
                {
                    LayeredModel model = new([
                        new(36, 6.3, 3.6, 2.8) { AnisotropyPercent = 5, TrendDeg = axisDeg },
                        new(0, 8.04, 4.47, 3.3) { DipDeg = 10, StrikeDeg = directionDeg - 90 },
                    ]);
                    StationAnisotropy found = Fit(Rfs(model, AllRound));
                    Assert.Equal(AnisotropyVerdict.Both, found.Verdict);
                    Assert.InRange(Azimuth.Between(2 * axisDeg, 2 * found.Best.FastAxisDeg!.Value), 0, 2 * 6);
                    Assert.Equal(0.5, found.Best.SplitS!.Value, 0.1);
                    Assert.Equal(10, found.Best.DipDeg!.Value, 2.0);
                    Assert.InRange(Azimuth.Between(directionDeg, found.Best.DipDirectionDeg!.Value), 0, 8);
                },
                cases: 3
            );

    [Fact]
    public void A_turned_sensor_is_recognised_and_is_no_structure()
    {
        StationAnisotropy found = Fit(Rfs(LayeredModel.OneLayer(36, 6.3, 1.75), AllRound, sensorAzimuthDeg: 25));
        Assert.Equal((AnisotropyVerdict.Neither, AnisotropyWarning.TurnedSensor), (found.Verdict, found.Warnings));
        Assert.Equal(25, found.SensorTurnDeg!.Value, 2.0);
    }

    [Fact]
    public void Ringing_sediment_raises_no_alarm()
    {
        StationAnisotropy found = Fit(Rfs(KnownRfs.Basin(1, 2.2, 0.8), AllRound));
        Assert.Equal((null, null), (found.Best.SplitS, found.Best.DipDeg));
    }

    [Theory]
    [InlineData(new double[] { 40, 130, 310 }, "few-directions")]
    [InlineData(new double[] { 10, 45, 80, 115 }, "few-directions")]
    public void Few_or_one_sided_directions_are_unresolved_without_a_fit(double[] directionsDeg, string flag)
    {
        ReceiverFunction[] rfs = Rfs(
            LayeredModel.OneLayer(36, 6.3, 1.75),
            [.. directionsDeg.SelectMany(deg => Enumerable.Range(0, 5).Select(i => deg + i))]
        );
        StationAnisotropy found = Fit(rfs);
        Assert.Equal(
            (AnisotropyVerdict.Unresolved, flag, null),
            (found.Verdict, Moho.Seismology.Names.Words(found.Warnings), found.Details)
        );
    }

    [Fact]
    public void Rfs_without_a_transverse_or_of_zeros_say_so()
    {
        ReceiverFunction[] rfs = KnownRfs.OneLayer(36, 1.75, 20);
        Assert.Equal(AnisotropyWarning.NoTransverse, Fit(rfs).Warnings);

        Waveform silent = rfs[0].Radial.Scaled(0);
        StationAnisotropy ofZeros = Fit([.. rfs.Select(rf => rf with { Radial = silent, Transverse = silent })]);
        Assert.Equal((AnisotropyVerdict.Unresolved, AnisotropyWarning.NoMoho), (ofZeros.Verdict, ofZeros.Warnings));
    }

    public void Dispose() => _folder.Dispose();

    private static StationAnisotropy Fit(ReceiverFunction[] rfs) =>
        StationAnisotropy.Of(rfs, Start, new() { Resamples = 10 }, new(1));

    /// <summary>Noisy records of earthquakes at these back-azimuths, through the default processing.</summary>
    private static ReceiverFunction[] Rfs(LayeredModel model, double[] backAzimuthsDeg, double sensorAzimuthDeg = 0)
    {
        Position station = new(10, 20);
        RecordingConditions conditions = new()
        {
            MedianSnr = 25,
            Scattering = 0.06,
            FaultChance = 0,
            StationSpread = 0,
        };
        StationSimulator simulator = new(new("XX", "ONE"), station, model, conditions, new(1));
        ReceiverFunction RfFrom(double backAzimuthDeg, int i)
        {
            var (latitude, longitude) = station.Travel(backAzimuthDeg, 35 + 7 * i % 50);
            SimulatedRecord record = simulator.Record(
                new(new Moho.Seismology.Instant(0).AddSeconds(1e5 * i), new(latitude, longitude), 30, 6)
            )!;
            return Processing.Standard.Apply(record.Noisy.Turned(sensorAzimuthDeg), record.Ray);
        }

        return [.. backAzimuthsDeg.Select(RfFrom)];
    }

    private void AssertHarmonicsAreSeispys()
    {
        static (string, double) Key(Row row) => (row["station"], Math.Round(row.Number("time_s"), 1));
        var ours = Row.ReadAll(_folder["out/harmonics.csv"]).ToDictionary(Key);
        string[] terms =
        [
            "constant",
            "cos",
            "sin",
            "cos2",
            "sin2",
            "unmodelled_cos",
            "unmodelled_sin",
            "unmodelled_cos2",
            "unmodelled_sin2",
        ];
        var theirs = Shared.Table("reference/anisotropy/harmonics.csv").Where(row => ours.ContainsKey(Key(row)));
        foreach (var station in theirs.GroupBy(row => row["station"]))
        {
            Assert.Equal(150, station.Count());
            double Agreement(string term) =>
                Correlation.Pearson(
                    station.Select(row => row.Number(term)),
                    station.Select(row => ours[Key(row)].Number(term))
                );
            Assert.All(terms, term => Assert.InRange(Agreement(term), 0.999, 1.001));
        }
    }
}
