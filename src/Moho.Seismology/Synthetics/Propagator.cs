using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// The response of level layers with every reverberation (Thomson, 1950; Haskell, 1962), anisotropic or not. Each way that the free surface
/// can move is carried down as the amplitudes of a layer's plane waves, and the mix is found that matches what comes up through the half-space.
/// Attenuation acts along the paths; its effect on the interfaces' coefficients, of order 1/Q, is left out.
/// </summary>
internal sealed class Propagator
{
    private readonly LayeredModel _model;

    /// <summary>Each layer's six waves, the rising ones first.</summary>
    private readonly PlaneWave[][] _waves;
    private readonly Direction[] _motions;

    private Propagator(LayeredModel model, PlaneWave[][] waves, Direction horizontalSlowness)
    {
        double backAzimuthDeg = double.RadiansToDegrees(
            Math.Atan2(-horizontalSlowness.East, -horizontalSlowness.North)
        );
        (_model, _waves, _motions) = (
            model,
            waves,
            [Direction.Vertical, Direction.Radial(backAzimuthDeg), Direction.Transverse(backAzimuthDeg)]
        );
    }

    /// <summary>P, S and T as they come up through the deepest layer.</summary>
    public ReadOnlySpan<PlaneWave> Incident => _waves[^1].AsSpan(0, 3);

    /// <summary>How long direct P takes from the deepest layer's top to the surface.</summary>
    public double DirectS =>
        _waves.SkipLast(1).Zip(_model.Layers, (waves, layer) => waves[0].Slowness.Up.Real * layer.ThicknessKm).Sum();

    /// <summary>For the model's first layers, taken as level, with the last of them as the half-space. Null where P is evanescent in one.</summary>
    public static Propagator? For(LayeredModel model, int layers, Direction horizontalSlowness)
    {
        var waves = new PlaneWave[layers][];
        for (int i = 0; i < layers; i++)
        {
            model.Media[i].Waves(horizontalSlowness, Direction.Vertical, waves[i] = new PlaneWave[Medium.WaveCount]);
            if (!waves[i][0].Propagates || !(waves[i][0].Flux.Real > 1e-6))
                return null;
        }

        return new(model, waves, horizontalSlowness);
    }

    public static Response? Respond(LayeredModel model, Ray ray, FrequencyAxis axis)
    {
        if (
            For(model, model.Layers.Count, ray.Slowness.SecondsPerKm * Direction.Radial(ray.BackAzimuthDeg))
            is not { } propagator
        )
        {
            return null;
        }
        Response response = Response.Silent(axis);
        var impulse = new ComplexLanes[axis.Blocks];
        Array.Fill(impulse, ComplexLanes.Of(Math.Sign(propagator.Incident[0].Polarisation.Up.Real)));
        propagator.AddTo(response, axis, [impulse, null, null]);
        return response;
    }

    /// <summary>Adds the surface's motion, made earlier by <see cref="DirectS"/>.</summary>
    /// <param name="incident">The spectrum of each of <see cref="Incident"/>; null for one that is absent.</param>
    public void AddTo(Response response, FrequencyAxis axis, ComplexLanes[]?[] incident)
    {
        // In isotropic layers P and SV excite no SH, so two modes and two motions of the surface are enough. A vertical ray has no plane of its own.
        bool isPlanar =
            incident[2] is null
            && _model.Media.Take(_waves.Length).All(medium => medium.IsIsotropic)
            && Incident[1].Polarisation.Dot(_motions[2]).Magnitude < 1e-9;
        int modes = isPlanar ? 2 : 3,
            size = 2 * modes;
        PlaneWave[][] waves = [.. _waves.Select(all => (PlaneWave[])[.. all[..modes], .. all[3..(3 + modes)]])];
        double[] atSurface =
        [
            .. _motions
                .Take(modes)
                .SelectMany(motion => waves[0].Select(wave => wave.AmplitudeIn(motion, default).Real)),
        ];
        Crossing[] crossings =
        [
            .. Enumerable
                .Range(0, waves.Length - 1)
                .Select(i => new Crossing(_model.Layers[i], waves[i], waves[i + 1])),
        ];
        Direction radial = _motions[1],
            transverse = _motions[2];
        double directS = DirectS;
        ReadOnlySpan<Vector<double>> dispersions = Attenuation.Dispersion(axis);

        // For each motion of the surface, the amplitude of each wave.
        Span<ComplexLanes> amplitudes = stackalloc ComplexLanes[modes * size],
            scratch = stackalloc ComplexLanes[2 * size];
        for (int block = 0, first = 0; first < axis.Bins; block++, first += ComplexLanes.Count)
        {
            Vector<double> omega = axis.AngularFrequencies(first);
            for (int i = 0; i < amplitudes.Length; i++)
                amplitudes[i] = ComplexLanes.Of(atSurface[i]);
            foreach (Crossing crossing in crossings)
                crossing.Descend(omega, dispersions[block], amplitudes, scratch);

            var (up, along, across) = Solve(
                amplitudes,
                size,
                incident[0]?[block] ?? default,
                incident[1]?[block] ?? default,
                incident[2]?[block] ?? default
            );
            var (sin, cos) = Vector.SinCos(omega * directS);
            ComplexLanes earlier = new(cos, sin);
            (up, along, across) = (up * earlier, along * earlier, across * earlier);

            // Only frequencies that attenuation has wiped out can overflow.
            Vector<double> isFinite = Vector.IsFinite((up + along + across).Real);
            up.Where(isFinite).AddTo(response.Up, first);
            default(ComplexLanes)
                .Plus(radial.North, along)
                .Plus(transverse.North, across)
                .Where(isFinite)
                .AddTo(response.North, first);
            default(ComplexLanes)
                .Plus(radial.East, along)
                .Plus(transverse.East, across)
                .Where(isFinite)
                .AddTo(response.East, first);
        }
    }

    /// <summary>How much of each motion of the surface gives these rising P, S and T, by Cramer's rule.</summary>
    private static (ComplexLanes Up, ComplexLanes Radial, ComplexLanes Transverse) Solve(
        ReadOnlySpan<ComplexLanes> amplitudes,
        int size,
        ComplexLanes p,
        ComplexLanes s,
        ComplexLanes t
    )
    {
        ReadOnlySpan<ComplexLanes> a = amplitudes,
            b = amplitudes[size..];
        if (size == 4)
        {
            ComplexLanes inverse = (a[0] * b[1] - a[1] * b[0]).Reciprocal();
            return ((p * b[1] - s * b[0]) * inverse, (a[0] * s - a[1] * p) * inverse, default);
        }

        static ComplexLanes Volume(
            ReadOnlySpan<ComplexLanes> x,
            ReadOnlySpan<ComplexLanes> y,
            ReadOnlySpan<ComplexLanes> z
        ) =>
            x[0] * (y[1] * z[2] - y[2] * z[1])
            + x[1] * (y[2] * z[0] - y[0] * z[2])
            + x[2] * (y[0] * z[1] - y[1] * z[0]);
        ReadOnlySpan<ComplexLanes> c = amplitudes[(2 * size)..],
            wanted = [p, s, t];
        ComplexLanes scale = Volume(a, b, c).Reciprocal();
        return (Volume(wanted, b, c) * scale, Volume(a, wanted, c) * scale, Volume(a, b, wanted) * scale);
    }

    /// <summary>From the top of one layer to the top of the next, for a vector of frequencies.</summary>
    private sealed class Crossing
    {
        /// <summary>How much earlier each wave is at the layer's base than at its top: negative for those that go down.</summary>
        private readonly double[] _leadS,
            _tStarS;

        /// <summary>Each wave below as a mix of those above.</summary>
        private readonly double[] _interface;

        /// <summary>For each wave, an earlier one whose phase and loss it repeats (SH after SV) or undoes (going down after going up), or −1.</summary>
        private readonly int[] _repeats,
            _undoes;

        public Crossing(Layer layer, PlaneWave[] waves, PlaneWave[] below)
        {
            _leadS = [.. waves.Select(wave => wave.Slowness.Up.Real * layer.ThicknessKm)];
            _tStarS =
            [
                .. waves.Select(
                    (wave, i) => Attenuation.TStarS(layer, (WaveMode)(i % (waves.Length / 2)), wave, layer.ThicknessKm)
                ),
            ];
            _interface =
            [
                .. below.SelectMany(next =>
                    waves.Select(wave => next.AmplitudeIn(wave.Polarisation, wave.Traction).Real)
                ),
            ];
            int[] Earlier(int sign) =>
                [
                    .. waves.Select(
                        (_, i) =>
                            Enumerable
                                .Range(0, i)
                                .FirstOrDefault(
                                    j =>
                                        Math.Abs(_leadS[i] - sign * _leadS[j])
                                            + Math.Abs(_tStarS[i] - sign * _tStarS[j])
                                        < 1e-12,
                                    -1
                                )
                    ),
                ];
            (_repeats, _undoes) = (Earlier(1), Earlier(-1));
        }

        public void Descend(
            Vector<double> omega,
            Vector<double> dispersion,
            Span<ComplexLanes> amplitudes,
            Span<ComplexLanes> scratch
        )
        {
            int size = _leadS.Length;
            Span<ComplexLanes> factors = scratch[..size],
                atBase = scratch[size..];
            for (int wave = 0; wave < factors.Length; wave++)
            {
                factors[wave] =
                    _repeats[wave] >= 0 ? factors[_repeats[wave]]
                    : _undoes[wave] >= 0 ? factors[_undoes[wave]].Reciprocal()
                    : ComplexLanes.Exp(omega * (_tStarS[wave] / 2), omega * _leadS[wave] - dispersion * _tStarS[wave]);
            }

            for (int first = 0; first < amplitudes.Length; first += size)
            {
                Span<ComplexLanes> motion = amplitudes.Slice(first, size);
                for (int wave = 0; wave < motion.Length; wave++)
                    atBase[wave] = motion[wave] * factors[wave];
                for (int next = 0; next < motion.Length; next++)
                {
                    ReadOnlySpan<double> shares = _interface.AsSpan(next * size, size);
                    ComplexLanes sum = default(ComplexLanes)
                        .Plus(shares[0], atBase[0])
                        .Plus(shares[1], atBase[1])
                        .Plus(shares[2], atBase[2])
                        .Plus(shares[3], atBase[3]);
                    motion[next] = size == 4 ? sum : sum.Plus(shares[4], atBase[4]).Plus(shares[5], atBase[5]);
                }
            }
        }
    }
}
