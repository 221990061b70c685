using System.Numerics;
using CsCheck;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;
using Moho.Tests.Synthetics;

namespace Moho.Tests.Seismology;

/// <summary>From a record around S to P over SV.</summary>
public class SReceiverFunctionTests
{
    private static readonly RecordSettings Records = RecordSettings.ForS;

    [Theory]
    [InlineData(DeconvolutionMethod.Iterative, 0.095)]
    [InlineData(DeconvolutionMethod.Iterative, 0.125)]
    [InlineData(DeconvolutionMethod.WaterLevel, 0.105)]
    [InlineData(DeconvolutionMethod.Multitaper, 0.115)]
    public void It_is_the_reference_reversed_in_time_and_sign(DeconvolutionMethod method, double slowness)
    {
        Ray ray = new(70, 200, new(slowness));
        var settings = DeconvolutionSettings.ForS with { Method = method };
        ReceiverFunction rf = ReceiverFunction.Compute(Record(ReflectivityTests.Lab, ray), ray, Records, settings);

        Assert.Equal((IncidentPhase.S, -40, 60), (rf.Phase, Math.Round(rf.Radial.StartS), Math.Round(rf.Radial.EndS)));
        Assert.All(ReflectivityTests.Waveforms(slowness).Where(row => row.Number("time_s") < -2), row =>
            Assert.Equal(-row.Number("p_over_sv"), rf.Radial.At(-row.Number("time_s")), 0.015)
        );
    }

    [Theory]
    [InlineData(DeconvolutionMethod.Iterative)]
    [InlineData(DeconvolutionMethod.WaterLevel)]
    [InlineData(DeconvolutionMethod.Multitaper)]
    public void A_deep_conversion_is_neither_muted_nor_wrapped_round(DeconvolutionMethod method)
    {
        Layer mantle = new(380, 8.1, 4.5, 3.3);
        LayeredModel model = new([mantle, new(0, 8.6, 4.9, 3.5)]);
        Ray ray = new(80, 0, new(0.09));
        double leadS = mantle.ThicknessKm * (ray.Slowness.Vertical(mantle.Vs) - ray.Slowness.Vertical(mantle.Vp));
        Waveform rf = ReceiverFunction
            .Compute(Record(model, ray), ray, Records, DeconvolutionSettings.ForS with { Method = method })
            .Radial;

        Assert.InRange(leadS, 40, 50);
        Assert.Equal(leadS, rf.TimeOf(Array.IndexOf(rf.Samples, rf.Samples.Max())), 0.2);
        Assert.True(rf.Rms(-39, -5) < 0.05 * rf.At(leadS));
    }

    [Fact]
    public void The_speed_at_the_surface_is_found() =>
        Gen.Select(Gen.Double[2.2, 3.9], Gen.Double[0.085, 0.115])
            .ForAll(
                (vs, slowness) =>
                {
                    Ray ray = new(70, 30, new(slowness));
                    LayeredModel model = new([new(40, 1.75 * vs, vs, 2.7), new(0, 8, 4.5, 3.3)]);
                    Assert.Equal(vs, FreeSurface.Fit(Record(model, ray).Window(Records), ray.Slowness, 1).VsKmS, 0.12);
                },
                cases: 15
            );

    /// <summary>Of a short pulse with an echo, 3 s later than predicted.</summary>
    private static Seismogram Record(LayeredModel model, Ray ray)
    {
        FrequencyAxis axis = new(4096, 0.2);
        Response response = Reflectivity.Respond(model, ray, axis)!;
        Complex[] pulse = Attenuation.Pulse(axis, delayS: 3, tStarS: 0.8);
        Complex[] echo = Attenuation.Pulse(axis, delayS: 7, tStarS: 1);
        Waveform Component(int index) =>
            new(
                Fourier.Inverse(
                    [.. response[index].Select((value, k) => value * (pulse[k] - 0.4 * echo[k]))],
                    -400,
                    700
                ),
                -80,
                0.2
            );
        return GroundMotion.Of(Component).Prepare(ray, Records);
    }
}
