using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// The response of level layers with every reverberation (Thomson, 1950; Haskell, 1962), anisotropic or not.
/// Each way that the free surface can move is carried down as the amplitudes of a layer's plane waves,
/// and the mix is found that matches what comes up through the half-space.
/// Attenuation acts along the paths. Its effect on the interfaces' coefficients, of order 1/Q, is left out.
/// </summary>
internal sealed class Propagator
{
    private readonly LayeredModel _model;

    /// <summary>Each layer's six waves, the rising ones first.</summary>
    private readonly PlaneWave[][] _waves;
    private readonly Direction _radial;
    private readonly Direction _transverse;
    private readonly WaterColumn _water;

    private Propagator(LayeredModel model, PlaneWave[][] waves, Direction horizontalSlowness)
    {
        double backAzimuthRad = Math.Atan2(-horizontalSlowness.East, -horizontalSlowness.North);
        double backAzimuthDeg = double.RadiansToDegrees(backAzimuthRad);
        _model = model;
        _waves = waves;
        _radial = Direction.Radial(backAzimuthDeg);
        _transverse = Direction.Transverse(backAzimuthDeg);
        _water = new(model.WaterDepthKm, double.Hypot(horizontalSlowness.North, horizontalSlowness.East));

        for (int i = 0; i < waves.Length - 1; i++)
            DirectS += waves[i][(int)WaveMode.P].Slowness.Up.Real * model.Layers[i].ThicknessKm;
    }

    /// <summary>P, S and T as they come up through the deepest layer.</summary>
    public ReadOnlySpan<PlaneWave> Incident => _waves[^1].AsSpan(0, 3);

    /// <summary>How long direct P takes from the deepest layer's top to the surface.</summary>
    public double DirectS { get; }

    /// <summary>
    /// For the model's first layers, taken as level, with the last of them as the half-space.
    /// Null where P is evanescent in one.
    /// </summary>
    public static Propagator? For(LayeredModel model, int layers, Direction horizontalSlowness)
    {
        var waves = new PlaneWave[layers][];
        for (int i = 0; i < layers; i++)
        {
            waves[i] = new PlaneWave[Medium.WaveCount];
            model.Media[i].Waves(horizontalSlowness, Direction.Vertical, waves[i]);
            PlaneWave risingP = waves[i][(int)WaveMode.P];
            if (!risingP.Propagates || !risingP.CrossesPlane)
                return null;
        }

        return new(model, waves, horizontalSlowness);
    }

    /// <summary>The whole model's response to an impulse of P. Null where P is evanescent in a layer.</summary>
    public static Response? Respond(LayeredModel model, Ray ray, FrequencyAxis axis)
    {
        Direction horizontalSlowness = ray.Slowness.SecondsPerKm * Direction.Radial(ray.BackAzimuthDeg);
        Propagator? propagator = For(model, model.Layers.Count, horizontalSlowness);
        if (propagator is null)
            return null;

        // The impulse takes the sign that moves the ground up.
        int sign = Math.Sign(propagator.Incident[(int)WaveMode.P].Polarisation.Up.Real);
        var impulse = new ComplexLanes[axis.Blocks];
        Array.Fill(impulse, ComplexLanes.Of(sign));

        Response response = Response.Zero(axis);
        propagator.AddTo(response, axis, [impulse, null, null]);
        return response;
    }

    /// <summary>Adds the surface's motion, made earlier by <see cref="DirectS"/>.</summary>
    /// <param name="incident">The spectrum of each of <see cref="Incident"/>; null for one that is absent.</param>
    public void AddTo(Response response, FrequencyAxis axis, ComplexLanes[]?[] incident)
    {
        // Without SH, two modes and two motions of the surface are enough.
        bool hasSh = incident[(int)WaveMode.T] is not null || ExcitesSh();
        int modes = hasSh ? 3 : 2;
        int waveCount = 2 * modes;
        double[] atSurface = SurfaceAmplitudes(modes);
        double[] underLoad = AmplitudesUnderLoad(modes);
        LayerCrossing[] crossings = Crossings(modes);
        ReadOnlySpan<Vector<double>> dispersions = Attenuation.Dispersion(axis);

        Span<ComplexLanes> amplitudes = stackalloc ComplexLanes[atSurface.Length];
        Span<ComplexLanes> scratch = stackalloc ComplexLanes[2 * waveCount];
        for (int block = 0; block < dispersions.Length; block++)
        {
            int firstBin = block * ComplexLanes.Count;
            Vector<double> omega = axis.AngularFrequencies(firstBin);
            for (int i = 0; i < amplitudes.Length; i++)
                amplitudes[i] = ComplexLanes.Of(atSurface[i]);
            if (_water.DepthKm > 0)
            {
                // Only the first motion, the vertical one, moves the water.
                ComplexLanes load = _water.Load(omega);
                for (int i = 0; i < waveCount; i++)
                    amplitudes[i] = amplitudes[i].Plus(underLoad[i], load);
            }

            foreach (LayerCrossing crossing in crossings)
                crossing.Descend(omega, dispersions[block], amplitudes, scratch);

            ComplexLanes p = incident[(int)WaveMode.P]?[block] ?? default;
            ComplexLanes s = incident[(int)WaveMode.S]?[block] ?? default;
            ComplexLanes t = incident[(int)WaveMode.T]?[block] ?? default;
            var (up, radial, transverse) = hasSh ? Solve(amplitudes, p, s, t) : SolveWithoutSh(amplitudes, p, s);

            var (sin, cos) = Vector.SinCos(omega * DirectS);
            ComplexLanes advance = new(cos, sin);
            up *= advance;
            radial *= advance;
            transverse *= advance;
            ComplexLanes north = default(ComplexLanes).Plus(_radial.North, radial).Plus(_transverse.North, transverse);
            ComplexLanes east = default(ComplexLanes).Plus(_radial.East, radial).Plus(_transverse.East, transverse);

            // Only frequencies that attenuation has wiped out can overflow.
            Vector<double> isFinite = Vector.IsFinite((up + radial + transverse).Real);
            up.Where(isFinite).AddTo(response.Up, firstBin);
            north.Where(isFinite).AddTo(response.North, firstBin);
            east.Where(isFinite).AddTo(response.East, firstBin);
        }
    }

    /// <summary>
    /// In isotropic layers P and SV excite no SH.
    /// But a vertical ray has no plane of its own, so its S may have a transverse part.
    /// </summary>
    private bool ExcitesSh()
    {
        bool isIsotropic = _model.Media.Take(_waves.Length).All(medium => medium.IsIsotropic);
        bool sIsInPlane = Incident[(int)WaveMode.S].Polarisation.Dot(_transverse).Magnitude < 1e-9;
        return !(isIsotropic && sIsInPlane);
    }

    /// <summary>A layer's first modes going up, and then the same going down.</summary>
    private PlaneWave[] WavesOf(int layer, int modes) =>
        [.. _waves[layer].AsSpan(0, modes), .. _waves[layer].AsSpan(3, modes)];

    /// <summary>For each unit motion of the free surface, the amplitude of each of the top layer's waves.</summary>
    private double[] SurfaceAmplitudes(int modes)
    {
        ReadOnlySpan<Direction> motions = [Direction.Vertical, _radial, _transverse];
        PlaneWave[] waves = WavesOf(0, modes);
        double[] amplitudes = new double[modes * waves.Length];
        for (int motion = 0; motion < modes; motion++)
        {
            for (int wave = 0; wave < waves.Length; wave++)
                amplitudes[motion * waves.Length + wave] = waves[wave].AmplitudeIn(motions[motion], default).Real;
        }

        return amplitudes;
    }

    /// <summary>The amplitude of each of the top layer's waves in a unit of vertical traction on the surface.</summary>
    private double[] AmplitudesUnderLoad(int modes) =>
        Array.ConvertAll(WavesOf(0, modes), wave => wave.AmplitudeIn(default, Direction.Vertical).Real);

    private LayerCrossing[] Crossings(int modes)
    {
        var crossings = new LayerCrossing[_waves.Length - 1];
        PlaneWave[] above = WavesOf(0, modes);
        for (int i = 0; i < crossings.Length; i++)
        {
            PlaneWave[] below = WavesOf(i + 1, modes);
            crossings[i] = new(_model.Layers[i], above, below);
            above = below;
        }

        return crossings;
    }

    /// <summary>How much of each motion of the surface gives these rising P, S and T, by Cramer's rule.</summary>
    private static (ComplexLanes Up, ComplexLanes Radial, ComplexLanes Transverse) Solve(
        ReadOnlySpan<ComplexLanes> amplitudes,
        ComplexLanes p,
        ComplexLanes s,
        ComplexLanes t
    )
    {
        ReadOnlySpan<ComplexLanes> up = amplitudes;
        ReadOnlySpan<ComplexLanes> radial = amplitudes[Medium.WaveCount..];
        ReadOnlySpan<ComplexLanes> transverse = amplitudes[(2 * Medium.WaveCount)..];
        ReadOnlySpan<ComplexLanes> wanted = [p, s, t];
        ComplexLanes scale = Determinant(up, radial, transverse).Reciprocal();
        return (
            Determinant(wanted, radial, transverse) * scale,
            Determinant(up, wanted, transverse) * scale,
            Determinant(up, radial, wanted) * scale
        );
    }

    /// <summary>The same for two motions of four waves each.</summary>
    private static (ComplexLanes Up, ComplexLanes Radial, ComplexLanes Transverse) SolveWithoutSh(
        ReadOnlySpan<ComplexLanes> amplitudes,
        ComplexLanes p,
        ComplexLanes s
    )
    {
        ReadOnlySpan<ComplexLanes> up = amplitudes;
        ReadOnlySpan<ComplexLanes> radial = amplitudes[4..];
        ComplexLanes scale = (up[0] * radial[1] - up[1] * radial[0]).Reciprocal();
        return ((p * radial[1] - s * radial[0]) * scale, (up[0] * s - up[1] * p) * scale, default);
    }

    /// <summary>Of the matrix whose columns are the first three numbers of x, y and z.</summary>
    private static ComplexLanes Determinant(
        ReadOnlySpan<ComplexLanes> x,
        ReadOnlySpan<ComplexLanes> y,
        ReadOnlySpan<ComplexLanes> z
    ) => x[0] * (y[1] * z[2] - y[2] * z[1]) + x[1] * (y[2] * z[0] - y[0] * z[2]) + x[2] * (y[0] * z[1] - y[1] * z[0]);
}
