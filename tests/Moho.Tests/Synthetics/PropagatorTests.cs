using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Synthetics;

public class PropagatorTests
{
    private static readonly FrequencyAxis Axis = new(8192, 0.025);

    [Fact]
    public void A_half_space_moves_at_the_apparent_angle_of_incidence()
    {
        Response response = Propagator.Respond(new([new(0, 6, 3.5, 2.7)]), new(60, 180, new(0.07)), Axis)!;

        // Wiechert's relation: sin(i/2) = p Vs.
        Assert.Equal(Math.Tan(2 * Math.Asin(0.07 * 3.5)), (response.North[9] / response.Up[9]).Real, 1e-12);
        Assert.True(response.Up[9].Real > 1);
    }

    [Fact]
    public void One_layer_resonates_as_the_closed_form_says_at_vertical_incidence()
    {
        Layer soft = new(ThicknessKm: 2, Vp: 2.5, Vs: 1, Density: 2);
        Layer hard = new(ThicknessKm: 0, Vp: 6, Vs: 3.5, Density: 2.7);
        Response response = Propagator.Respond(new([soft, hard]), new(60, 0, new Slowness(0)), Axis)!;

        double impedanceRatio = soft.Density * soft.Vp / (hard.Density * hard.Vp);
        for (int k = 0; k < 900; k += 37)
        {
            double phase = k * Axis.AngularStep * soft.ThicknessKm / soft.Vp;
            Complex resonance = new(Math.Cos(phase), impedanceRatio * Math.Sin(phase));
            Complex expected = 2 * Complex.FromPolarCoordinates(1, phase) / resonance;
            Assert.Equal(0, (response.Up[k] - expected).Magnitude, 1e-9);
        }
    }

    [Fact]
    public void The_sea_echoes_as_its_reflection_coefficient_says()
    {
        Layer floor = new(ThicknessKm: 0, Vp: 6, Vs: 3.5, Density: 2.7);
        Response response = Propagator.Respond(new([floor]) { WaterDepthKm = 3 }, new(60, 0, new Slowness(0)), Axis)!;
        Waveform up = new(Fourier.Inverse(response.Up, 0, 400), 0, Axis.IntervalS);

        // Displacements: P goes up into the water, comes back after 4 s with nine tenths left, and moves the floor.
        double rock = floor.Density * floor.Vp;
        double water = 1.03 * 1.5;
        double direct = 2 * rock / (rock + water);
        double firstEcho = direct * 0.9 * 2 * water / (rock + water);
        Assert.Equal(direct, up.At(0), 1e-4);
        Assert.Equal(firstEcho, up.At(4), 1e-4);
        Assert.Equal(firstEcho * 0.9 * (water - rock) / (rock + water), up.At(8), 1e-4);
    }

    [Fact]
    public void Weak_multiples_leave_ps_whole()
    {
        Response whole = Propagator.Respond(LayeredModel.OneLayer(35, 6.3, 1.75), new(60, 0, new(0.06)), Axis)!;
        Waveform North(Response response) => new(Fourier.Inverse([.. response.North], 0, 1000), 0, Axis.IntervalS);
        Waveform before = North(whole);
        Waveform after = North(new WeakMultiples(AfterS: 6, Share: 0.25).Apply(whole, Axis));
        Assert.Equal(1, after.Rms(3, 5.5) / before.Rms(3, 5.5), 1e-3);
        Assert.Equal(0.25, after.Rms(13, 21) / before.Rms(13, 21), 1e-3);
    }

    [Theory]
    [InlineData(0.5, 0.0100)]
    [InlineData(5, 0.7143)]
    public void A_geophone_of_5_hz_passes_what_a_damped_oscillator_does(double hz, double gain)
    {
        Waveform sine = new(
            [.. Enumerable.Range(0, 4000).Select(i => (float)double.SinPi(2 * hz * i * 0.025))],
            0,
            0.025
        );
        GroundMotion recorded = new Geophone(CornerHz: 5, SignalOverSelfNoise: 10).Record(new(sine, sine, sine));
        Assert.Equal(gain, recorded.East.Rms(30, 70) / sine.Rms(30, 70), gain / 100);
    }

    [Fact]
    public void Attenuation_takes_what_the_path_and_Q_say_and_is_causal()
    {
        Layer rock = new(60, 6, 3.5, 2.7) { Qp = 50, Qs = 25 };
        Response response = Propagator.Respond(new([rock, rock]), new(60, 0, new(0.06)), Axis)!;
        Response elastic = Propagator.Respond(new([new(0, 6, 3.5, 2.7)]), new(60, 0, new(0.06)), Axis)!;

        double sinIncidence = 0.06 * rock.Vp;
        double pathKm = rock.ThicknessKm / Math.Sqrt(1 - sinIncidence * sinIncidence);
        double tStarS = pathKm / rock.Vp / rock.Qp;
        Assert.Equal(Math.Exp(-Math.PI * Axis.Hz(300) * tStarS), (response.Up[300] / elastic.Up[300]).Magnitude, 1e-9);
        Waveform pulse = new(Fourier.Inverse(response.Up, -200, 400), -5, Axis.IntervalS);
        Assert.True(pulse.Rms(-3, -0.4) < 0.02 * pulse.Rms(0.4, 3));
    }

    [Fact]
    public void P_that_cannot_enter_the_half_space_has_no_response() =>
        Assert.Null(Propagator.Respond(LayeredModel.OneLayer(35, 6.3, 1.75), new(60, 0, new Slowness(0.13)), Axis));
}
