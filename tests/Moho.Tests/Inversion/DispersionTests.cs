using System.Runtime.Intrinsics;
using MathNet.Numerics.RootFinding;
using Moho.Seismology;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Inversion;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Inversion;

public sealed class DispersionTests : IDisposable
{
    private const string Header = "thickness_km,vp_km_s,vs_km_s,density_g_cm3";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("one-layer")]
    [InlineData("sediment")]
    [InlineData("crustal-lvz")]
    [InlineData("lithosphere")]
    public void Velocities_are_those_of_surf96(string model)
    {
        var layers = File.ReadLines(Shared.FixturePath("dispersion/models.csv"))
            .Where(line => line.StartsWith(model + ',', StringComparison.Ordinal));
        string path = _folder.Write(
            "model.csv",
            string.Join('\n', [Header, .. layers.Select(line => line[(model.Length + 1)..])])
        );
        List<Row> expected = Shared.FixtureTable("dispersion/velocities.csv").FindAll(row => row["model"] == model);
        string[] command =
        [
            "synth",
            "dispersion",
            path,
            "--periods",
            string.Join(',', expected.Select(row => row["period_s"])),
        ];

        string flat = Command.Run(command).Output;
        Assert.StartsWith("period_s,rayleigh_phase_km_s,rayleigh_group_km_s,love_phase_km_s,love_group_km_s", flat);
        Compare(flat, prefix: "");
        Compare(Command.Run([.. command, "--spherical"]).Output, "spherical_");

        void Compare(string printed, string prefix)
        {
            List<Row> rows = Row.Parse(printed);
            Assert.Equal(expected.Count, rows.Count);
            foreach (var (theirs, ours) in expected.Zip(rows))
            {
                foreach (DispersionKind kind in DispersionKinds.All)
                {
                    Assert.Equal(
                        theirs.Number(prefix + kind.Column()),
                        ours.Number(kind.Column()),
                        kind.IsGroup() ? 0.001 : 0.0005
                    );
                }
            }
        }
    }

    [Fact]
    public void A_half_space_has_Rayleigh_s_speed_and_no_Love_wave()
    {
        string path = _folder.Write("model.csv", $"{Header}\n0,{3 * Math.Sqrt(3)},3,2.7");
        Printed printed = Command.Run("synth", "dispersion", path, "--periods", "10");
        Row row = Assert.Single(Row.Parse(printed.Output));
        Assert.Equal(3 * Math.Sqrt(2 - 2 / Math.Sqrt(3)), row.Number("rayleigh_group_km_s"), 1e-4);
        Assert.Equal("", row["love_phase_km_s"]);
        Assert.Contains("traps no Love wave", printed.Error);
    }

    /// <summary>The equation of a liquid layer on a half-space (Ewing, Jardetzky and Press, 1957).</summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(6)]
    [InlineData(14)]
    [InlineData(40)]
    public void Under_water_the_wave_obeys_the_closed_form(double periodS)
    {
        var (depthKm, vp, vs, density) = (4.0, 6.5, 3.7, 2.9);
        double Equation(double c)
        {
            var (p, s) = (Math.Sqrt(1 - c * c / (vp * vp)), Math.Sqrt(1 - c * c / (vs * vs)));
            double kh = Math.Tau / periodS / c * depthKm;
            double nu = Math.Sqrt(Math.Abs(1 - c * c / 2.25));
            var (cos, sin) = c < 1.5 ? (1, Math.Tanh(kh * nu)) : (Math.Cos(kh * nu), Math.Sin(kh * nu));
            return (4 * p * s - Math.Pow(1 + s * s, 2)) * cos - 1.03 / density * Math.Pow(c / vs, 4) * p * sin / nu;
        }

        double above = Enumerable.Range(0, 26_000).Select(i => 1.00003 + i * 1e-4).First(c => Equation(c) < 0);
        LayeredModel model = new([new(0, vp, vs, density)]) { WaterDepthKm = depthKm };
        double found = DispersionCurve.Of(model, DispersionKind.RayleighPhase, [periodS], isSpherical: false)[0];
        Assert.Equal(Bisection.FindRoot(Equation, above - 1e-4, above, 1e-10), found, 1e-6);
    }

    /// <summary>
    /// Slow layers at any depth, soft sediment and water, against a fine scan for the first change of sign.
    /// </summary>
    [Fact]
    public void No_guess_leads_to_an_overtone()
    {
        SeededRandom random = new(1);
        for (int i = 0; i < 60; i++)
        {
            ElasticLayer[] layers = WildModel(random);
            SurfaceWave wave = i % 3 == 0 ? SurfaceWave.Love : SurfaceWave.Rayleigh;
            var omega = Vector512.Create(Math.Tau / random.LogUniform(2, 60));
            var guesses = Vector512.Create<double>([
                double.NaN,
                .. Enumerable.Range(0, 7).Select(_ => random.Uniform(0.1, 5)),
            ]);

            Vector512<double> roots = FundamentalMode.PhaseVelocity(layers, wave, omega, guesses, tolerance: 1e-9);
            double scanned = FirstRoot(layers, wave, omega);
            Assert.All(Enumerable.Range(0, 8), lane => Assert.Equal(1, roots[lane] / scanned, 3e-4));
        }
    }

    [Fact]
    public void A_few_periods_give_the_whole_curve()
    {
        double[] periodsS = [.. Enumerable.Range(0, 30).Select(i => 4 * Math.Pow(20, i / 29.0))];
        List<double> errors = [];
        for (int seed = 0; seed < 20; seed++)
        {
            LayeredModel model = new CrustPrior { SedimentChance = 0.5, MaxSedimentKm = 3 }
                .Draw(new(seed))
                .Model;
            foreach (DispersionKind kind in DispersionKinds.All)
            {
                double[] exact = DispersionCurve.Of(model, kind, periodsS, isSpherical: true);
                DispersionLikelihood likelihood = new(
                    [new(kind, periodsS, exact, [.. exact.Select(_ => 0.02)])],
                    isSpherical: true
                );
                double[] roots = new double[likelihood.RootCount];
                likelihood.LogLikelihood(ElasticLayer.Of(model), guesses: roots, roots);
                errors.AddRange(likelihood.Velocities(0, roots).Zip(exact, (a, b) => Math.Abs(a - b)));
            }
        }

        errors.Sort();
        Assert.InRange(errors[errors.Count * 9 / 10], 0, 0.003);
        Assert.InRange(errors[errors.Count * 98 / 100], 0, 0.02);
    }

    private static ElasticLayer[] WildModel(SeededRandom random)
    {
        ElasticLayer Rock(double thicknessKm, double vs) =>
            new(thicknessKm, vs * random.Uniform(1.6, 2.6), vs, random.Uniform(1.8, 3.2));

        List<ElasticLayer> layers = random.Chance(0.4) ? [ElasticLayer.Water(random.Uniform(0.1, 5))] : [];
        if (random.Chance(0.5))
            layers.Add(Rock(random.LogUniform(0.05, 3), random.Uniform(0.25, 1.5)));
        layers.AddRange(
            Enumerable.Range(0, 1 + random.Below(5)).Select(_ => Rock(random.Uniform(1, 20), random.Uniform(2, 4.2)))
        );
        return [.. layers, new(0, 8.3, 4.7, 3.3)];
    }

    private static double FirstRoot(ElasticLayer[] layers, SurfaceWave wave, Vector512<double> omega)
    {
        const double Step = 1e-4;
        double? first = null;
        for (double c = 0.15; ; c *= 1 + 8 * Step)
        {
            Vector512<double> trials = Vector512.Min(
                c * (Vector512<double>.One + Step * Vector512<double>.Indices),
                Vector512.Create(4.7)
            );
            SecularValue at =
                wave == SurfaceWave.Love
                    ? LoveEquation.At(layers, omega, trials)
                    : RayleighEquation.At(layers, omega, trials);
            first ??= at.Value[0];
            for (int lane = 0; lane < 8; lane++)
            {
                if (at.Value[lane] * first < 0 || trials[lane] == 4.7)
                    return trials[lane];
            }
        }
    }
}
