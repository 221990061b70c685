using System.IO.Enumeration;
using Moho.Seismology.Earth;

namespace Moho.Seismology.Records;

/// <summary>
/// How records are cut, filtered and rotated: the section <c>[records]</c> of <c>moho.toml</c>, whose reference
/// describes each property.
/// </summary>
public sealed record RecordSettings
{
    /// <summary>So much more than the window is read at each end, to let the filter settle.</summary>
    private const double MarginS = 10;

    /// <summary>Enough to measure the noise.</summary>
    private const double MinReadBeforeS = 50;

    /// <summary>A record must begin this long before P.</summary>
    private const double MinBeforePS = 4.5;

    /// <summary>A record must begin this long before S, to hold the conversions from the upper 250 km.</summary>
    private const double MinBeforeSS = 35;

    /// <summary>The defaults for S receiver functions.</summary>
    public static RecordSettings ForS { get; } =
        new()
        {
            Phase = IncidentPhase.S,
            BeforeS = 60,
            AfterS = 40,
            MinAfterS = 20,
            LowHz = 0.02,
            HighHz = 1,
            SampleRateHz = 5,
        };

    [Setting(
        "The incident wave. Choose it with --phase, which also gives the other settings the defaults that suit it."
    )]
    public IncidentPhase Phase { get; init; } = IncidentPhase.P;

    [Setting("Seconds before the onset at which the deconvolution window starts.", 5, 300)]
    public double BeforeS { get; init; } = 10;

    [Setting("Seconds after the onset at which it ends.", 20, 600)]
    public double AfterS { get; init; } = 100;

    [Setting("A shorter record is used if it reaches this many seconds after the onset.", 10, 600)]
    public double MinAfterS { get; init; } = 40;

    [Setting("Low corner of the zero-phase Butterworth filter; 0 for none.", 0, 10)]
    public double LowHz { get; init; } = 0.05;

    [Setting("High corner of the filter.", 0.05, 100)]
    public double HighHz { get; init; } = 2;

    [Setting("Order of the filter, which runs forward and backward.", 1, 8)]
    public int Corners { get; init; } = 2;

    [Setting("Records are resampled to this rate, with a sample on the onset.", 1, 100)]
    public double SampleRateHz { get; init; } = 10;

    [Setting("Components to rotate to. S is always rotated to P and SV.")]
    public Frame Rotation { get; init; } = Frame.Zrt;

    [Setting("P speed under the station, which gives the angle of incidence for lqt.", 1, 9)]
    public double SurfaceVpKmS { get; init; } = 5.8;

    [Setting(
        "Where a station has several sensors, the order of preference, as LOCATION.CHANNEL with * and ?. "
            + "The first with a usable record gives the RF."
    )]
    public IReadOnlyList<string> Sensors { get; init; } = ["*.BH?", "*.HH?", "*.SH?", "*.EH?", "*"];

    internal double ReadBeforeS => Math.Max(BeforeS + MarginS, MinReadBeforeS);

    internal double ReadAfterS => AfterS + MarginS;

    internal double RequiredBeforeS => Phase == IncidentPhase.P ? MinBeforePS : Math.Min(MinBeforeSS, BeforeS);

    /// <summary>The ends of an RF's own time axis, which for S runs backward.</summary>
    internal (double FromS, double ToS) RfSpan => Phase == IncidentPhase.P ? (-BeforeS, AfterS) : (-AfterS, BeforeS);

    internal double RequiredAfterS => Math.Min(MinAfterS, AfterS);

    /// <summary>
    /// The place in <see cref="Sensors"/> of the first pattern that the channel matches; their number if it matches
    /// none.
    /// </summary>
    internal int RankOf(ChannelId channel) => Sensors.TakeWhile(pattern => !Matches(pattern, channel)).Count();

    /// <summary>A pattern without a location stands for any.</summary>
    private static bool Matches(string pattern, ChannelId channel)
    {
        string withLocation = pattern.Contains('.') ? pattern : "*." + pattern;
        return FileSystemName.MatchesSimpleExpression(withLocation, $"{channel.Location}.{channel.Code}");
    }
}
