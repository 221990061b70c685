namespace Moho.Seismology.Earth;

/// <summary>A hypocentre, with its magnitude where that is known.</summary>
public sealed record Earthquake(Instant Origin, Position Epicentre, double DepthKm, double? Magnitude)
{
    /// <summary>No earthquake is deeper.</summary>
    internal const double MaxDepthKm = 800;

    /// <summary>Agencies' origin times for one earthquake differ by up to about this much.</summary>
    internal const double SameOriginS = 10;

    /// <summary>Agencies' epicentres for one earthquake differ by up to about this much.</summary>
    internal const double SameEpicentreDeg = 2;

    /// <summary>Whether its source gave no depth, so that <see cref="DepthKm"/> is a stand-in.</summary>
    internal bool DepthIsAssumed { get; init; }

    /// <summary>
    /// Whether it comes from somebody's list of records. Such a list copies its solutions, often rounded, from
    /// elsewhere, so a catalogue and a record's own header both outrank it.
    /// </summary>
    internal bool IsSecondHand { get; init; }

    /// <summary>Whether the two have the same time, place and magnitude.</summary>
    public bool Equals(Earthquake? other) =>
        other is not null
        && Origin == other.Origin
        && Epicentre.Equals(other.Epicentre)
        && DepthKm.Equals(other.DepthKm)
        && Magnitude.Equals(other.Magnitude);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Origin, Epicentre, DepthKm, Magnitude);

    /// <summary>This solution, with another's depth and magnitude where it has none.</summary>
    internal Earthquake CompletedBy(Earthquake other) =>
        this with
        {
            DepthKm = DepthIsAssumed ? other.DepthKm : DepthKm,
            DepthIsAssumed = DepthIsAssumed && other.DepthIsAssumed,
            Magnitude = Magnitude ?? other.Magnitude,
        };

    /// <summary>Whether the two are different solutions for one earthquake.</summary>
    internal bool IsSameAs(Earthquake other) =>
        Math.Abs(Origin.SecondsSince(other.Origin)) <= SameOriginS
        && Epicentre.DistanceDegTo(other.Epicentre) <= SameEpicentreDeg;
}
