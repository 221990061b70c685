using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>Works out which way each of a sensor's three channels points.</summary>
internal static class ChannelAxes
{
    private const double UpDeg = -90;

    /// <summary>Of Z, R and T. Rotation leaves stale angles in headers, so those are not read.</summary>
    public static Direction[] OfRotated(Ray ray) =>
        [Direction.Vertical, Direction.Radial(ray.BackAzimuthDeg), Direction.Transverse(ray.BackAzimuthDeg)];

    /// <summary>From the inventory, else the header, else the channel's letter.</summary>
    /// <param name="letters">The channels' components, such as ZNE or Z12.</param>
    /// <param name="horizontals">Azimuths that outrank those of the input.</param>
    public static Outcome<Direction[]> OfUnrotated(
        string letters,
        ArchivedTrace[] traces,
        ChannelEpoch?[] epochs,
        (double First, double Second)? horizontals
    )
    {
        double?[] azimuths = [.. traces.Select((trace, i) => epochs[i]?.AzimuthDeg ?? trace.Stored.Context.AzimuthDeg)];
        double?[] dips = [.. traces.Select((trace, i) => epochs[i]?.DipDeg ?? trace.Stored.Context.DipDeg)];
        if (letters[0] == 'Z')
        {
            var (first, second) = horizontals ?? HorizontalAzimuths(letters, azimuths[1], azimuths[2]);
            azimuths = [azimuths[0] ?? 0, first, second];
            dips = [VerticalDip(dips[0] ?? 0), HorizontalDip(dips[1] ?? 0), HorizontalDip(dips[2] ?? 0)];
        }

        var unoriented = traces.Where((_, i) => azimuths[i] is null || dips[i] is null);
        string codes = string.Join(" and ", unoriented.Select(trace => trace.Channel.Code));
        if (codes != "")
        {
            return new Skipped(
                SkipCause.UnknownOrientation,
                $"{codes} have no azimuths. Pass --stations, or estimate them with moho orient."
            );
        }

        Direction[] axes = [.. azimuths.Zip(dips, (azimuth, dip) => Direction.From(azimuth!.Value, dip!.Value))];
        if (!Direction.AreIndependent(axes[0], axes[1], axes[2]))
        {
            return new Skipped(
                SkipCause.UnknownOrientation,
                $"The channels' azimuths ({string.Join(", ", azimuths)}) and dips ({string.Join(", ", dips)}) "
                    + "lie almost in one plane. Pass --stations with the true ones."
            );
        }

        return axes;
    }

    /// <summary>
    /// Two equal azimuths are as good as none. Given only one, the second channel is 90° clockwise from the first.
    /// </summary>
    private static (double? First, double? Second) HorizontalAzimuths(string letters, double? first, double? second)
    {
        if (first != second)
            return (first ?? second - 90, second ?? first + 90);
        return letters == "ZNE" ? (0, 90) : (null, null);
    }

    /// <summary>
    /// Headers often hold a dip where the inclination belongs, or zeros for unknown. Only a Z that plainly points down
    /// is believed.
    /// </summary>
    private static double VerticalDip(double statedDeg) => Math.Abs(statedDeg) is > 60 and <= 90 ? statedDeg : UpDeg;

    private static double HorizontalDip(double statedDeg) => Math.Abs(statedDeg) < 30 ? statedDeg : 0;
}
