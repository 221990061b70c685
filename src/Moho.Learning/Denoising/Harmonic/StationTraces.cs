using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>One component of all of a station's RFs, on one time axis and split into bands of frequency.</summary>
internal sealed class StationTraces
{
    /// <param name="bins">Every RF in them has this component.</param>
    /// <param name="scale">The traces are divided by this.</param>
    public StationTraces(RfComponent component, IReadOnlyList<BinGather> bins, TimeGrid grid, double scale)
    {
        Component = component;
        Bins = bins;
        Grid = grid;
        Scale = scale;
        Rfs = [.. bins.SelectMany(bin => bin.Rfs)];
        BinOf = [.. bins.SelectMany((bin, index) => bin.Rfs.Select(_ => index))];
        Traces = grid.Split(Rfs.Select(rf => component.Of(rf)!), 1 / scale);
        Basis = TermGroups.Basis(bins);
    }

    public RfComponent Component { get; }

    public IReadOnlyList<BinGather> Bins { get; }

    public TimeGrid Grid { get; }

    public double Scale { get; }

    /// <summary>Bin after bin.</summary>
    public ReceiverFunction[] Rfs { get; }

    /// <summary>The index of each RF's bin.</summary>
    public int[] BinOf { get; }

    /// <summary>Of each RF.</summary>
    public BandedTrace[] Traces { get; }

    public HarmonicBasis Basis { get; }
}
