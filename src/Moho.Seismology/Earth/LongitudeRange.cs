namespace Moho.Seismology.Earth;

/// <summary>A range of longitude, which stays in one piece where it crosses 180°.</summary>
internal readonly record struct LongitudeRange(double MiddleDeg, double SpanDeg)
{
    public static LongitudeRange Between(double westDeg, double eastDeg) =>
        new((westDeg + eastDeg) / 2, eastDeg - westDeg);

    /// <summary>The narrowest that holds the longitudes: the globe is cut in the widest gap between them.</summary>
    public static LongitudeRange Of(IEnumerable<double> longitudesDeg)
    {
        double[] sorted = [.. longitudesDeg.Select(longitude => Math.IEEERemainder(longitude, 360)).Order()];
        double GapWestOf(int i) => sorted[i] - (i > 0 ? sorted[i - 1] : sorted[^1] - 360);

        int westernmost = Enumerable.Range(0, sorted.Length).MaxBy(GapWestOf);
        double spanDeg = 360 - GapWestOf(westernmost);
        return new(sorted[westernmost] + spanDeg / 2, spanDeg);
    }

    /// <summary>The longitude within half a turn of the middle, which may be beyond 180°.</summary>
    public double Unwrap(Position position) => MiddleDeg + Math.IEEERemainder(position.Longitude - MiddleDeg, 360);
}
