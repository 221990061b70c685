using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Seismology.Synthetics;

namespace Moho.Seismology.Anisotropy;

/// <summary>The arrivals whose time, size and width are fitted together.</summary>
internal enum CrustPhase
{
    DirectP,
    Ps,
    PpPp,
    PpPs,
    PpSs,
}

/// <summary>One ray's pulse in a pair of RFs, as a ratio to the vertical's.</summary>
internal readonly record struct RfPulse(CrustPhase Phase, double DelayS, double Radial, double Transverse);

/// <summary>One layer with a level fast axis, over a plane Moho that dips.</summary>
/// <param name="Split">In seconds, for shear waves that cross the layer vertically.</param>
/// <param name="Dip">In degrees.</param>
internal sealed record TiltedCrust(Crust Crust, Pointer Split, Pointer Dip)
{
    // A search that strays beyond these is held there, where rays still get through.
    private const double MaxPercent = 20;
    private const double MaxDipDeg = 35;

    /// <summary>A weaker anisotropy is taken as none, since its two shear waves cannot be told apart.</summary>
    private const double LeastPercent = 0.01;

    public RfPulse[][] Pulses(IEnumerable<Ray> rays)
    {
        LayeredModel model = Model();
        return [.. rays.Select(ray => Pulses(model, ray))];
    }

    /// <summary>To first order, deconvolution takes from each arrival what its vertical motion would give as direct P.</summary>
    private static RfPulse[] Pulses(LayeredModel model, Ray ray)
    {
        IReadOnlyList<RayArrival> arrivals = RayTracer.Arrivals(model, ray, Multiples.Main, keepsPhaseShifts: false);
        Direction radial = Direction.Radial(ray.BackAzimuthDeg);
        Direction transverse = Direction.Transverse(ray.BackAzimuthDeg);
        Direction directP = arrivals.FirstOrDefault(arrival => arrival.Path.IsDirectP)?.Displacement.Real ?? default;
        RfPulse PulseOf(RayArrival arrival)
        {
            Direction motion = arrival.Displacement.Real;
            if (!arrival.Path.IsDirectP)
                motion += -motion.Up * directP;
            return new(PhaseOf(arrival.Path), arrival.DelayS, motion.Dot(radial), motion.Dot(transverse));
        }

        return [.. arrivals.Select(PulseOf)];
    }

    private static CrustPhase PhaseOf(RayLeg last)
    {
        bool isMultiple = !last.Previous!.Rises;
        if (last.Mode == WaveMode.P)
            return isMultiple ? CrustPhase.PpPp : CrustPhase.DirectP;
        if (!isMultiple)
            return CrustPhase.Ps;
        return last.Previous.Mode == WaveMode.P ? CrustPhase.PpPs : CrustPhase.PpSs;
    }

    private LayeredModel Model()
    {
        IReadOnlyList<Layer> level = LayeredModel.OneLayer(Crust.ThicknessKm, Crust.Vp, Crust.Kappa).Layers;
        double percent = Math.Min(MaxPercent, 100 * Split.Size * Crust.Vs / Crust.ThicknessKm);
        return new([
            level[0] with
            {
                AnisotropyPercent = percent < LeastPercent ? 0 : percent,
                TrendDeg = Split.AzimuthDeg,
            },
            level[1] with
            {
                DipDeg = Math.Min(MaxDipDeg, Dip.Size),
                StrikeDeg = Dip.AzimuthDeg - 90,
            },
        ]);
    }
}
