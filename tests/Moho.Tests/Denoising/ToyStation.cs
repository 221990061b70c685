using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;

namespace Moho.Tests.Denoising;

/// <summary>
/// RFs written down as pulses and smoothed noise. They owe nothing to the simulator on which the shipped weights were
/// trained.
/// </summary>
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
    private const double StartS = -5;
    private const double LengthS = 45;

    public List<ReceiverFunction> Rfs(int seed)
    {
        SeededRandom random = new(seed);
        List<ReceiverFunction> rfs = [];
        for (int bin = 0; bin < Bins; bin++)
        {
            int edgeDeg = 10 * (bin * 36 / Bins);
            for (int i = 0; i < RfsInBin; i++)
                rfs.Add(Rf(edgeDeg + random.Uniform(1, 9), random.LogNormal(Noise, 0.4), random));
        }

        return rfs;
    }

    public List<BinGather> Gathers(int seed) => Gather(Rfs(seed));

    public List<BinnedRf> Truth() =>
        [.. Gathers(0).Select(bin => new BinnedRf(BinKind.Virtual, Rf(bin.Bin.BackAzimuthDeg, 0, new(0)), 1))];

    public static List<BinGather> Gather(IEnumerable<ReceiverFunction> rfs) =>
        BinGather.Of(rfs, new(), StandardModels.Iasp91);

    private ReceiverFunction Rf(double backAzimuthDeg, double noise, SeededRandom random)
    {
        var (sin, cos) = Math.SinCos(2 * double.DegreesToRadians(backAzimuthDeg - FastDeg));

        // Direct P, a Ps that is early along the fast axis, and two multiples.
        double Radial(double time) =>
            0.6 * Pulse(time)
            + 0.2 * Pulse(time - 4.3 + 0.25 * Anisotropy * cos)
            + 0.08 * Pulse(time - 14.5)
            - 0.07 * Pulse(time - 18.8);

        // The split Ps.
        double Transverse(double time) => 0.1 * Anisotropy * sin * (Pulse(time - 4) - Pulse(time - 4.6));

        Ray ray = new(65, backAzimuthDeg, Slowness.Reference);
        return new(Trace(Radial, noise, random), Trace(Transverse, noise, random), ray, Gaussian, null, null);
    }

    private double Pulse(double time) => Math.Exp(-Math.Pow(Gaussian * time, 2));

    /// <summary>The noise is a train of random spikes, each smoothed by the pulse.</summary>
    private Waveform Trace(Func<double, double> signal, double noise, SeededRandom random)
    {
        const int Reach = 12;
        double stepS = 0.25 / Gaussian;
        int spikeCount = (int)(LengthS / stepS) + 2 * Reach + 2;
        double[] spikes = [.. Enumerable.Range(0, spikeCount).Select(_ => random.Normal(0, 0.45 * noise))];

        float[] samples = new float[(int)Math.Round(LengthS / IntervalS) + 1];
        for (int i = 0; i < samples.Length; i++)
        {
            double sinceStartS = i * IntervalS;
            IEnumerable<int> near = Enumerable.Range((int)(sinceStartS / stepS), 2 * Reach);
            double smoothed = near.Sum(k => spikes[k] * Pulse(sinceStartS - (k - Reach) * stepS));
            samples[i] = (float)(signal(StartS + sinceStartS) + smoothed);
        }

        return new(samples, StartS, IntervalS);
    }
}
