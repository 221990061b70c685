using Moho.Formats.Text;

namespace Moho.Formats.Stations;

/// <summary>
/// The checks that a station's elevation and its sensor's depth pass, whatever format they came in. A record is of use
/// without them, so a value that cannot be true is unknown, and no error.
/// </summary>
internal static class StationHeights
{
    private const double DeepestTrenchM = -11_000;
    private const double HighestSummitM = 8_850;
    private const double DeepestBoreholeM = 12_300;

    public static double? ElevationM(double? stated) =>
        stated is >= DeepestTrenchM and <= HighestSummitM && !MeansUnknown(stated.Value) ? stated : null;

    public static double? SensorDepthM(double? stated) =>
        stated is >= 0 and <= DeepestBoreholeM && !MeansUnknown(stated.Value) ? stated : null;

    public static double? ElevationM(Field field) => ElevationM(NumberIn(field));

    public static double? SensorDepthM(Field field) => SensorDepthM(NumberIn(field));

    /// <summary>The FDSN gives a channel the elevation of its sensor, which lies under the ground.</summary>
    public static double? GroundAbove(double? sensorElevationM, double? sensorDepthM) =>
        ElevationM(sensorElevationM + (sensorDepthM ?? 0));

    /// <summary>
    /// A station's elevation is the ground's, and a channel's is its sensor's. Many files repeat the station's in each
    /// channel however deep it lies, and then the depth must not be added.
    /// </summary>
    public static double? Ground(double? ofStationM, double? ofSensorM, double? depthM) =>
        ofSensorM is null || ofSensorM == ofStationM ? ofStationM : GroundAbove(ofSensorM, depthM);

    private static bool MeansUnknown(double value) => value is -999 or -999.9 or -9999 or -9999.9 or 9999 or 9999.9;

    private static double? NumberIn(Field field)
    {
        try
        {
            return field.Number(canReachThousands: true);
        }
        catch (BadFileException)
        {
            return null;
        }
    }
}
