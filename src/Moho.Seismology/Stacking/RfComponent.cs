using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Stacking;

/// <summary>One of an RF's two waveforms.</summary>
internal enum RfComponent
{
    Radial,
    Transverse,
}

/// <summary>Picks a component out of an RF.</summary>
internal static class RfComponents
{
    /// <summary>Null for the transverse of an RF that has none.</summary>
    public static Waveform? Of(this RfComponent component, ReceiverFunction rf) =>
        component == RfComponent.Radial ? rf.Radial : rf.Transverse;
}
