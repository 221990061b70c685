using System.Numerics;
using CsCheck;
using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Synthetics;

/// <summary>The response to an incident S wave, against seispy, Raysum and the ray tracer.</summary>
public class ReflectivityTests
{
    private static readonly FrequencyAxis Axis = new(8192, 0.1);

    internal static LayeredModel Lab => LayeredModelFile.Load(Shared.FixturePath("s-rf/lab.model.csv"));

    internal static List<Row> Waveforms(double slowness) =>
        Shared.FixtureTable("s-rf/lab.waveforms.csv").FindAll(row => row.Number("slowness_s_per_km") == slowness);

    [Theory]
    [InlineData(0.095)]
    [InlineData(0.105)]
    [InlineData(0.115)]
    [InlineData(0.125)]
    public void Waveforms_match_the_reference_also_where_P_is_evanescent(double slowness)
    {
        Response response = Reflectivity.Respond(Lab, new(70, 70, new(slowness)), Axis)!;
        Waveform up = Pulses(response.Up);
        Waveform radial = Pulses(response.Along(Direction.Radial(70)));
        List<Row> rows = Waveforms(slowness);
        Assert.Equal(801, rows.Count);
        Assert.All(rows, row =>
        {
            Assert.Equal(row.Number("up"), up.At(row.Number("time_s")), 0.005);
            Assert.Equal(row.Number("radial"), radial.At(row.Number("time_s")), 0.005);
        });
    }

    [Fact]
    public void The_direct_rays_are_those_of_Raysum()
    {
        string[] command =
        [
            "synth",
            "arrivals",
            Shared.FixturePath("s-rf/lab.model.csv"),
            "--phase",
            "S",
            "--multiples",
            "none",
        ];
        List<Row> own = Row.Parse(
            Command.Run([.. command, "--back-azimuth", "70", "--slowness", "0.095,0.105,0.115"]).Output
        );
        List<Row> reference = Shared.FixtureTable("s-rf/lab.arrivals.csv");
        Assert.Equal(reference.Count, own.Count);
        foreach (Row row in reference)
        {
            Row same = Assert.Single(own, ray =>
                ray["path"] == row["path"] && ray["slowness_s_per_km"] == row["slowness_s_per_km"]
            );
            Assert.All(["delay_s", "up", "north", "east"], column =>
                Assert.Equal(row.Number(column), same.Number(column), 0.002)
            );
        }
    }

    [Fact]
    public void An_anisotropic_crust_converts_S_as_the_ray_tracer_has_it() =>
        Gen.Select(Gen.Double[0, 360], Gen.Double[0.085, 0.11], Gen.Double[2, 8])
            .ForAll(
                (backAzimuthDeg, slowness, percent) =>
                {
                    Layer crust = new(45, 6.3, 3.6, 2.8)
                    {
                        AnisotropyPercent = percent,
                        TrendDeg = 20,
                        PlungeDeg = 30,
                    };
                    LayeredModel model = new([crust, new(0, 8, 4.5, 3.3)]);
                    Ray ray = new(70, backAzimuthDeg, new(slowness));
                    var rays = RayTracer
                        .Trace(model, ray, new(Multiples.None, 1e-6) { Incident = WaveMode.S })
                        .AtSurface;
                    RayArrival sp = rays.Single(arrival => arrival.Path.Mode == WaveMode.P);
                    double fastS = rays.Single(arrival => arrival.Path.Mode == WaveMode.S).DelayS;

                    Waveform up = Pulses(Reflectivity.Respond(model, ray, Axis)!.Up);
                    Assert.Equal(sp.Displacement.Up.Real, up.At(sp.DelayS - fastS) / Gaussian.Peak(1), 0.003);
                },
                cases: 8
            );

    [Fact]
    public void A_thick_lid_in_which_P_is_evanescent_stays_finite_at_every_frequency()
    {
        LayeredModel model = new([new(35, 6.3, 3.6, 2.8), new(300, 8.6, 4.8, 3.4), new(0, 8.7, 4.5, 3.4)]);
        Response response = Reflectivity.Respond(model, new(45, 0, new(0.135)), new(2048, 0.01))!;
        Assert.All(response.Up.Concat(response.North), value => Assert.InRange(value.Magnitude, 0, 100));
    }

    [Fact]
    public void A_dipping_model_is_refused()
    {
        LayeredModel model = new([new(35, 6.3, 3.6, 2.8), new(0, 8, 4.5, 3.3) { DipDeg = 10 }]);
        Assert.Contains(
            "level",
            Assert.Throws<MohoException>(() => Reflectivity.Respond(model, new(70, 0, new(0.1)), Axis)).Message
        );
    }

    /// <summary>Of unit area, with a Gaussian of 1, from −60 to 60 s.</summary>
    private static Waveform Pulses(Complex[] spectrum)
    {
        double[] gaussian = [.. Gaussian.Spectrum(1, Axis.Length, Axis.IntervalS)];
        Complex[] filtered = [.. spectrum.Select((value, k) => value * gaussian[k] / Axis.IntervalS)];
        return new(Fourier.Inverse(filtered, -600, 1201), -60, Axis.IntervalS);
    }
}
