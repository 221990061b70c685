using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Plane waves through dipping, anisotropic layers (Frederiksen and Bostock, 2000): direct P, its conversion at each interface, and the multiples
/// between the free surface and each interface. The rays form a tree, so what they share is computed once, and SV and SH in an isotropic layer
/// share a wavefront. A ray that turns evanescent or misses an interface is dropped.
/// </summary>
internal sealed class RayTracer
{
    /// <summary>Each anisotropic or differently dipping layer can double the rays, so a deep stack of them must be refused before it fills the memory.</summary>
    private const int MaxLegs = 2_000_000;

    private readonly LayeredModel _model;
    private readonly Options _options;
    private readonly Direction[] _normals;
    private int _legs;

    private RayTracer(LayeredModel model, Options options) =>
        (_model, _options, _normals) = (model, options, [.. model.Layers.Select(layer => layer.TopNormal)]);

    /// <summary>The free surface's motion for each ray.</summary>
    public List<RayArrival> AtSurface { get; } = [];

    /// <summary>The rays that <see cref="Options.HandsOver"/> took, each as it is before it meets the interface above.</summary>
    public List<RayArrival> HandedOver { get; } = [];

    /// <summary>Every ray in order of arrival, relative to direct P's time and upward displacement. None if direct P cannot reach the surface.</summary>
    public static IReadOnlyList<RayArrival> Arrivals(
        LayeredModel model,
        Ray ray,
        Multiples multiples,
        bool keepsPhaseShifts
    )
    {
        List<RayArrival> arrivals = Trace(
            model,
            ray,
            new(multiples, MinAmplitude: 1e-6) { KeepsPhaseShifts = keepsPhaseShifts }
        ).AtSurface;
        if (arrivals is not [{ Path.IsDirectP: true } direct, ..])
            return [];
        Complex scale = 1 / direct.Displacement.Up;
        return
        [
            .. arrivals
                .Select(a => a with { DelayS = a.DelayS - direct.DelayS, Displacement = scale * a.Displacement })
                .OrderBy(a => a.DelayS),
        ];
    }

    /// <summary>For P of unit displacement, with times from when it is at the half-space's top. Direct P is found first.</summary>
    public static RayTracer Trace(LayeredModel model, Ray ray, Options options)
    {
        RayTracer tracer = new(model, options);
        Span<PlaneWave> waves = stackalloc PlaneWave[Medium.WaveCount];
        model
            .Media[^1]
            .Waves(ray.Slowness.SecondsPerKm * Direction.Radial(ray.BackAzimuthDeg), Direction.Vertical, waves);
        if (waves[0].Propagates)
        {
            Branch incident = new(
                new(null, model.Layers.Count - 1, WaveMode.P, Rises: true, waves[0].Slowness.Real),
                Math.Sign(waves[0].Polarisation.Up.Real)
            );
            tracer.Follow(new(Stage.Direct, [incident], 0, 0, IsHandedOver: false), waves);
        }

        return tracer;
    }

    /// <summary>Takes a front that has crossed its layer on through the plane ahead of it.</summary>
    /// <param name="waves">The layer's P, S and T, of which the front's rays use one, or the two shear waves if they have one slowness.</param>
    private void Follow(Front front, ReadOnlySpan<PlaneWave> waves)
    {
        var (_, layer, mode, rises, slowness) = front.Rays[0].Path;
        Direction normal = rises ? _normals[layer] : -1 * _normals[layer + 1];
        Medium medium = _model.Media[layer];
        PlaneWave incident = medium.Wave(slowness, waves[(int)mode].Polarisation, normal);
        if (!(incident.Flux.Real > 1e-6))
            return;

        if (rises && _options.HandsOver?.Invoke(layer, slowness) == true)
        {
            foreach (var (path, amplitude) in front.Rays)
                HandedOver.Add(new(path, front.DelayS, front.TStarS, amplitude * waves[(int)path.Mode].Polarisation));
            if (front.Stage == Stage.Returning)
                return;
            front = front with { IsHandedOver = true };
        }

        int beyond = rises ? layer - 1 : layer + 1;
        Scattering plane = new(medium, beyond < 0 ? null : _model.Media[beyond], normal, slowness);
        Span<Scattered> scattered = stackalloc Scattered[3];
        scattered[(int)mode] = plane.Of(incident);
        if (mode != WaveMode.P && medium.IsIsotropic)
            scattered[3 - (int)mode] = plane.Of(medium.Wave(slowness, waves[3 - (int)mode].Polarisation, normal));

        for (int i = 0; i < scattered.Length && !_options.KeepsPhaseShifts; i++)
        {
            scattered[i] = new(
                scattered[i].Reflected.Real,
                scattered[i].Transmitted.Real,
                scattered[i].Displacement.Real
            );
        }

        bool isP = mode == WaveMode.P,
            all = _options.Multiples == Multiples.All;
        if (beyond < 0)
        {
            Arrive(front, scattered);
            if (
                front.Stage == Stage.Direct
                && _model.Layers.Count > 1
                && (all || (isP && _options.Multiples == Multiples.Main))
            )
            {
                Leave(
                    front with
                    {
                        Stage = Stage.Descending,
                    },
                    layer,
                    plane.Reflected,
                    scattered,
                    reflects: true,
                    asP: true,
                    asShear: true
                );
            }
            return;
        }

        // Whoever took a ray over also adds its echoes within the level layers.
        if (!rises && (!front.IsHandedOver || layer >= _options.LevelLayers - 1))
        {
            Leave(
                front with
                {
                    Stage = Stage.Returning,
                    IsHandedOver = false,
                },
                layer,
                plane.Reflected,
                scattered,
                reflects: true,
                asP: isP || all,
                asShear: true
            );
        }
        if (beyond < _model.Layers.Count - 1)
        {
            Leave(
                front,
                beyond,
                plane.Transmitted,
                scattered,
                reflects: false,
                asP: isP,
                asShear: !isP || front.Stage == Stage.Direct
            );
        }
    }

    private void Arrive(Front front, ReadOnlySpan<Scattered> scattered)
    {
        foreach (var (path, amplitude) in front.Rays)
        {
            ComplexVector displacement = amplitude * scattered[(int)path.Mode].Displacement;
            if (!front.IsHandedOver && double.IsFinite(displacement.Power))
                AtSurface.Add(new(path, front.DelayS, front.TStarS, displacement));
        }
    }

    /// <summary>Sends a front's rays from a plane across a layer, as a new front for each slowness.</summary>
    private void Leave(
        Front front,
        int layer,
        ReadOnlySpan<PlaneWave> waves,
        ReadOnlySpan<Scattered> scattered,
        bool reflects,
        bool asP,
        bool asShear
    )
    {
        bool rises = front.Stage != Stage.Descending;
        for (int first = asP ? 0 : 1, last; first <= (asShear ? 2 : 0); first = last + 1)
        {
            last = first == 1 && _model.Media[layer].IsIsotropic ? 2 : first;
            if (!waves[first].Propagates)
                continue;

            List<Branch> rays = [];
            for (int mode = first; mode <= last; mode++)
            {
                Complex sum = 0;
                for (int i = 0; i < front.Rays.Count; i++)
                {
                    var (path, amplitude) = front.Rays[i];
                    ref readonly Scattered outcome = ref scattered[(int)path.Mode];
                    sum =
                        (_options.JoinsShearWaves ? sum : 0)
                        + amplitude * (reflects ? outcome.Reflected : outcome.Transmitted)[mode];

                    // The comparison fails for the NaN of a grazing wave, too.
                    if (
                        (!_options.JoinsShearWaves || i == front.Rays.Count - 1)
                        && Fourier.Power(sum) >= _options.MinAmplitude * _options.MinAmplitude
                    )
                    {
                        rays.Add(new(new(path, layer, (WaveMode)mode, rises, waves[mode].Slowness.Real), sum));
                    }
                }
            }

            if ((_legs += rays.Count) > MaxLegs)
            {
                throw new MohoException(
                    "The model has too many rays to trace, as shear waves split in each anisotropic or dipping layer. Use fewer such layers."
                );
            }
            if (rays.Count > 0)
                Follow(Crossed(front with { Rays = rays }, waves[first]), waves);
        }
    }

    /// <summary>A plane wave's time is wanted only straight below the station, wherever its ray runs.</summary>
    private Front Crossed(Front front, in PlaneWave wave)
    {
        var (_, index, mode, rises, _) = front.Rays[0].Path;
        Layer layer = _model.Layers[index];
        double riseKm = rises ? layer.ThicknessKm : -layer.ThicknessKm;
        double tStarS =
            double.IsFinite(layer.Qp) || double.IsFinite(layer.Qs)
                ? Math.Abs(
                    Attenuation.TStarS(
                        layer,
                        mode,
                        _model.Media[index].Wave(wave.Slowness, wave.Polarisation, Direction.Vertical),
                        riseKm
                    )
                )
                : 0;
        return front with { DelayS = front.DelayS + wave.Slowness.Up.Real * riseKm, TStarS = front.TStarS + tStarS };
    }

    /// <param name="MinAmplitude">A ray is dropped once it is weaker than this.</param>
    public sealed record Options(Multiples Multiples, double MinAmplitude)
    {
        /// <summary>Past a critical angle a coefficient is complex. False keeps only the real part of each, as Raysum does.</summary>
        public bool KeepsPhaseShifts { get; init; } = true;

        /// <summary>Adds up rays that differ only in being SV or SH in isotropic layers. Their number would double with each layer.</summary>
        public bool JoinsShearWaves { get; init; }

        /// <summary>How many layers have level tops that the caller deals with.</summary>
        public int LevelLayers { get; init; }

        /// <summary>Asked of each rising front, with its layer and slowness: whether the caller takes it from that layer's top to the surface.</summary>
        public Func<int, Direction, bool>? HandsOver { get; init; }
    }

    private enum Stage
    {
        Direct,
        Descending,
        Returning,
    }

    private readonly record struct Branch(RayLeg Path, Complex Amplitude);

    /// <summary>Rays in one layer with one slowness and time.</summary>
    private readonly record struct Front(
        Stage Stage,
        List<Branch> Rays,
        double DelayS,
        double TStarS,
        bool IsHandedOver
    );
}
