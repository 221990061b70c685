using System.Text;
using CsCheck;
using Moho.Formats;
using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Synthetics;

public class ModelFileTests
{
    private const string Header = "thickness_km,vp_km_s,vs_km_s,density_g_cm3\n";
    private const string Mantle = "0,8.04,4.47,3.3\n";

    private const string Raysum = """
        # thick rho alpha beta iso %P %S trend plunge strike dip
        27000 2800 6000 3550 0 10 10 0 0 0 0
         5000 2500 5400 2800 1  5  5 0 0 0 20

        1.2D4 3000 6290 3700 1  0  0 0 0 0 20
            0 3600 8040 4470 1  0  0 0 0 0 20
        """;

    private const string PyRaysum = """
        27000. 2800 6000 3550 0 10 0 0 0 0
        5000 2500 5400 2800 1 0 0 0 0 20
        12000 3000 6290 3700 1 0 0 0 0 20
        0 3600 8040 4470 1 0 0 0 0 20
        """;

    private const string Spreadsheet = """
        Slab

        Dip;Thickness (km);VP;VS;Density;Anisotropy
        ;27;6;3,55;2,8;10
        20;5;5,4;2,8;2,5;
        20;12;6,29;3,7;3;
        20;;8,04;4,47;3,6;

        """;

    [Theory]
    [InlineData(Raysum)]
    [InlineData(PyRaysum)]
    [InlineData(Spreadsheet)]
    public void Raysum_PyRaysum_and_a_spreadsheet_give_one_model(string text) =>
        Assert.Equal(BuiltInModels.SymAe2.Layers, LayeredModelFile.Parse(text).Layers);

    [Fact]
    public void P_and_S_may_differ_in_anisotropy()
    {
        Medium crust = LayeredModelFile
            .Parse("30000 2800 6000 3500 0 0 8 0 90 0 0\n0 3300 8000 4500 1 0 0 0 0 0 0")
            .Media[0];
        var waves = new PlaneWave[Medium.WaveCount];
        crust.Waves(default, Direction.Vertical, waves);
        Assert.Equal(6, 1 / waves[0].Slowness.Up.Real, 1e-6);
        Assert.Equal(3.5 * 1.04, 1 / waves[1].Slowness.Up.Real, 1e-6);
    }

    [Theory]
    [InlineData(Header + "10,6,3.5,2.7\n20,4,4.1,2.8\n" + Mantle, "Row 2: Vs, 4.1 km/s, is not less than Vp")]
    [InlineData(Header + "-5,6,3.5,2.7\n" + Mantle, "Row 1: the thickness, -5 km, is negative")]
    [InlineData(Header + "35,6000,3500,2.7\n" + Mantle, "is it in m/s?")]
    [InlineData(Header + "5,5,3,2.5\n35,6,fast,2.7\n" + Mantle, "Line 3: vs_km_s 'fast' is not a number")]
    [InlineData(Header, "There are no layers")]
    [InlineData("thickness,vp,vs\n35,6,3.5\n", "no column density_g_cm3")]
    [InlineData("thickness,vp,vs,density,dipp\n35,6,3.5,2.7,0\n0,8,4.5,3.3,10\n", "'dipp'")]
    [InlineData("# crust\n35000 2800 6000 6100 1 0 0 0 0 0 0\n0 3300 8000 4500 1 0 0 0 0 0 0", "Line 2: Vs, 6.1 km/s")]
    [InlineData("35 2.8 6 3.5 1 0 0 0 0 0 0", "Raysum's units")]
    [InlineData("35000 2800 6000 3500 1 0 0 0 0 0 0\n0 3300 8000 4500 1 0 0 0 0 0", "Line 2: there are 10 numbers")]
    public void An_impossible_model_is_refused_with_its_row(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BadFileException>(() => LayeredModelFile.Parse(text)).Message);

    [Fact]
    public void A_written_model_reads_back()
    {
        static void Check(long seed)
        {
            LayeredModel model = new CrustPrior().Draw(new SeededRandom(seed)).Model;
            using StringWriter text = new();
            LayeredModelFile.Write(text, model);
            LayeredModel read = LayeredModelFile.Parse($"{text}");

            Assert.InRange(model.Layers.Count, 2, CrustPrior.MaxLayers);
            Assert.Equal(model.Layers.SelectMany(LayerColumns.Of), read.Layers.SelectMany(LayerColumns.Of), (a, b) =>
                Math.Abs(a - b) < 1e-6
            );
        }

        Gen.Long.ForAll(Check, cases: 200);
    }

    [Theory]
    [InlineData(Raysum)]
    [InlineData(Header + "2,3,1.5,2.2\n33,6.3,3.6,2.8\n" + Mantle)]
    public void A_damaged_model_gives_finite_rays_or_a_named_error(string text)
    {
        void Check(int length, int at, byte value)
        {
            // One byte is changed, and half of the files are also cut short.
            byte[] bytes = Encoding.ASCII.GetBytes(text);
            bytes[at] = value;
            string damaged = Encoding.ASCII.GetString(bytes, 0, value % 2 == 0 ? length : bytes.Length);
            try
            {
                LayeredModel model = LayeredModelFile.Parse(damaged);
                var rays = RayTracer.Arrivals(model, new(0, 30, new(0.06)), Multiples.Main, keepsPhaseShifts: false);
                Assert.All(rays, ray => Assert.True(double.IsFinite(ray.DelayS + ray.Displacement.Power)));
            }
            catch (BadFileException refusal)
            {
                Assert.EndsWith(".", refusal.Message);
            }
        }

        Gen.Select(Gen.Int[1, text.Length], Gen.Int[0, text.Length - 1], Gen.Byte[0, 127]).ForAll(Check, cases: 500);
    }
}
