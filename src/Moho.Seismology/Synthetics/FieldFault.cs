namespace Moho.Seismology.Synthetics;

/// <summary>What can go wrong with a record. Data sets store these numbers, so additions go at the end.</summary>
internal enum FieldFault
{
    None,
    ReversedHorizontals,
    ReversedChannel,
    SwappedHorizontals,
    Misoriented,
    ClockOffset,
    ChannelDelay,
    WrongGain,
    Step,
    Spikes,
    Clipping,
    DeadChannel,
    SecondEarthquake,
}
