using System.Text.Json;
using Moho.Formats;
using Moho.Seismology;
using Moho.Workflow.Pipeline;

namespace Moho.Workflow.Export;

/// <summary>The stations and their results as points of GeoJSON (RFC 7946).</summary>
internal static class GeoJsonExport
{
    /// <param name="output">The file itself if it is named like one, and otherwise the file's folder.</param>
    /// <returns>How many stations were written, and where.</returns>
    public static (int Count, string Path) Write(SurveyResults survey, string output, RunContext run)
    {
        List<StationOutcome> stations = StationOutcome.Of(survey, run);
        if (stations.Count == 0)
            throw new MohoException("The survey has no stations. moho run or moho compute adds them.");

        bool isFile = Path.GetExtension(output).ToLowerInvariant() is ".geojson" or ".json";
        string path = isFile ? output : Path.Combine(output, "stations.geojson");
        var collection = new { Type = "FeatureCollection", Features = stations.Select(Feature) };
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, collection, StationOutcome.Json));
        return (stations.Count, path);
    }

    private static object Feature(StationOutcome station) =>
        new
        {
            Type = "Feature",
            Geometry = Point(station),
            Properties = station,
        };

    /// <summary>GeoJSON has longitudes from −180° to 180°, and no geometry for a feature whose place is unknown.</summary>
    private static object? Point(StationOutcome station)
    {
        if (station is not { Latitude: { } latitude, Longitude: { } longitude })
            return null;
        double[] coordinates = [Math.Round(Math.IEEERemainder(longitude, 360), 5), latitude];
        return new { Type = "Point", Coordinates = coordinates };
    }
}
