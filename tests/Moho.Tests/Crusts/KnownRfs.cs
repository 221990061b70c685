using Moho.Experiments.Sets;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Crusts;

/// <summary>
/// RFs whose crust is known: pulses put where the textbook formulas say, or the simulator's records through the
/// pipeline.
/// </summary>
internal static class KnownRfs
{
    public static double[] Delays(double h, double vp, double kappa, double p)
    {
        double s = Math.Sqrt(kappa * kappa / (vp * vp) - p * p),
            q = Math.Sqrt(1 / (vp * vp) - p * p);
        return [h * (s - q), h * (s + q), 2 * h * s];
    }

    public static ReceiverFunction Pulses(
        IEnumerable<(double TimeS, double Size)> pulses,
        double p = 0.06,
        double backAzimuthDeg = 0,
        double noise = 0,
        int seed = 0
    )
    {
        SeededRandom random = new(seed);
        (double TimeS, double Size)[] all =
        [
            .. pulses,
            .. Enumerable.Range(0, noise > 0 ? 120 : 0).Select(_ => (random.Uniform(0, 60), random.Normal(0, noise))),
        ];
        float[] samples =
        [
            .. Enumerable
                .Range(0, 701)
                .Select(i =>
                    (float)
                        all.Sum(pulse =>
                            pulse.Size
                            * 2.5
                            / Math.Sqrt(Math.PI)
                            * Math.Exp(-6.25 * Math.Pow(-10 + 0.1 * i - pulse.TimeS, 2))
                        )
                ),
        ];
        return new(new(samples, -10, 0.1), null, new(60, backAzimuthDeg, new(p)), 2.5, 10, 90);
    }

    /// <param name="late">The extra delay of each phase, from the back-azimuth in radians.</param>
    public static ReceiverFunction[] OneLayer(
        double h,
        double kappa,
        int count,
        double noise = 0,
        double spreadDeg = 360,
        Func<double, double[]>? late = null
    ) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                {
                    double p = 0.045 + 0.03 * (i * 7 % count) / count,
                        azimuth = spreadDeg * i / count;
                    double[] t =
                    [
                        .. Delays(h, 6.3, kappa, p)
                            .Zip(late?.Invoke(double.DegreesToRadians(azimuth)) ?? [0, 0, 0], (delay, extra) =>
                                delay + extra
                            ),
                    ];
                    return Pulses([(0, 0.45), (t[0], 0.13), (t[1], 0.12), (t[2], -0.1)], p, azimuth, noise, i);
                }),
        ];

    public static ReceiverFunction[] Simulated(LayeredModel model, int events, double gaussian = 2.5, int seed = 1)
    {
        StationPrior prior = new()
        {
            Conditions = new()
            {
                MedianSnr = 25,
                Scattering = 0.06,
                FaultChance = 0,
                StationSpread = 0,
            },
            MinEvents = events,
            MaxEvents = events,
        };
        Processing processing = new(new(), new() { Gaussian = gaussian });
        return
        [
            .. prior
                .Draw(seed, 0, CrustTruth.Of(model))
                .Records()
                .Select(record => processing.Apply(record.Noisy, record.Ray)),
        ];
    }

    /// <summary>36 km in all, with a κ of 1.75 below the sediment.</summary>
    public static LayeredModel Basin(double sedimentKm, double vp, double vs) =>
        new([
            new(sedimentKm, vp, vs, 2.1) { Qp = 200, Qs = 100 },
            new(36 - sedimentKm, 6.3, 3.6, 2.8),
            new(0, 8.04, 4.47, 3.3),
        ]);

    public static CrustEstimate Stack(IReadOnlyList<ReceiverFunction> rfs, HkSettings? settings = null) =>
        HkAnalysis.Of(rfs, settings ?? Quick, new(1)).Linear;

    /// <summary>Over a range that direct P does not reach into.</summary>
    public static HkSettings Quick { get; } =
        new()
        {
            Resamples = 40,
            MinHKm = 20,
            MaxHKm = 70,
        };

    public static ReceiverFunction With(this ReceiverFunction rf, Slowness slowness) =>
        rf with
        {
            Ray = rf.Ray with { Slowness = slowness },
        };

    public static void AssertNear(double h, double kappa, CrustEstimate estimate, double hKm, double kappaBy)
    {
        Assert.InRange(estimate.Crust.ThicknessKm, h - hKm, h + hKm);
        Assert.InRange(estimate.Crust.Kappa, kappa - kappaBy, kappa + kappaBy);
    }
}
