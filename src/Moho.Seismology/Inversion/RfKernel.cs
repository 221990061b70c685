using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Synthetics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace Moho.Seismology.Inversion;

/// <summary>
/// The frequencies (j + ½) Δω − iσ at which RFs are modelled. The imaginary part damps late reverberations, which
/// would otherwise wrap round into the window.
/// </summary>
internal readonly record struct DampedFrequencies(int Blocks, double AngularStep, double DampingPerS)
{
    public int Count => Blocks * SpectrumLanes.Count;

    public double Omega(int index) => (index + 0.5) * AngularStep;

    public Lanes Omegas(int block) =>
        (Lanes.Indices + Vector512.Create(block * SpectrumLanes.Count + 0.5f)) * (float)AngularStep;
}

/// <summary>
/// The spectrum of the radial over the vertical, for P under level, isotropic layers, with every reverberation.
/// </summary>
/// <remarks>
/// The ratio is fixed by there being no rising S in the half-space. By reciprocity, that is the same as carrying one
/// sinking S up from there and taking the ratio of its tractions at the surface: one vector, where Haskell's method
/// carries two. A test holds this against <see cref="Propagator"/>.
/// </remarks>
internal sealed class RfKernel
{
    /// <summary>Above the half-space.</summary>
    public const int MaxLayers = 32;

    private readonly DampedFrequencies _frequencies;
    private readonly double _slowness;
    private readonly float _tanIncidence;

    /// <summary>The normal traction of the water on a floor that moves by one. Null on land.</summary>
    private readonly SpectrumLanes[]? _waterLoad;

    /// <summary>The four waves at each block of frequencies. So threads cannot share an instance.</summary>
    private readonly Waves[] _waves;

    private readonly Interface[] _interfaces = new Interface[MaxLayers];

    // Two for each layer. Attenuation is exp(−ω loss).
    private readonly float[] _delaysS = new float[2 * MaxLayers];
    private readonly float[] _lossesS = new float[2 * MaxLayers];
    private readonly SpectrumLanes[] _lags = new SpectrumLanes[2 * MaxLayers];
    private readonly float[] _realSteps = new float[2 * MaxLayers];
    private readonly float[] _imaginarySteps = new float[2 * MaxLayers];

    /// <param name="incidenceRad">By which L and Q are turned from the vertical and the radial; else zero.</param>
    public RfKernel(DampedFrequencies frequencies, double slownessSPerKm, double waterDepthKm, double incidenceRad)
    {
        _frequencies = frequencies;
        _slowness = slownessSPerKm;
        _tanIncidence = (float)Math.Tan(incidenceRad);
        _waves = new Waves[frequencies.Blocks];
        if (waterDepthKm > 0)
            _waterLoad = [.. Enumerable.Range(0, frequencies.Blocks).Select(block => WaterLoad(block, waterDepthKm))];
    }

    /// <summary>NaN where P is evanescent in a layer.</summary>
    /// <param name="layers">Without the water.</param>
    /// <param name="shearQ">Of each layer. That of P is twice as high.</param>
    public void Ratio(ReadOnlySpan<ElasticLayer> layers, ReadOnlySpan<double> shearQ, Span<SpectrumLanes> ratio)
    {
        int crossed = layers.Length - 1;
        Rock below = new(layers[^1], _slowness);
        for (int i = crossed - 1; i >= 0; i--)
        {
            Rock above = new(layers[i], _slowness);
            _interfaces[i] = new(below, above, _slowness);

            // Against sinking S, sinking P lags by the layer's delay of Ps, and rising P by that of PpPs.
            var (timeP, timeS) = (layers[i].ThicknessKm * above.EtaP, layers[i].ThicknessKm * above.EtaS);
            double perQ = 0.25 / shearQ[i];
            (_delaysS[2 * i], _lossesS[2 * i]) = ((float)(timeS - timeP), (float)(perQ * (2 * timeS - timeP)));
            (_delaysS[2 * i + 1], _lossesS[2 * i + 1]) = ((float)(timeS + timeP), (float)(perQ * (2 * timeS + timeP)));
            below = above;
        }

        FindLags(2 * crossed);
        _waves.AsSpan().Fill(new(default, default, SinkingS: SpectrumLanes.Of(1), default));
        for (int i = crossed - 1; i >= 0; i--)
            Rise(i);
        for (int block = 0; block < _waves.Length; block++)
            ratio[block] = AtSurface(below, block);
    }

    /// <summary>
    /// Each delay's factor at the first block of frequencies, and its factor from one block to the next.
    /// </summary>
    private void FindLags(int count)
    {
        Lanes omega = _frequencies.Omegas(0);
        float damping = (float)_frequencies.DampingPerS;
        for (int i = 0; i < count; i++)
        {
            _lags[i] = SpectrumLanes.Delay(
                Vector512.Create(damping * _delaysS[i]) + omega * _lossesS[i],
                omega * _delaysS[i]
            );
        }

        float step = (float)(SpectrumLanes.Count * _frequencies.AngularStep);
        for (int first = 0; first < count; first += Lanes.Count)
        {
            SpectrumLanes steps = SpectrumLanes.Delay(
                step * Vector512.Create(_lossesS, first),
                step * Vector512.Create(_delaysS, first)
            );
            steps.Real.CopyTo(_realSteps, first);
            steps.Imaginary.CopyTo(_imaginarySteps, first);
        }
    }

    /// <summary>Carries the waves through a layer's base and up to its top.</summary>
    private void Rise(int layer)
    {
        ref readonly Interface at = ref _interfaces[layer];
        var (ps, ppPs) = (2 * layer, 2 * layer + 1);
        SpectrumLanes lagOfPs = _lags[ps];
        SpectrumLanes lagOfPpPs = _lags[ppPs];
        SpectrumLanes stepOfPs = new(Vector512.Create(_realSteps[ps]), Vector512.Create(_imaginarySteps[ps]));
        SpectrumLanes stepOfPpPs = new(Vector512.Create(_realSteps[ppPs]), Vector512.Create(_imaginarySteps[ppPs]));
        foreach (ref Waves waves in _waves.AsSpan())
        {
            SpectrumLanes sumP = waves.SinkingP + waves.RisingP;
            SpectrumLanes differenceS = waves.SinkingS - waves.RisingS;
            SpectrumLanes evenP = SpectrumLanes.Mix(at.SumPFromP, sumP, at.SumPFromS, differenceS);
            SpectrumLanes oddS = SpectrumLanes.Mix(at.DifferenceSFromP, sumP, at.DifferenceSFromS, differenceS);

            SpectrumLanes differenceP = waves.SinkingP - waves.RisingP;
            SpectrumLanes sumS = waves.SinkingS + waves.RisingS;
            SpectrumLanes oddP = SpectrumLanes.Mix(at.DifferencePFromP, differenceP, at.DifferencePFromS, sumS);
            SpectrumLanes evenS = SpectrumLanes.Mix(at.SumSFromP, differenceP, at.SumSFromS, sumS);

            waves.SinkingP = (evenP + oddP) * lagOfPs;
            waves.RisingP = (evenP - oddP) * lagOfPpPs;
            waves.SinkingS = evenS + oddS;
            waves.RisingS = (evenS - oddS) * (lagOfPs * lagOfPpPs);
            lagOfPs *= stepOfPs;
            lagOfPpPs *= stepOfPpPs;
        }
    }

    private SpectrumLanes AtSurface(in Rock top, int block)
    {
        ref Waves waves = ref _waves[block];
        var (sumP, differenceP) = (waves.SinkingP + waves.RisingP, waves.SinkingP - waves.RisingP);
        var (sumS, differenceS) = (waves.SinkingS + waves.RisingS, waves.SinkingS - waves.RisingS);
        SpectrumLanes radial = SpectrumLanes.Mix((float)-top.N, sumP, (float)(top.M * top.EtaS), differenceS);
        SpectrumLanes up = SpectrumLanes.Mix((float)(top.M * top.EtaP), differenceP, (float)top.N, sumS);
        if (_waterLoad is not null)
            radial += _waterLoad[block] * SpectrumLanes.Mix((float)top.EtaP, differenceP, (float)-_slowness, sumS);
        return SpectrumLanes.Mix(1, radial, -_tanIncidence, up) / SpectrumLanes.Mix(1, up, _tanIncidence, radial);
    }

    private SpectrumLanes WaterLoad(int block, double depthKm)
    {
        double verticalSlowness = Math.Sqrt(Math.Pow(WaterColumn.SpeedKmS, -2) - _slowness * _slowness);
        double echoS = 2 * depthKm * verticalSlowness;
        float decay = (float)(_frequencies.DampingPerS * echoS - Math.Log(WaterColumn.EchoShare));
        SpectrumLanes echo = SpectrumLanes.Delay(Vector512.Create(decay), _frequencies.Omegas(block) * (float)echoS);
        SpectrumLanes one = SpectrumLanes.Of(1);
        return SpectrumLanes.Of(-WaterColumn.Density / verticalSlowness) * (one - echo) / (one + echo);
    }

    private record struct Waves(
        SpectrumLanes SinkingP,
        SpectrumLanes RisingP,
        SpectrumLanes SinkingS,
        SpectrumLanes RisingS
    );

    /// <summary>
    /// Motion and traction are continuous, and so give half the sum and half the difference of the sinking and the
    /// rising wave above an interface from those below it. The sum of P goes with the difference of S, and the other
    /// way round.
    /// </summary>
    private readonly struct Interface
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Interface(in Rock below, in Rock above, double p)
        {
            double half = 0.5 / above.Density;
            var (perEtaP, perEtaS) = (1 / above.EtaP, 1 / above.EtaS);
            double same = half * (above.M * p + below.N);
            double other = half * (above.N + p * below.M);
            double jumpOfM = half * (above.M - below.M);
            double jumpOfN = half * p * (above.N - below.N);
            (SumPFromP, SumPFromS) = ((float)same, (float)(jumpOfM * below.EtaS));
            (SumSFromP, SumSFromS) = ((float)(-jumpOfM * below.EtaP), (float)same);
            (DifferencePFromP, DifferencePFromS) = ((float)(other * below.EtaP * perEtaP), (float)(-jumpOfN * perEtaP));
            (DifferenceSFromP, DifferenceSFromS) = ((float)(jumpOfN * perEtaS), (float)(other * below.EtaS * perEtaS));
        }

        public float SumPFromP { get; }
        public float SumPFromS { get; }
        public float SumSFromP { get; }
        public float SumSFromS { get; }
        public float DifferencePFromP { get; }
        public float DifferencePFromS { get; }
        public float DifferenceSFromP { get; }
        public float DifferenceSFromS { get; }
    }

    /// <summary>
    /// A layer as waves of slowness p see it. With z down, P moves by (p, η) under the tractions (Mη, N), and S by
    /// (η, −p) under (N, −Mη), where η is the wave's vertical slowness, M = 2μp and N = ρ − Mp.
    /// </summary>
    private readonly struct Rock
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Rock(ElasticLayer layer, double p)
        {
            Density = layer.Density;
            M = 2 * layer.Rigidity * p;
            N = Density - M * p;
            EtaP = Math.Sqrt(1 / (layer.Vp * layer.Vp) - p * p);
            EtaS = Math.Sqrt(1 / (layer.Vs * layer.Vs) - p * p);
        }

        public double Density { get; }
        public double M { get; }
        public double N { get; }
        public double EtaP { get; }
        public double EtaS { get; }
    }
}
