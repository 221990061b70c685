using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>The one place where it is decided which way each of a sensor's channels points.</summary>
internal sealed class ChannelAxes(Ray ray, SensorNotes notes)
{
    private const double UpDeg = -90;

    /// <summary>Two sources that differ by no more agree.</summary>
    private const double SameDeg = 3;

    /// <summary>A sensor's horizontals are nearer than this to a right angle.</summary>
    private const double SkewDeg = 10;

    private const string FromLetters = "the channels' names";

    /// <summary>
    /// The channels with the vertical first, where they are a vertical and two horizontals. The inventory's dips show
    /// which is which, or else the letters, or else the headers' dips. Null where none does.
    /// </summary>
    public static ListedChannel[]? VerticalFirst(ListedChannel[] channels)
    {
        static double? Listed(ListedChannel channel) => channel.Best(epoch => epoch.DipDeg is not null)?.Epoch.DipDeg;

        bool isLettered = channels[0].Id.Component == 'Z' || channels[1].Id.Component is 'N' or '1';
        ListedChannel? vertical = OnlyVertical(channels, Listed)
            ?? (isLettered ? channels[0] : OnlyVertical(channels, channel => channel.Header.DipDeg));
        return vertical is null ? null : [vertical, .. channels.Where(channel => channel != vertical)];
    }

    /// <summary>Of Z, R and T. Rotation leaves stale angles in headers, so those are not read.</summary>
    public Direction[] OfZrt(ListedChannel vertical)
    {
        notes.Sources.Add(new(Fact.Orientation, "already rotated"));
        bool pointsDown =
            vertical.Best(epoch => epoch.DipDeg is not null) is { OutranksHeader: true, Epoch.DipDeg: > 60 };
        if (pointsDown)
        {
            notes.Warnings.Add(
                $"the inventory has {vertical.Id.Code} pointing down, but in rotated records it was taken to point up. "
                    + "If direct P is negative in the RFs, give the records as they were recorded."
            );
        }

        return [Direction.Vertical, Direction.Radial(ray.BackAzimuthDeg), Direction.Transverse(ray.BackAzimuthDeg)];
    }

    /// <summary>
    /// These are the axes that the record is rotated to, so it stays as it is, but for the sign of Q.
    /// </summary>
    public Direction[] OfLqt(QDirection direction, RecordSettings settings)
    {
        notes.Sources.Add(new(Fact.Orientation, "already rotated"));
        notes.Warnings.Add(direction.Warning);
        var (l, q, t) = Rotation.Axes(Frame.Lqt, ray, settings.SurfaceVpKmS);
        return [l, direction.Sign * q, t];
    }

    /// <param name="channels">A vertical and two horizontals.</param>
    /// <param name="estimated">Azimuths that outrank those of the input.</param>
    public Outcome<Direction[]> OfUpright(ListedChannel[] channels, (double First, double Second)? estimated)
    {
        if (estimated is not null)
            notes.Sources.Add(new(Fact.Orientation, "estimated from P"));
        var (first, second) = estimated ?? HorizontalAzimuths(channels[1], channels[2]);
        double?[] azimuths = [Choose(channels[0], Angle.Lean)?.Deg ?? 0, first, second];
        double?[] dips =
        [
            Choose(channels[0], Angle.VerticalDip)?.Deg ?? UpDeg,
            Choose(channels[1], Angle.HorizontalDip)?.Deg ?? 0,
            Choose(channels[2], Angle.HorizontalDip)?.Deg ?? 0,
        ];
        return Axes(channels, azimuths, dips);
    }

    /// <summary>For channels such as U, V and W, whose every angle must be stated.</summary>
    public Outcome<Direction[]> OfInclined(ListedChannel[] channels)
    {
        Stated?[] azimuths = Array.ConvertAll(channels, channel => Choose(channel, Angle.Bearing));
        double?[] dips = Array.ConvertAll(channels, channel => Choose(channel, Angle.Dip)?.Deg);
        if (dips.Contains(null))
        {
            return new Skipped(
                SkipCause.UnknownOrientation,
                $"Nothing says which of {Codes(channels)} is the vertical. Pass --stations with their dips."
            );
        }

        notes.Sources.Add(new(Fact.Orientation, azimuths[0]?.Source ?? FromLetters));
        return Axes(channels, Array.ConvertAll(azimuths, azimuth => azimuth?.Deg), dips);
    }

    private static ListedChannel? OnlyVertical(ListedChannel[] channels, Func<ListedChannel, double?> dipOf)
    {
        ListedChannel[] steep = Array.FindAll(channels, channel => Math.Abs(dipOf(channel) ?? 0) >= 30);
        return steep.Length == 1 && Math.Abs(dipOf(steep[0])!.Value) is > 60 and <= 90 ? steep[0] : null;
    }

    private static string Codes(IEnumerable<ListedChannel> channels) =>
        string.Join(" and ", channels.Select(channel => channel.Id.Code));

    private static Outcome<Direction[]> Axes(ListedChannel[] channels, double?[] azimuths, double?[] dips)
    {
        if (azimuths.Contains(null))
        {
            string codes = Codes(channels.Where((_, i) => azimuths[i] is null));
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
    private (double? First, double? Second) HorizontalAzimuths(ListedChannel one, ListedChannel other)
    {
        if (FollowTheRay(one.Header.AzimuthDeg, other.Header.AzimuthDeg))
        {
            notes.Sources.Add(new(Fact.Orientation, Listing.Header));
            return (one.Header.AzimuthDeg, other.Header.AzimuthDeg);
        }

        Angle angle = Angle.Bearing;
        if (angle.InHeader(one) == angle.InHeader(other))
            angle = angle with { InHeader = _ => null };
        if (angle.ListingOf(one)?.Epoch.AzimuthDeg == angle.ListingOf(other)?.Epoch.AzimuthDeg)
            angle = angle with { InEpoch = _ => null };

        Stated? first = Choose(one, angle);
        Stated? second = Choose(other, angle);
        bool areNorthAndEast = (one.Id.Component, other.Id.Component) is ('N', 'E');
        notes.Sources.Add(new(Fact.Orientation, (first ?? second)?.Source ?? FromLetters));
        if (first?.Deg == second?.Deg)
            return areNorthAndEast ? (0, 90) : (null, null);

        double firstDeg = first?.Deg ?? second!.Value.Deg - 90;
        double secondDeg = second?.Deg ?? firstDeg + 90;
        if (Math.Abs(Azimuth.Between(firstDeg, secondDeg) - 90) > SkewDeg)
        {
            notes.Warnings.Add(
                $"the azimuths of {one.Id.Code} and {other.Id.Code} are not at right angles. They were believed."
            );
        }

        bool onlyTableTurnsIt = angle.ListingOf(one)?.Standing == Standing.LooseTable && angle.InHeader(one) is null;
        if (
            onlyTableTurnsIt
            && areNorthAndEast
            && one.Header.Station is not null
            && Azimuth.Between(firstDeg, 0) > SameDeg
        )
        {
            notes.Warnings.Add(
                $"a table among the input turns {one.Id.Code} from north, and was believed. "
                    + "If it is no table of sensors, take it out of the input."
            );
        }

        return (firstDeg, secondDeg);
    }

    /// <summary>
    /// SAC's ROTATE keeps the channels' names, and writes the radial's and the transverse's azimuths. No inventory
    /// speaks of such channels. Due north and east are what a sensor is meant to have, and so prove nothing.
    /// </summary>
    private bool FollowTheRay(double? firstDeg, double? secondDeg)
    {
        const double ToleranceDeg = 1;
        if (firstDeg is not { } first || secondDeg is not { } second || first % 90 == 0)
            return false;
        bool areSquare = Math.Abs(Azimuth.Between(first, second) - 90) < ToleranceDeg;
        return areSquare && Math.Abs(Math.IEEERemainder(first - ray.BackAzimuthDeg, 90)) < ToleranceDeg;
    }

    /// <summary>The angle from the best source that states it. Null if none does.</summary>
    private Stated? Choose(ListedChannel channel, Angle angle)
    {
        Stated? inHeader = angle.InHeader(channel) is { } deg ? new(deg, Listing.Header) : null;
        if (angle.ListingOf(channel) is not { } listing)
            return inHeader;

        Stated listed = new(angle.InEpoch(listing.Epoch)!.Value, listing.Source);
        if (inHeader is not null && !listing.OutranksHeader)
        {
            if (angle.Name is not null && Azimuth.Between(listed.Deg, inHeader.Value.Deg) > SameDeg)
            {
                notes.Warnings.Add(
                    $"{listing.Source} gives {channel.Id.Code} another {angle.Name} than its headers do. The headers "
                        + (
                            listing.InForce
                                ? "were used. If the table is right, pass it with --stations."
                                : "were used, as no epoch covers the records."
                        )
                );
            }

            return inHeader;
        }

        notes.RelyOn(listing);
        Compare(channel, angle, listed, inHeader);
        foreach (Listing rival in channel.Listings)
        {
            // What the user names is meant to correct the other files.
            bool isRival = rival.InForce && (listing.Standing != Standing.Named || rival.Standing == Standing.Named);
            if (isRival && angle.InEpoch(rival.Epoch) is { } rivalDeg)
            {
                Compare(
                    channel,
                    angle,
                    listed,
                    new(rivalDeg, rival.Source == listed.Source ? "another entry" : rival.Source)
                );
            }
        }

        return listed;
    }

    private void Compare(ListedChannel channel, Angle angle, Stated used, Stated? rival)
    {
        if (angle.Name is not null && rival is { } other && Azimuth.Between(used.Deg, other.Deg) > SameDeg)
        {
            notes.Warnings.Add(
                $"the {angle.Name} of {channel.Id.Code} is {used.Deg:0} deg in {used.Source}, "
                    + $"and {other.Deg:0} deg in {other.Source}. The first was used."
            );
        }
    }

    /// <summary>An angle, and what states it.</summary>
    private readonly record struct Stated(double Deg, string Source);

    /// <summary>One of a channel's angles, as far as the sources' values for it make sense.</summary>
    /// <param name="Name">Null for one that is not worth a warning.</param>
    private sealed record Angle(
        string? Name,
        Func<ListedChannel, double?> InHeader,
        Func<ChannelEpoch, double?> InEpoch
    )
    {
        /// <summary>Larger numbers stand for "unknown". A table's second horizontal may reach 450°.</summary>
        public static readonly Angle Bearing = new(
            "azimuth",
            channel => Within(channel.Header.AzimuthDeg, 450),
            epoch => Within(epoch.AzimuthDeg, 450)
        );

        /// <summary>The azimuth of a vertical.</summary>
        public static readonly Angle Lean = Bearing with { Name = null };

        public static readonly Angle Dip = OfDip(deg => Within(deg, 90));

        /// <summary>
        /// Headers often hold a dip where the inclination belongs, or zeros for unknown. Only a Z that plainly points
        /// up or down is believed.
        /// </summary>
        public static readonly Angle VerticalDip = OfDip(deg => Math.Abs(deg ?? 0) is > 60 and <= 90 ? deg : null);

        public static readonly Angle HorizontalDip = OfDip(deg => Math.Abs(deg ?? 0) < 30 ? deg : null);

        public Listing? ListingOf(ListedChannel channel) =>
            channel.Listings.Length == 0 ? null : channel.Best(epoch => InEpoch(epoch) is not null);

        private static double? Within(double? deg, double limitDeg) => Math.Abs(deg ?? 0) <= limitDeg ? deg : null;

        private static Angle OfDip(Func<double?, double?> sensible) =>
            new("dip", channel => sensible(channel.Header.DipDeg), epoch => sensible(epoch.DipDeg));
    }
}
