using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>One bin's RFs after Ps moveout to this slowness. There is at least one.</summary>
internal sealed record BinGather(Bin Bin, Slowness Slowness, IReadOnlyList<ReceiverFunction> Rfs)
{
    /// <summary>Each bin at the mean slowness of its RFs, so that what is made of it can stand in for them, multiples and all.</summary>
    public static List<BinGather> Of(IEnumerable<ReceiverFunction> rfs, BinSettings settings, EarthModel model) =>
        [
            .. settings
                .Group(rfs)
                .Select(bin => Of(bin, new(model, new(bin.Average(rf => rf.Ray.Slowness.SecondsPerKm))))),
        ];

    public static BinGather Of(IGrouping<Bin, ReceiverFunction> bin, Moveout moveout) =>
        new(
            bin.Key,
            moveout.Reference,
            [
                .. bin.Select(rf =>
                    rf with
                    {
                        Radial = moveout.Correct(rf.Radial, rf.Ray.Slowness),
                        Transverse = rf.Transverse is null ? null : moveout.Correct(rf.Transverse, rf.Ray.Slowness),
                    }
                ),
            ]
        );

    /// <summary>Of the RFs that have this component.</summary>
    public Waveform[] Traces(RfComponent component) => [.. Rfs.Select(rf => component.Of(rf)).OfType<Waveform>()];

    public BinStack Stack(double phasePower) =>
        new(
            Bin,
            Stacking.Stack.Of(Traces(RfComponent.Radial), phasePower),
            Traces(RfComponent.Transverse) is [_, ..] transverse ? Stacking.Stack.Of(transverse, phasePower) : null
        );

    public BinnedRf LinearStack() =>
        As(
            BinKind.LinearStack,
            Stacking.Stack.Mean(Traces(RfComponent.Radial)),
            Traces(RfComponent.Transverse) is [_, ..] transverse ? Stacking.Stack.Mean(transverse) : null
        );

    public BinnedRf PhaseWeightedStack(double phasePower)
    {
        BinStack stack = Stack(phasePower);
        return As(BinKind.PhaseWeightedStack, stack.Radial.PhaseWeighted, stack.Transverse?.PhaseWeighted);
    }

    /// <summary>These traces as the RF of the bin.</summary>
    public BinnedRf As(BinKind kind, Waveform radial, Waveform? transverse) =>
        new(
            kind,
            new(
                radial,
                transverse,
                new(Bin.DistanceDeg, Bin.BackAzimuthDeg, Slowness),
                Rfs.Max(rf => rf.GaussianWidth),
                null,
                null,
                Rfs[0].Frame
            ),
            Rfs.Count
        );

    /// <summary>Deals each bin's RFs at random into two disjoint sets of bins, the second with this share of them.</summary>
    public static (List<BinGather> First, List<BinGather> Second) Split(
        IEnumerable<BinGather> bins,
        double secondShare,
        SeededRandom random
    )
    {
        List<BinGather> first = [],
            second = [];
        foreach (BinGather bin in bins)
        {
            ReceiverFunction[] rfs = random.Shuffled(bin.Rfs);
            int count = (int)(secondShare * rfs.Length + random.Uniform());
            if (count < rfs.Length)
                first.Add(bin with { Rfs = rfs[count..] });
            if (count > 0)
                second.Add(bin with { Rfs = rfs[..count] });
        }

        return (first, second);
    }
}
