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
