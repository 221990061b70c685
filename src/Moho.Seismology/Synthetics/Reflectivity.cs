using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// The response of level layers to an incident S wave, by Kennett's (1983) recursion. At S's slownesses P can be
/// evanescent in the mantle, where the <see cref="Propagator"/> would grow without bound. Here every wave is carried
/// the way that it travels, and so can only decay.
/// </summary>
internal sealed class Reflectivity
{
    private const int Modes = LaneMatrix.Size;

    private readonly LayeredModel _model;

    /// <summary>Each layer's six waves, the rising ones first.</summary>
    private readonly PlaneWave[][] _waves;

    private readonly Interface[] _interfaces;

    private Reflectivity(LayeredModel model, PlaneWave[][] waves)
    {
        _model = model;
        _waves = waves;
        _interfaces = [.. waves.Zip(waves.Skip(1), Interface.Between)];
    }

    /// <summary>
    /// For a unit impulse of SV that moves the ground away from the source, with direct S at time zero. Null where S
    /// itself is evanescent in a layer.
    /// </summary>
    /// <param name="shAmplitude">Of the SH wave that comes with it.</param>
    public static Response? Respond(LayeredModel model, Ray ray, FrequencyAxis axis, double shAmplitude = 0)
    {
        if (!model.IsFlat || model.WaterDepthKm > 0)
        {
            throw new MohoException(
                "S waves are simulated only in level layers on land. Take the dip out of the model."
            );
        }

        Direction radial = Direction.Radial(ray.BackAzimuthDeg);
        PlaneWave[] WavesIn(Medium medium)
        {
            var six = new PlaneWave[Medium.WaveCount];
            medium.Waves(ray.Slowness.SecondsPerKm * radial, Direction.Vertical, six);
            return six;
        }

        PlaneWave[][] waves = [.. model.Media.Select(WavesIn)];
        if (!Array.TrueForAll(waves, six => six[(int)WaveMode.S].Propagates && six[(int)WaveMode.T].Propagates))
            return null;

        double sv = waves[^1][(int)WaveMode.S].Polarisation.Dot(radial).Real < 0 ? -1 : 1;
        return new Reflectivity(model, waves).Respond(axis, sv, shAmplitude);
    }

    private static Complex Component(in ComplexVector vector, int index) =>
        index switch
        {
            0 => vector.Up,
            1 => vector.North,
            _ => vector.East,
        };

    private Response Respond(FrequencyAxis axis, double sv, double sh)
    {
        Overburden atSurface = FreeSurface();
        double directS = _interfaces
            .Select((_, i) => _waves[i][(int)WaveMode.S].Slowness.Up.Real * _model.Layers[i].ThicknessKm)
            .Sum();
        ReadOnlySpan<Vector<double>> dispersions = Attenuation.Dispersion(axis);
        Response response = Response.Zero(axis);
        for (int block = 0; block < dispersions.Length; block++)
        {
            int firstBin = block * ComplexLanes.Count;
            Vector<double> omega = axis.AngularFrequencies(firstBin);
            Overburden above = atSurface;
            for (int layer = 0; layer < _interfaces.Length; layer++)
            {
                Descend(ref above, layer, omega, dispersions[block]);
                _interfaces[layer].Cross(ref above);
            }

            ComplexLanes advance = ComplexLanes.Exp(Vector<double>.Zero, omega * directS);
            for (int component = 0; component < Modes; component++)
            {
                ComplexLanes motion = default(ComplexLanes)
                    .Plus(sv, above.Motion[component * Modes + (int)WaveMode.S])
                    .Plus(sh, above.Motion[component * Modes + (int)WaveMode.T]);
                (motion * advance).AddTo(response[component], firstBin);
            }
        }

        return response;
    }

    /// <summary>The reflected waves cancel the traction of the rising ones.</summary>
    private Overburden FreeSurface()
    {
        PlaneWave[] top = _waves[0];
        LaneMatrix risingTraction = LaneMatrix.Of((axis, mode) => -Component(top[mode].Traction, axis));
        LaneMatrix sinkingTraction = LaneMatrix.Of((axis, mode) => Component(top[Modes + mode].Traction, axis));
        LaneMatrix risingMotion = LaneMatrix.Of((axis, mode) => Component(top[mode].Polarisation, axis));
        LaneMatrix sinkingMotion = LaneMatrix.Of((axis, mode) => Component(top[Modes + mode].Polarisation, axis));
        LaneMatrix reflection = LaneMatrix.Product(sinkingTraction.Inverse(), risingTraction);
        return new() { Reflection = reflection, Motion = LaneMatrix.Product(sinkingMotion, reflection, risingMotion) };
    }

    /// <summary>From a layer's top to its base.</summary>
    private void Descend(ref Overburden above, int index, Vector<double> omega, Vector<double> dispersion)
    {
        Layer layer = _model.Layers[index];
        Span<ComplexLanes> passages = stackalloc ComplexLanes[Medium.WaveCount];
        for (int i = 0; i < passages.Length; i++)
        {
            PlaneWave wave = _waves[index][i];
            double riseKm = i < Modes ? layer.ThicknessKm : -layer.ThicknessKm;
            Complex delayS = wave.Slowness.Up * riseKm;
            double tStarS = wave.Propagates ? Attenuation.TStarS(layer, (WaveMode)(i % Modes), wave, riseKm) : 0;
            passages[i] = ComplexLanes.Exp(
                omega * (delayS.Imaginary - tStarS / 2),
                dispersion * tStarS - omega * delayS.Real
            );
        }

        for (int i = 0; i < Modes * Modes; i++)
        {
            above.Motion[i] *= passages[i % Modes];
            above.Reflection[i] *= passages[i % Modes] * passages[Modes + i / Modes];
        }
    }

    /// <summary>What all that lies above some depth does with the three waves that rise through it.</summary>
    private struct Overburden
    {
        /// <summary>The three waves that it sends back down.</summary>
        public LaneMatrix Reflection;

        /// <summary>How the surface moves: up, north and east.</summary>
        public LaneMatrix Motion;
    }

    /// <summary>The waves below an interface, as mixes of those above it.</summary>
    private sealed class Interface
    {
        private LaneMatrix _risingFromRising;
        private LaneMatrix _risingFromSinking;
        private LaneMatrix _sinkingFromRising;
        private LaneMatrix _sinkingFromSinking;

        public static Interface Between(PlaneWave[] upper, PlaneWave[] lower)
        {
            LaneMatrix Mix(int firstBelow, int firstAbove) =>
                LaneMatrix.Of(
                    (below, above) =>
                        lower[firstBelow + below]
                            .AmplitudeIn(upper[firstAbove + above].Polarisation, upper[firstAbove + above].Traction)
                );

            return new()
            {
                _risingFromRising = Mix(0, 0),
                _risingFromSinking = Mix(0, Modes),
                _sinkingFromRising = Mix(Modes, 0),
                _sinkingFromSinking = Mix(Modes, Modes),
            };
        }

        public void Cross(ref Overburden above)
        {
            LaneMatrix transmission = LaneMatrix
                .Product(_risingFromSinking, above.Reflection, _risingFromRising)
                .Inverse();
            LaneMatrix sinking = LaneMatrix.Product(_sinkingFromSinking, above.Reflection, _sinkingFromRising);
            above.Reflection = LaneMatrix.Product(sinking, transmission);
            above.Motion = LaneMatrix.Product(above.Motion, transmission);
        }
    }
}
