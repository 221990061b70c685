using System.Numerics;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// The response of a model with dipping interfaces. Rays alone would miss the long ringing of sediment, so each plane wave
/// that rises into the level layers above the first dipping interface is passed through them by the propagator.
/// </summary>
internal static class RayResponse
{
    private const double MinAmplitude = 3e-4;

    /// <summary>Null where direct P cannot reach the surface.</summary>
    public static Response? Of(LayeredModel model, Ray ray, FrequencyAxis axis)
    {
        int level = model.Layers.TakeWhile(layer => layer.DipDeg == 0).Count();
        Dictionary<Direction, Propagator?> propagators = [];
        Propagator? Above(Direction slowness)
        {
            // Rays from parallel interfaces have one slowness, but for rounding.
            Direction horizontal = new(0, Math.Round(slowness.North, 9), Math.Round(slowness.East, 9));
            return propagators.TryGetValue(horizontal, out Propagator? known)
                ? known
                : propagators[horizontal] = Propagator.For(model, level, horizontal);
        }

        RayTracer rays = RayTracer.Trace(
            model,
            ray,
            new(Multiples.All, MinAmplitude)
            {
                JoinsShearWaves = true,
                LevelLayers = level,
                HandsOver = (layer, slowness) => level > 1 && layer == level - 1 && Above(slowness) is not null,
            }
        );
        if ((level > 1 ? rays.HandedOver : rays.AtSurface) is not [{ Path.IsDirectP: true } direct, ..])
            return null;
        double zeroS = direct.DelayS + (level > 1 ? Above(direct.Path.Slowness)!.DirectS : 0);

        Response response = Response.Silent(axis);
        ComplexLanes[]?[] motion = Sum(Fronts(rays.AtSurface, -zeroS, axis), axis);
        for (int component = 0; component < 3; component++)
        {
            for (int block = 0; block < motion[component]?.Length; block++)
                motion[component]![block].AddTo(response[component], block * ComplexLanes.Count);
        }

        foreach (var group in rays.HandedOver.GroupBy(arrival => Above(arrival.Path.Slowness)!))
        {
            ComplexLanes[]?[] incident = Sum(
                Incident(group, group.Key, model.Media[level - 1], group.Key.DirectS - zeroS, axis),
                axis
            );
            if (Array.Exists(incident, spectrum => spectrum is not null))
                group.Key.AddTo(response, axis, incident);
        }

        return response;
    }

    /// <summary>Each front as amounts of the propagator's P, S and T.</summary>
    private static IEnumerable<Front> Incident(
        IEnumerable<RayArrival> arrivals,
        Propagator propagator,
        Medium medium,
        double shiftS,
        FrequencyAxis axis
    ) =>
        from sameWave in arrivals.GroupBy(arrival => Math.Round(arrival.Path.Slowness.Up, 9))
        from front in Fronts(sameWave, shiftS, axis)
        let wave = medium.Wave(sameWave.First().Path.Slowness, front.Amplitudes, Direction.Vertical)
        select front with
        {
            Amplitudes = new(
                Share(propagator.Incident[0], wave),
                Share(propagator.Incident[1], wave),
                Share(propagator.Incident[2], wave)
            ),
        };

    private static Complex Share(in PlaneWave mode, in PlaneWave wave) =>
        mode.AmplitudeIn(wave.Polarisation, wave.Traction);

    /// <summary>The displacement of the rays that arrive together. Those too late for the transform are left out, or they would wrap around.</summary>
    private static IEnumerable<Front> Fronts(IEnumerable<RayArrival> arrivals, double shiftS, FrequencyAxis axis) =>
        arrivals
            .Where(arrival => arrival.DelayS + shiftS < axis.Length * axis.IntervalS / 2)
            .GroupBy(arrival => (arrival.DelayS, arrival.TStarS), arrival => arrival.Displacement)
            .Select(front => new Front(
                front.Key.DelayS + shiftS,
                front.Key.TStarS,
                front.Aggregate((sum, next) => sum + next)
            ));

    /// <summary>A spectrum for each of the three amplitudes; null for one that is negligible in every front.</summary>
    private static ComplexLanes[]?[] Sum(IEnumerable<Front> fronts, FrequencyAxis axis)
    {
        var spectra = new ComplexLanes[]?[3];
        var pulse = new ComplexLanes[axis.Blocks];
        foreach (var (delayS, tStarS, amplitudes) in fronts)
        {
            Attenuation.Pulse(axis, delayS, tStarS, pulse);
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

    private readonly record struct Front(double DelayS, double TStarS, ComplexVector Amplitudes);
}
