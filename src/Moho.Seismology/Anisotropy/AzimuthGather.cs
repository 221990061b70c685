using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Anisotropy;

/// <summary>The stack of RFs that came along nearly the same ray, as a ratio to the vertical's pulse.</summary>
/// <param name="Variance">Of the noise in a sample.</param>
internal sealed record RayBin(Ray Ray, Waveform Radial, Waveform Transverse, double Variance)
{
    /// <summary>What a sensor records that is turned clockwise by this angle.</summary>
    public RayBin Turned(double angleDeg)
    {
        var (sin, cos) = float.SinCosPi((float)angleDeg / 180);
        Waveform Mix(float ofRadial, float ofTransverse) =>
            Radial with
            {
                Samples = [.. Radial.Samples.Zip(Transverse.Samples, (r, t) => ofRadial * r + ofTransverse * t)],
            };
        return this with { Radial = Mix(cos, sin), Transverse = Mix(-sin, cos) };
    }
}

/// <summary>A station's radial and transverse RFs, stacked in bins of back-azimuth, on one time axis.</summary>
internal sealed record AzimuthGather(IReadOnlyList<RayBin> Bins, double GaussianWidth)
{
    public const double StartS = -5;
    public const double IntervalS = 0.1;

    /// <summary>
    /// The share of an RF's noise that others from the same direction have too, since the same things scatter them.
    /// Without it, the commonest direction would rule every fit.
    /// </summary>
    private const double SharedNoise = 0.08;

    private const double NoiseFromS = 2;
    private const double NarrowSectorDeg = 10;

    private static readonly Moveout ToReference = new(StandardModels.Iasp91, Slowness.Reference);

    public int Length => Bins[0].Radial.Length;

    /// <param name="rfs">Each has a transverse.</param>
    /// <param name="binOf">The same for RFs that belong together. Null leaves each RF a bin of its own.</param>
    public static AzimuthGather Of(IReadOnlyList<ReceiverFunction> rfs, double endS, Func<Ray, int>? binOf)
    {
        int length = (int)((endS - StartS) / IntervalS) + 1;
        Waveform OnAxis(ReceiverFunction rf, Waveform trace) =>
            new Waveform(trace.Sample(StartS, IntervalS, length), StartS, IntervalS).Scaled(
                1 / Gaussian.Peak(rf.GaussianWidth)
            );
        RayBin[] single =
        [
            .. rfs.Select(rf => new RayBin(rf.Ray, OnAxis(rf, rf.Radial), OnAxis(rf, rf.Transverse!), Variance: 1)),
        ];

        // An RF's noise is how it differs from the station's mean. The floor keeps a lucky one from weighing too much.
        Waveform mean = Stacked(single, sharedVariance: 0).Radial;
        double[] powers = Array.ConvertAll(single, rf => NoisePower(rf, mean));
        double typical = powers.Order().ElementAt(powers.Length / 2) + 1e-8;
        var weighted = single.Select((rf, i) => rf with { Variance = (powers[i] + typical / 2) / 1.5 });

        var bins = weighted
            .Index()
            .GroupBy(rf => binOf?.Invoke(rf.Item.Ray) ?? rf.Index, rf => rf.Item)
            .Select(bin => Stacked([.. bin], SharedNoise * typical));
        return new([.. bins.OrderBy(bin => bin.Ray.BackAzimuthDeg)], rfs.Average(rf => rf.GaussianWidth));
    }

    /// <summary>In narrow sectors, with Ps moved to where it is at the reference slowness.</summary>
    public static AzimuthGather MovedOut(IReadOnlyList<ReceiverFunction> rfs, double endS)
    {
        Waveform Correct(Waveform trace, Ray ray) =>
            ToReference.Correct(trace.Cut(trace.StartS, 1.2 * endS), ray.Slowness);
        var corrected = rfs.Select(rf =>
            rf with
            {
                Radial = Correct(rf.Radial, rf.Ray),
                Transverse = Correct(rf.Transverse!, rf.Ray),
            }
        );
        return Of([.. corrected], endS, ray => Sector(ray, NarrowSectorDeg));
    }

    /// <summary>With the bins of each wider sector stacked into one.</summary>
    public AzimuthGather Merged(double sectorDeg) =>
        this with
        {
            Bins =
            [
                .. Bins.GroupBy(bin => Sector(bin.Ray, sectorDeg))
                    .Select(sector => Stacked([.. sector], sharedVariance: 0)),
            ],
        };

    /// <summary>The number of a sector of back-azimuth. The first is centred on north.</summary>
    public static int Sector(Ray ray, double widthDeg) =>
        (int)(Azimuth.Wrap(ray.BackAzimuthDeg + widthDeg / 2) / widthDeg);

    public AzimuthGather Turned(double angleDeg) => this with { Bins = [.. Bins.Select(bin => bin.Turned(angleDeg))] };

    /// <summary>As if the RFs had been made with this Gaussian, if that is the smoother.</summary>
    public AzimuthGather Smoothed(double gaussianWidth)
    {
        if (gaussianWidth > 0.95 * GaussianWidth)
            return this;
        Waveform Smooth(Waveform trace) =>
            Gaussian.Widened(trace, GaussianWidth, GaussianWidth / gaussianWidth, Length);
        return new(
            [.. Bins.Select(bin => bin with { Radial = Smooth(bin.Radial), Transverse = Smooth(bin.Transverse) })],
            gaussianWidth
        );
    }

    private static double NoisePower(RayBin rf, Waveform meanRadial)
    {
        ReadOnlySpan<float> radial = rf.Radial.Between(NoiseFromS, rf.Radial.EndS);
        double ofRadial =
            Math.Pow(TensorPrimitives.Distance(radial, meanRadial.Between(NoiseFromS, meanRadial.EndS)), 2)
            / radial.Length;
        return (ofRadial + Math.Pow(rf.Transverse.Rms(NoiseFromS, rf.Radial.EndS), 2)) / 2;
    }

    private static RayBin Stacked(RayBin[] rfs, double sharedVariance)
    {
        double total = rfs.Sum(rf => 1 / rf.Variance);
        double Mean(Func<Ray, double> value) => rfs.Sum(rf => value(rf.Ray) / rf.Variance) / total;
        Waveform Stack(Func<RayBin, Waveform> component)
        {
            float[] sum = new float[rfs[0].Radial.Length];
            foreach (RayBin rf in rfs)
                TensorPrimitives.MultiplyAdd(component(rf).Samples, (float)(1 / (rf.Variance * total)), sum, sum);
            return new(sum, StartS, IntervalS);
        }

        double firstDeg = rfs[0].Ray.BackAzimuthDeg;
        double backAzimuthDeg = Azimuth.Wrap(
            firstDeg + Mean(ray => Math.IEEERemainder(ray.BackAzimuthDeg - firstDeg, 360))
        );
        Ray mean = new(Mean(ray => ray.DistanceDeg), backAzimuthDeg, new(Mean(ray => ray.Slowness.SecondsPerKm)));
        return new(mean, Stack(rf => rf.Radial), Stack(rf => rf.Transverse), 1 / total + sharedVariance);
    }
}
