using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>One bin's RFs after Ps moveout to this slowness. There is at least one.</summary>
internal sealed record BinGather(Bin Bin, Slowness Slowness, IReadOnlyList<ReceiverFunction> Rfs)
{
    /// <summary>
    /// Each bin at the mean slowness of its RFs, so that what is made of it can stand in for them, multiples and all.
    /// </summary>
    public static List<BinGather> Of(IEnumerable<ReceiverFunction> rfs, BinSettings settings, EarthModel model)
    {
        List<BinGather> gathers = [];
        foreach (IGrouping<Bin, ReceiverFunction> bin in settings.Group(rfs))
        {
            Slowness mean = new(bin.Average(rf => rf.Ray.Slowness.SecondsPerKm));
            gathers.Add(Of(bin, new Moveout(model, mean)));
        }

        return gathers;
    }

    public static BinGather Of(IGrouping<Bin, ReceiverFunction> bin, Moveout moveout) =>
        new(bin.Key, moveout.Reference, [.. bin.Select(rf => Corrected(rf, moveout))]);

    /// <summary>Of the RFs that have this component.</summary>
    public Waveform[] Traces(RfComponent component) => [.. Rfs.Select(rf => component.Of(rf)).OfType<Waveform>()];

    public BinStack Stack(double phasePower)
    {
        Waveform[] transverses = Traces(RfComponent.Transverse);
        Stack radial = Stacking.Stack.Of(Traces(RfComponent.Radial), phasePower);
        Stack? transverse = transverses.Length > 0 ? Stacking.Stack.Of(transverses, phasePower) : null;
        return new(Bin, radial, transverse);
    }

    public BinnedRf LinearStack()
    {
        Waveform[] transverses = Traces(RfComponent.Transverse);
        Waveform radial = Stacking.Stack.Mean(Traces(RfComponent.Radial));
        Waveform? transverse = transverses.Length > 0 ? Stacking.Stack.Mean(transverses) : null;
        return As(BinKind.LinearStack, radial, transverse);
    }

    public BinnedRf PhaseWeightedStack(double phasePower)
    {
        BinStack stack = Stack(phasePower);
        return As(BinKind.PhaseWeightedStack, stack.Radial.PhaseWeighted, stack.Transverse?.PhaseWeighted);
    }

    /// <summary>These traces as the RF of the bin.</summary>
    public BinnedRf As(BinKind kind, Waveform radial, Waveform? transverse)
    {
        Ray ray = new(Bin.DistanceDeg, Bin.BackAzimuthDeg, Slowness);
        double gaussianWidth = Rfs.Max(rf => rf.GaussianWidth);
        ReceiverFunction whole = new(radial, transverse, ray, gaussianWidth, Snr: null, FitPercent: null, Rfs[0].Frame);
        return new(kind, whole with { Phase = Rfs[0].Phase }, Rfs.Count);
    }

    /// <summary>
    /// Deals each bin's RFs at random into two disjoint sets of bins, the second with this share of them.
    /// </summary>
    public static (List<BinGather> First, List<BinGather> Second) Split(
        IEnumerable<BinGather> bins,
        double secondShare,
        SeededRandom random
    )
    {
        List<BinGather> first = [];
        List<BinGather> second = [];
        foreach (BinGather bin in bins)
        {
            ReceiverFunction[] rfs = random.Shuffled(bin.Rfs);

            // Rounding at random keeps the share right on average, even in small bins.
            int secondCount = (int)(secondShare * rfs.Length + random.Uniform());
            if (secondCount < rfs.Length)
                first.Add(bin with { Rfs = rfs[secondCount..] });
            if (secondCount > 0)
                second.Add(bin with { Rfs = rfs[..secondCount] });
        }

        return (first, second);
    }

    private static ReceiverFunction Corrected(ReceiverFunction rf, Moveout moveout) =>
        rf with
        {
            Radial = moveout.Correct(rf.Radial, rf.Ray.Slowness),
            Transverse = rf.Transverse is null ? null : moveout.Correct(rf.Transverse, rf.Ray.Slowness),
        };
}
