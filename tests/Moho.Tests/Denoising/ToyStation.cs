using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Tests.Denoising;

/// <summary>RFs written down as pulses and smoothed noise. They owe nothing to the simulator on which the shipped weights were trained.</summary>
internal sealed record ToyStation(
    int Bins = 18,
    int RfsInBin = 6,
    double Noise = 0.1,
    double Gaussian = 2.5,
    double IntervalS = 0.1,
    double Anisotropy = 1,
    double FastDeg = 20
)
{
    public List<ReceiverFunction> Rfs(int seed)
    {
        SeededRandom random = new(seed);
        return
        [
            .. from bin in Enumerable.Range(0, Bins)
            from i in Enumerable.Range(0, RfsInBin)
            select Rf(10 * (bin * 36 / Bins) + random.Uniform(1, 9), random.LogNormal(Noise, 0.4), random),
        ];
    }

    public List<BinGather> Gathers(int seed) => Gather(Rfs(seed));

    public List<BinnedRf> Truth() =>
        [.. Gathers(0).Select(bin => new BinnedRf(BinKind.Virtual, Rf(bin.Bin.BackAzimuthDeg, 0, new(0)), 1))];

    public static List<BinGather> Gather(IEnumerable<ReceiverFunction> rfs) =>
        BinGather.Of(rfs, new(), StandardModels.Iasp91);

    private ReceiverFunction Rf(double backAzimuthDeg, double noise, SeededRandom random)
    {
        var (sin, cos) = Math.SinCos(2 * double.DegreesToRadians(backAzimuthDeg - FastDeg));
        double Pulse(double time) => Math.Exp(-Math.Pow(Gaussian * time, 2));
        Waveform Trace(Func<double, double> signal)
        {
            const int Reach = 12;
            double step = 0.25 / Gaussian;
            double[] spikes =
            [
                .. Enumerable.Range(0, (int)(45 / step) + 2 * Reach + 2).Select(_ => random.Normal(0, 0.45 * noise)),
            ];
            double NoiseAt(double sinceStart) =>
                Enumerable
                    .Range((int)(sinceStart / step), 2 * Reach)
                    .Sum(k => spikes[k] * Pulse(sinceStart - (k - Reach) * step));
            return new(
                [
                    .. Enumerable
                        .Range(0, (int)Math.Round(45 / IntervalS) + 1)
                        .Select(i => (float)(signal(i * IntervalS - 5) + NoiseAt(i * IntervalS))),
                ],
                -5,
                IntervalS
            );
        }

        return new(
            Trace(time =>
                0.6 * Pulse(time)
                + 0.2 * Pulse(time - 4.3 + 0.25 * Anisotropy * cos)
                + 0.08 * Pulse(time - 14.5)
                - 0.07 * Pulse(time - 18.8)
            ),
            Trace(time => 0.1 * Anisotropy * sin * (Pulse(time - 4) - Pulse(time - 4.6))),
            new(65, backAzimuthDeg, Slowness.Reference),
            Gaussian,
            null,
            null
        );
    }
}
