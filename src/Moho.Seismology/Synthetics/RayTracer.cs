using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// Plane waves through dipping, anisotropic layers (Frederiksen and Bostock, 2000): the direct wave, its conversion at each
/// interface, and the multiples between the free surface and each interface. The rays form a tree, so what they share
/// is computed once, and SV and SH in an isotropic layer share a wavefront.
/// A ray that turns evanescent or misses an interface is dropped.
/// </summary>
internal sealed class RayTracer
{
    /// <summary>
    /// Each anisotropic or differently dipping layer can double the rays,
    /// so a deep stack of them must be refused before it fills the memory.
    /// </summary>
    private const int MaxLegs = 2_000_000;

    private readonly LayeredModel _model;
    private readonly Options _options;
    private readonly Direction[] _topNormals;
    private int _legs;

    private RayTracer(LayeredModel model, Options options)
    {
        _model = model;
        _options = options;
        _topNormals = [.. model.Layers.Select(layer => layer.TopNormal)];
    }

    /// <summary>The free surface's motion for each ray.</summary>
    public List<RayArrival> AtSurface { get; } = [];

    /// <summary>The rays that <see cref="Options.HandsOver"/> took, each before it meets the interface above.</summary>
    public List<RayArrival> HandedOver { get; } = [];

    /// <summary>
    /// Every ray in order of arrival, relative to direct P's time and upward displacement.
    /// None if direct P cannot reach the surface.
    /// </summary>
    public static IReadOnlyList<RayArrival> Arrivals(
        LayeredModel model,
        Ray ray,
        Multiples multiples,
        bool keepsPhaseShifts
    )
    {
        Options options = new(multiples, MinAmplitude: 1e-6) { KeepsPhaseShifts = keepsPhaseShifts };
        List<RayArrival> arrivals = Trace(model, ray, options).AtSurface;
        RayArrival? direct = DirectP(arrivals);
        if (direct is null)
            return [];

        Complex scale = 1 / direct.Displacement.Up;
        RayArrival Relative(RayArrival arrival) =>
            arrival with
            {
                DelayS = arrival.DelayS - direct.DelayS,
                Displacement = scale * arrival.Displacement,
            };
        return [.. arrivals.Select(Relative).OrderBy(arrival => arrival.DelayS)];
    }

    /// <summary>
    /// Every ray of a unit SV wave in order of arrival, with times from direct S. None if that cannot reach the surface.
    /// </summary>
    public static IReadOnlyList<RayArrival> ArrivalsOfS(
        LayeredModel model,
        Ray ray,
        Multiples multiples,
        bool keepsPhaseShifts
    )
    {
        Options options = new(multiples, MinAmplitude: 1e-6)
        {
            KeepsPhaseShifts = keepsPhaseShifts,
            Incident = WaveMode.S,
        };
        List<RayArrival> arrivals = Trace(model, ray, options).AtSurface;
        if (
            arrivals.Where(arrival => arrival.Path.IsDirectS).MaxBy(arrival => arrival.Displacement.Power)
            is not { } direct
        )
        {
            return [];
        }
        return
        [
            .. arrivals
                .Select(arrival => arrival with { DelayS = arrival.DelayS - direct.DelayS })
                .OrderBy(arrival => arrival.DelayS),
        ];
    }

    /// <summary>For a wave of unit displacement, with times from when it is at the half-space's top.</summary>
    public static RayTracer Trace(LayeredModel model, Ray ray, Options options)
    {
        RayTracer tracer = new(model, options);
        int halfSpace = model.Layers.Count - 1;
        Direction horizontalSlowness = ray.Slowness.SecondsPerKm * Direction.Radial(ray.BackAzimuthDeg);
        Span<PlaneWave> waves = stackalloc PlaneWave[Medium.WaveCount];
        model.Media[halfSpace].Waves(horizontalSlowness, Direction.Vertical, waves);

        PlaneWave wave = waves[(int)options.Incident];
        if (wave.Propagates)
        {
            // P moves the ground up, and SV away from the source.
            Direction forward =
                options.Incident == WaveMode.P ? Direction.Vertical : Direction.Radial(ray.BackAzimuthDeg);
            RayLeg leg = new(Previous: null, halfSpace, options.Incident, Rises: true, wave.Slowness.Real);
            Branch incident = new(leg, Amplitude: wave.Polarisation.Dot(forward).Real < 0 ? -1 : 1);
            tracer.Follow(new Front(Stage.Direct, [incident], DelayS: 0, TStarS: 0, IsHandedOver: false), waves);
        }

        return tracer;
    }

    /// <summary>Direct P is traced first, so it heads a tracer's list, or else it did not get through.</summary>
    public static RayArrival? DirectP(List<RayArrival> traced) =>
        traced.Count > 0 && traced[0].Path.IsDirectP ? traced[0] : null;

    /// <summary>Takes a front that has crossed its layer on through the plane ahead of it.</summary>
    /// <param name="waves">
    /// The layer's P, S and T, of which the front's rays use one, or the two shear waves if they have one slowness.
    /// </param>
    private void Follow(Front front, ReadOnlySpan<PlaneWave> waves)
    {
        var (_, layer, mode, rises, slowness) = front.Leg;
        Direction normal = rises ? _topNormals[layer] : -1 * _topNormals[layer + 1];
        Medium medium = _model.Media[layer];
        PlaneWave incident = medium.Wave(slowness, waves[(int)mode].Polarisation, normal);
        if (!incident.CrossesPlane)
            return;

        if (rises && _options.HandsOver?.Invoke(layer, slowness) == true)
        {
            HandOver(front, waves);

            // A direct wave is still followed to the surface, where its multiples begin.
            if (front.Stage == Stage.Returning)
                return;
            front = front with { IsHandedOver = true };
        }

        int beyond = rises ? layer - 1 : layer + 1;
        bool isFreeSurface = beyond < 0;
        InterfaceScattering plane = new(medium, isFreeSurface ? null : _model.Media[beyond], normal, slowness);

        // What the plane makes of each mode that the front holds.
        Span<Scattered> scattered = stackalloc Scattered[3];
        scattered[(int)mode] = Scatter(plane, incident);
        if (mode != WaveMode.P && medium.IsIsotropic)
        {
            int otherShear = (int)(mode == WaveMode.S ? WaveMode.T : WaveMode.S);
            scattered[otherShear] = Scatter(plane, medium.Wave(slowness, waves[otherShear].Polarisation, normal));
        }

        if (isFreeSurface)
            MeetSurface(front, plane, scattered);
        else
            MeetInterface(front, beyond, plane, scattered);
    }

    private void HandOver(Front front, ReadOnlySpan<PlaneWave> waves)
    {
        foreach (var (path, amplitude) in front.Rays)
            HandedOver.Add(new(path, front.DelayS, front.TStarS, amplitude * waves[(int)path.Mode].Polarisation));
    }

    private Scattered Scatter(InterfaceScattering plane, in PlaneWave incident)
    {
        Scattered scattered = plane.Of(incident);
        return _options.KeepsPhaseShifts ? scattered : scattered.RealParts();
    }

    /// <summary>Records the ground's motion, and sends a direct wave back down to make the multiples.</summary>
    private void MeetSurface(Front front, InterfaceScattering surface, ReadOnlySpan<Scattered> scattered)
    {
        foreach (var (path, amplitude) in front.Rays)
        {
            ComplexVector displacement = amplitude * scattered[(int)path.Mode].Displacement;
            if (!front.IsHandedOver && double.IsFinite(displacement.Power))
                AtSurface.Add(new(path, front.DelayS, front.TStarS, displacement));
        }

        bool isUnconverted = front.Leg.Mode == WaveMode.P == (_options.Incident == WaveMode.P);
        bool wantsMultiples =
            _options.Multiples == Multiples.All || (isUnconverted && _options.Multiples == Multiples.Main);
        if (wantsMultiples && front.Stage == Stage.Direct && _model.Layers.Count > 1)
        {
            Departure down = new(layer: 0, isReflection: true, surface, scattered);
            Leave(front with { Stage = Stage.Descending }, down, asP: true, asShear: true);
        }
    }

    /// <summary>Turns a descending front back up, and passes any front on into the layer beyond.</summary>
    private void MeetInterface(Front front, int beyond, InterfaceScattering plane, ReadOnlySpan<Scattered> scattered)
    {
        RayLeg leg = front.Leg;
        bool isP = leg.Mode == WaveMode.P;

        // Whoever took a ray over also adds its echoes within the level layers.
        bool isEchoedByCaller = front.IsHandedOver && leg.Layer < _options.LevelLayers - 1;
        if (!leg.Rises && !isEchoedByCaller)
        {
            Front returning = front with { Stage = Stage.Returning, IsHandedOver = false };
            Departure back = new(leg.Layer, isReflection: true, plane, scattered);
            Leave(returning, back, asP: isP || _options.Multiples == Multiples.All, asShear: true);
        }

        // Nothing comes back from the half-space. Only the direct wave is converted as it passes an interface.
        if (beyond < _model.Layers.Count - 1)
        {
            Departure onward = new(beyond, isReflection: false, plane, scattered);
            bool converts = front.Stage == Stage.Direct && isP == (_options.Incident == WaveMode.P);
            Leave(front, onward, asP: isP || converts, asShear: !isP || converts);
        }
    }

    /// <summary>Sends a front's rays from a plane across a layer, as a front for each slowness.</summary>
    private void Leave(Front front, in Departure departure, bool asP, bool asShear)
    {
        if (asP)
            LeaveAs(front, departure, WaveMode.P, WaveMode.P);
        if (!asShear)
            return;

        if (_model.Media[departure.Layer].IsIsotropic)
        {
            LeaveAs(front, departure, WaveMode.S, WaveMode.T);
        }
        else
        {
            LeaveAs(front, departure, WaveMode.S, WaveMode.S);
            LeaveAs(front, departure, WaveMode.T, WaveMode.T);
        }
    }

    /// <summary>Follows the modes from the first to the last, which have one slowness, as one front.</summary>
    private void LeaveAs(Front front, in Departure departure, WaveMode first, WaveMode last)
    {
        ref readonly PlaneWave wave = ref departure.Waves[(int)first];
        if (!wave.Propagates)
            return;

        List<Branch> rays = [];
        for (WaveMode mode = first; mode <= last; mode++)
            AddBranches(rays, front, departure, mode);

        _legs += rays.Count;
        if (_legs > MaxLegs)
        {
            throw new MohoException(
                "The model has too many rays to trace, as shear waves split in each anisotropic or dipping layer. "
                    + "Use fewer such layers."
            );
        }

        if (rays.Count > 0)
            Follow(Crossed(front with { Rays = rays }, wave), departure.Waves);
    }

    /// <summary>Continues each of a front's rays in one mode, or their sum if shear waves are joined.</summary>
    private void AddBranches(List<Branch> rays, Front front, in Departure departure, WaveMode mode)
    {
        bool rises = front.Stage != Stage.Descending;
        Direction slowness = departure.Waves[(int)mode].Slowness.Real;
        Complex sum = 0;
        for (int i = 0; i < front.Rays.Count; i++)
        {
            var (path, amplitude) = front.Rays[i];
            sum += amplitude * departure.Coefficient(path.Mode, mode);
            if (_options.JoinsShearWaves && i < front.Rays.Count - 1)
                continue;

            // The comparison fails for the NaN of a grazing wave, too.
            if (Fourier.Power(sum) >= _options.MinAmplitude * _options.MinAmplitude)
                rays.Add(new(new RayLeg(path, departure.Layer, mode, rises, slowness), sum));
            sum = 0;
        }
    }

    /// <summary>
    /// The front once it has crossed its layer.
    /// A plane wave's time is wanted only straight below the station, wherever its ray runs.
    /// </summary>
    private Front Crossed(Front front, in PlaneWave wave)
    {
        RayLeg leg = front.Leg;
        Layer layer = _model.Layers[leg.Layer];
        double riseKm = leg.Rises ? layer.ThicknessKm : -layer.ThicknessKm;
        double delayS = wave.Slowness.Up.Real * riseKm;

        double tStarS = 0;
        if (double.IsFinite(layer.Qp) || double.IsFinite(layer.Qs))
        {
            PlaneWave seenFromLevel = _model
                .Media[leg.Layer]
                .Wave(wave.Slowness, wave.Polarisation, Direction.Vertical);
            tStarS = Math.Abs(Attenuation.TStarS(layer, leg.Mode, seenFromLevel, riseKm));
        }

        return front with
        {
            DelayS = front.DelayS + delayS,
            TStarS = front.TStarS + tStarS,
        };
    }

    /// <summary>Which rays are traced, and how far.</summary>
    /// <param name="MinAmplitude">A ray is dropped once it is weaker than this.</param>
    public sealed record Options(Multiples Multiples, double MinAmplitude)
    {
        public WaveMode Incident { get; init; } = WaveMode.P;

        /// <summary>
        /// Past a critical angle a coefficient is complex. False keeps only the real part of each, as Raysum does.
        /// </summary>
        public bool KeepsPhaseShifts { get; init; } = true;

        /// <summary>
        /// Adds up rays that differ only in being SV or SH in isotropic layers.
        /// Their number would double with each layer.
        /// </summary>
        public bool JoinsShearWaves { get; init; }

        /// <summary>How many layers have level tops that the caller deals with.</summary>
        public int LevelLayers { get; init; }

        /// <summary>
        /// Asked of each rising front, with its layer and slowness:
        /// whether the caller takes it from that layer's top to the surface.
        /// </summary>
        public Func<int, Direction, bool>? HandsOver { get; init; }
    }

    /// <summary>The parts of a multiple's path: up to the surface, down to an interface, and up again.</summary>
    private enum Stage
    {
        Direct,
        Descending,
        Returning,
    }

    /// <summary>One ray of the tree, as far as it has been traced.</summary>
    private readonly record struct Branch(RayLeg Path, Complex Amplitude);

    /// <summary>Rays in one layer with one slowness and time.</summary>
    private readonly record struct Front(
        Stage Stage,
        List<Branch> Rays,
        double DelayS,
        double TStarS,
        bool IsHandedOver
    )
    {
        /// <summary>The first ray's latest leg. The others' differ from it at most in being SV or SH.</summary>
        public RayLeg Leg => Rays[0].Path;
    }

    /// <summary>The waves that leave a plane on one side, and how strongly each incoming mode excites them.</summary>
    private readonly ref struct Departure(
        int layer,
        bool isReflection,
        InterfaceScattering plane,
        ReadOnlySpan<Scattered> scattered
    )
    {
        private readonly ReadOnlySpan<Scattered> _scattered = scattered;

        /// <summary>The layer that they enter.</summary>
        public int Layer => layer;

        public ReadOnlySpan<PlaneWave> Waves => isReflection ? plane.Reflected : plane.Transmitted;

        public Complex Coefficient(WaveMode incoming, WaveMode outgoing)
        {
            ref readonly Scattered outcome = ref _scattered[(int)incoming];
            return isReflection ? outcome.Reflected[(int)outgoing] : outcome.Transmitted[(int)outgoing];
        }
    }
}
