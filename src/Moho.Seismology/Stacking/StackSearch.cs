using System.Numerics.Tensors;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>
/// The RFs that the classical stacks read, and the range that they search. The first two seconds of an RF hold direct
/// P and the echoes of sediment, which are far stronger than the Moho's. So thin crust is searched only where the RFs
/// show all three of its phases, and then with direct P taken out.
/// </summary>
internal sealed record StackSearch(IReadOnlyList<ReceiverFunction> Rfs, HkSettings Settings)
{
    private const double ThinKm = 20;

    /// <summary>A range that ends below this is the user's knowledge that the crust is thin.</summary>
    private const double OpenRangeKm = 35;

    /// <summary>PpPs less PpSs must reach this share of Ps. Over a sharp Moho it is about twice Ps.</summary>
    private const double LeastMultiples = 0.7;

    /// <summary>Early arrivals are the stronger anyway, so a thin crust must beat the others by this factor.</summary>
    private const double Margin = 1.3;

    /// <summary>A layer with a higher κ is more likely sediment.</summary>
    private const double GreatestKappa = 2.02;

    public static StackSearch For(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings)
    {
        if (settings.MinHKm >= ThinKm)
            return new(rfs, settings);
        StackSearch whole = new([.. rfs.Select(WithoutDirectP)], settings);
        if (settings.MaxHKm < OpenRangeKm || whole.ShowsThinCrust())
            return whole;

        // The values of the grid stay those of the whole range.
        int stepsToThin = (int)Math.Ceiling((ThinKm - settings.MinHKm) / settings.HStepKm - 1e-6);
        return new(rfs, settings with { MinHKm = settings.Thickness[stepsToThin] });
    }

    /// <summary>The linear stack over what was searched, or over the whole range if an estimate lies elsewhere.</summary>
    public HkSurface SurfaceWith(IEnumerable<CrustEstimate> estimates, HkSettings whole) =>
        estimates.All(estimate => estimate.Crust.ThicknessKm >= Settings.MinHKm)
            ? HkStack.Surface(Rfs, Settings)
            : HkStack.Surface([.. Rfs.Select(WithoutDirectP)], whole);

    /// <summary>Less the Gaussian pulse that has the RF's value at time zero.</summary>
    private static ReceiverFunction WithoutDirectP(ReceiverFunction rf)
    {
        Waveform radial = rf.Radial;
        float height = radial.At(0);
        float[] samples = [.. radial.Samples];
        for (int i = 0; i < samples.Length; i++)
        {
            double widths = rf.GaussianWidth * (radial.StartS + i * radial.IntervalS);
            if (Math.Abs(widths) < 4)
                samples[i] -= height * (float)Math.Exp(-widths * widths);
        }

        return rf with
        {
            Radial = radial with { Samples = samples },
        };
    }

    private bool ShowsThinCrust()
    {
        HkSettings coarse = Settings with { HStepKm = 0.25, KappaStep = 0.02 };
        HkSettings thin = coarse with { MaxHKm = ThinKm };
        HkSurface ofThin = HkStack.Surface(Rfs, thin);
        HkSurface ofThick = HkStack.Surface(Rfs, coarse with { MinHKm = ThinKm });
        int peak = ofThin.PeakCell;
        var (hKm, kappa) = ofThin.At(peak);

        bool isInside = !ofThin.IsOnEdge(peak) || hKm > ThinKm - 1;
        bool isHighest = ofThin.Values[peak] > Margin * TensorPrimitives.Max<float>(ofThick.Values);
        if (!isInside || !isHighest || kappa > GreatestKappa)
            return false;

        Crust crust = new(hKm, Settings.VpKmS, kappa);
        double Amplitude(Func<MohoDelays, double> phase) =>
            Rfs.Average(rf => rf.Radial.At(phase(MohoDelays.For(crust, rf.Ray.Slowness))));
        double ppps = Amplitude(delays => delays.PpPs);
        double ppss = Amplitude(delays => delays.PpSs);
        return ppps > 0 && ppss < 0 && ppps - ppss > LeastMultiples * Amplitude(delays => delays.Ps);
    }
}
