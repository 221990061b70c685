using Moho.Formats;
using Moho.Formats.Dispersion;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Inversion;

namespace Moho.Tests.Inversion;

public sealed class DispersionFileTests
{
    [Theory]
    [InlineData("period_s,love_group_km_s,sigma_km_s\n12.5,3.25,0.02\n")]
    [InlineData(
        "Measured in 2020\n\nPeriod (s);Rayleigh phase (km/s);Love group (km/s);Sigma (km/s)\n12,5;;3,25;0,02\n"
    )]
    [InlineData("station period love_group love_group_sigma_km_s sigma\nB 10 3 0.1 0.1\nxx.a 12.5 3.25 0.02 0.5\n")]
    [InlineData("network,station,period_s,love_group_km_s,sigma_km_s\nYY,A,10,3,0.1\nXX,A,12.5,3.25,0.02\n,,9,3,0.1\n")]
    [InlineData(
        "SURF96 file of A\nSURF96 L U X 0 12.5 3.25 0.02 8.5\nSURF96 L U X 1 12.5 4.2 0.02\nSURF96 R G X 0 12 1e-4 0\n"
    )]
    [InlineData("mode,period_s,love_group_km_s,std\n0,12.5,3.25,0.02\n1,12.5,4.2,0.02\n")]
    public void Tables_and_SURF96_give_the_same_point(string text) =>
        Assert.Equal([new(DispersionKind.LoveGroup, 12.5, 3.25, 0.02)], DispersionFile.Parse(text).For(new("XX", "A")));

    [Theory]
    [InlineData("period_s,rayleigh_phase_km_s\n10,3200\n", "Line 2: rayleigh_phase_km_s 3200 is not from")]
    [InlineData("period_s,rayleigh_phase_km_s\n0,3.2\n", "must be above 0")]
    [InlineData("period_s,rayleigh_phase_km_s,sigma_km_s\n10,3.2,-1\n", "is negative")]
    [InlineData("period_s,rayleigh_phase_km_s\n", "no velocity")]
    [InlineData("period_s,velocity\n10,3.2\n", "rayleigh_phase_km_s")]
    [InlineData("SURF96 R C X 0 10 3.2 0.1\nSURF96 R C X 0 12\n", "Line 2: it has 6 words")]
    [InlineData("SURF96 P C X 0 10 3.2 0.1\n", "neither R nor L")]
    public void A_wrong_file_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadFileException>(() => DispersionFile.Parse(text)).Message);

    [Fact]
    public void Measurements_that_disagree_are_merged_with_the_error_that_they_show()
    {
        DispersionPoint At(double velocityKmS) =>
            new(DispersionKind.RayleighPhase, PeriodS: 20, velocityKmS, SigmaKmS: 0.001);
        MeasuredCurve curve = Assert.Single(MeasuredCurve.Of([At(3.4), At(3.6)]));
        Assert.Equal(3.5, Assert.Single(curve.VelocitiesKmS), 0.01);
        Assert.Equal(0.1, curve.SigmasKmS[0], 0.005);
    }
}
