using Moho.Formats.Text;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Records;

namespace Moho.Formats.Dispersion;

/// <summary>Measured dispersion, from a table or from the SURF96 format of Computer Programs in Seismology.</summary>
/// <param name="ByStation">By NET.STA or STA. Under the empty name are the points that name no station.</param>
/// <param name="LeftOut">How many rows are of overtones or of attenuation.</param>
internal sealed record DispersionFile(ILookup<string, DispersionPoint> ByStation, int LeftOut = 0)
{
    // Beyond these, a number is in other units or in the wrong column.
    private const double MaxPeriodS = 1000;
    private const double MinVelocityKmS = 0.05;
    private const double MaxVelocityKmS = 8;

    public static DispersionFile Empty { get; } = Of([]);

    public IEnumerable<string> NamedStations => ByStation.Select(points => points.Key).Where(name => name != "");

    /// <exception cref="BadFileException">It is in neither format, a row is wrong, or there is no velocity.</exception>
    public static DispersionFile Parse(string text)
    {
        DispersionFile file = Surf96.Parse(text)
            ?? DispersionTable.Parse(text)
            ?? throw new BadFileException(
                "This is neither in the SURF96 format nor a table with the column period_s and one of "
                    + $"{string.Join(", ", DispersionKinds.All.Select(kind => kind.Column()))}."
            );
        return file.ByStation.Count > 0
            ? file
            : throw new BadFileException("It has no velocity of a fundamental mode.");
    }

    public static DispersionFile Of(IEnumerable<(string Station, DispersionPoint Point)> rows) =>
        new(rows.ToLookup(row => row.Station, row => row.Point, StringComparer.OrdinalIgnoreCase));

    /// <summary>An error of zero is how programs write that there is none.</summary>
    public static DispersionPoint PointOf(DispersionKind kind, Field period, Field velocity, Field sigma)
    {
        var (periodS, velocityKmS, sigmaKmS) = (period.RequiredNumber(), velocity.RequiredNumber(), sigma.Number());
        if (periodS is <= 0 or > MaxPeriodS)
            throw new BadFileException($"{period.Name} {period.Text} must be above 0 and at most {MaxPeriodS} s.");
        if (velocityKmS is < MinVelocityKmS or > MaxVelocityKmS)
        {
            throw new BadFileException(
                $"{velocity.Name} {velocity.Text} is not from {MinVelocityKmS} to {MaxVelocityKmS} km/s. "
                    + "Convert m/s to km/s, and leave an unknown velocity out."
            );
        }

        if (sigmaKmS < 0)
            throw new BadFileException($"{sigma.Name} {sigma.Text} is negative.");
        return new(kind, periodS, velocityKmS, sigmaKmS > 0 ? sigmaKmS : null);
    }

    /// <summary>The station's own points, or else those that name no station.</summary>
    public DispersionPoint[] For(StationId station) =>
        [.. ByStation[Array.Find([$"{station}", station.Code], ByStation.Contains) ?? ""]];
}
