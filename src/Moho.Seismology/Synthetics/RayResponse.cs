using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// The response of a model with dipping interfaces. Rays alone would miss the long ringing of sediment.
/// So each plane wave that rises into the level layers above the first dipping interface is handed over to the
/// propagator, which passes it through them.
/// </summary>
internal sealed class RayResponse
{
    private const double MinAmplitude = 3e-4;

    /// <summary>Rays from parallel interfaces have one slowness, but for rounding beyond this decimal.</summary>
    private const int SlownessDecimals = 9;

    private readonly LayeredModel _model;
    private readonly FrequencyAxis _axis;

    /// <summary>How many layers, from the surface down, have level tops.</summary>
    private readonly int _levelLayers;
    private readonly Dictionary<Direction, Propagator?> _propagators = [];

    private RayResponse(LayeredModel model, FrequencyAxis axis)
    {
        _model = model;
        _axis = axis;
        _levelLayers = model.Layers.TakeWhile(layer => layer.DipDeg == 0).Count();
    }

    /// <summary>Whether there is a level interface below the free surface, and so anything to hand over.</summary>
    private bool HasLevelInterface => _levelLayers > 1;

    /// <summary>Null where direct P cannot reach the surface.</summary>
    public static Response? Of(LayeredModel model, Ray ray, FrequencyAxis axis) =>
        new RayResponse(model, axis).Respond(ray);

    private Response? Respond(Ray ray)
    {
        RayTracer.Options options = new(Multiples.All, MinAmplitude)
        {
            JoinsShearWaves = true,
            LevelLayers = _levelLayers,
            HandsOver = HandsOver,
        };
        RayTracer rays = RayTracer.Trace(_model, ray, options);
        RayArrival? direct = RayTracer.DirectP(HasLevelInterface ? rays.HandedOver : rays.AtSurface);
        if (direct is null)
            return null;
        double throughLevelLayersS = HasLevelInterface ? PropagatorFor(direct.Path.Slowness)!.DirectS : 0;
        double directS = direct.DelayS + throughLevelLayersS;

        Response response = Response.Zero(_axis);
        AddSurfaceRays(response, rays.AtSurface, directS);
        foreach (var arrivals in rays.HandedOver.GroupBy(arrival => PropagatorFor(arrival.Path.Slowness)!))
            AddHandedOverRays(response, arrivals, arrivals.Key, directS);
        return response;
    }

    private bool HandsOver(int layer, Direction slowness) =>
        HasLevelInterface && layer == _levelLayers - 1 && PropagatorFor(slowness) is not null;

    /// <summary>That of the level layers. Null where P of this slowness is evanescent in one of them.</summary>
    private Propagator? PropagatorFor(Direction slowness)
    {
        double north = Math.Round(slowness.North, SlownessDecimals);
        double east = Math.Round(slowness.East, SlownessDecimals);
        Direction horizontal = new(0, north, east);
        if (!_propagators.TryGetValue(horizontal, out Propagator? propagator))
        {
            propagator = Propagator.For(_model, _levelLayers, horizontal);
            _propagators[horizontal] = propagator;
        }

        return propagator;
    }

    private void AddSurfaceRays(Response response, IEnumerable<RayArrival> arrivals, double directS)
    {
        ComplexLanes[]?[] motion = Spectra(Fronts(arrivals, -directS));
        for (int component = 0; component < motion.Length; component++)
        {
            if (motion[component] is not { } spectrum)
                continue;
            for (int block = 0; block < spectrum.Length; block++)
                spectrum[block].AddTo(response[component], block * ComplexLanes.Count);
        }
    }

    private void AddHandedOverRays(
        Response response,
        IEnumerable<RayArrival> arrivals,
        Propagator propagator,
        double directS
    )
    {
        ComplexLanes[]?[] incident = Spectra(IncidentFronts(arrivals, propagator, propagator.DirectS - directS));
        if (Array.Exists(incident, spectrum => spectrum is not null))
            propagator.AddTo(response, _axis, incident);
    }

    /// <summary>Each front as amounts of the propagator's P, S and T.</summary>
    private IEnumerable<Front> IncidentFronts(IEnumerable<RayArrival> arrivals, Propagator propagator, double shiftS)
    {
        Medium medium = _model.Media[_levelLayers - 1];
        foreach (var sameWave in arrivals.GroupBy(arrival => Math.Round(arrival.Path.Slowness.Up, SlownessDecimals)))
        {
            Direction slowness = sameWave.First().Path.Slowness;
            foreach (Front front in Fronts(sameWave, shiftS))
            {
                PlaneWave wave = medium.Wave(slowness, front.Amplitudes, Direction.Vertical);
                Complex Share(WaveMode mode) =>
                    propagator.Incident[(int)mode].AmplitudeIn(wave.Polarisation, wave.Traction);
                ComplexVector shares = new(Share(WaveMode.P), Share(WaveMode.S), Share(WaveMode.T));
                yield return front with
                {
                    Amplitudes = shares,
                };
            }
        }
    }

    /// <summary>
    /// The displacement of the rays that arrive together.
    /// Those too late for the transform are left out, or they would wrap around.
    /// </summary>
    private IEnumerable<Front> Fronts(IEnumerable<RayArrival> arrivals, double shiftS)
    {
        double latestS = _axis.Length * _axis.IntervalS / 2;
        var groups = arrivals
            .Where(arrival => arrival.DelayS + shiftS < latestS)
            .GroupBy(arrival => (arrival.DelayS, arrival.TStarS), arrival => arrival.Displacement);
        foreach (var together in groups)
        {
            ComplexVector displacement = together.Aggregate((sum, next) => sum + next);
            yield return new Front(together.Key.DelayS + shiftS, together.Key.TStarS, displacement);
        }
    }

    /// <summary>A spectrum for each of the three amplitudes; null for one that is negligible in every front.</summary>
    private ComplexLanes[]?[] Spectra(IEnumerable<Front> fronts)
    {
        var spectra = new ComplexLanes[]?[3];
        var pulse = new ComplexLanes[_axis.Blocks];
        foreach (var (delayS, tStarS, amplitudes) in fronts)
        {
            Attenuation.Pulse(_axis, delayS, tStarS, pulse);
            for (int i = 0; i < spectra.Length; i++)
            {
                if (amplitudes[i].Magnitude < MinAmplitude / 10)
                    continue;
                ComplexLanes[] spectrum = spectra[i] ??= new ComplexLanes[pulse.Length];
                ComplexLanes amplitude = ComplexLanes.Of(amplitudes[i]);
                for (int block = 0; block < pulse.Length; block++)
                    spectrum[block] += amplitude * pulse[block];
            }
        }

        return spectra;
    }

    /// <summary>One pulse. Its amplitudes are a displacement, or the amounts of P, S and T.</summary>
    private readonly record struct Front(double DelayS, double TStarS, ComplexVector Amplitudes);
}
