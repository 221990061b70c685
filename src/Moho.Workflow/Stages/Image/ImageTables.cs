using Moho.Formats.Text;
using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;

namespace Moho.Workflow.Stages.Image;

/// <summary>An image as CSV. Scripts rely on the columns, so new ones go at the end.</summary>
internal static class ImageTables
{
    private const int AmplitudeDecimals = 5;

    /// <summary>A row for each cell, even an empty one, so that the table can be folded into a grid.</summary>
    public static void WriteSection(CcpImage image, TextWriter output)
    {
        IEnumerable<string> phases = image.Arrivals.Select(arrival => arrival.Name);
        using CsvWriter csv = new(
            output,
            [.. PlaceColumns(image), "depth_km", "amplitude", "amplitude_error", "rf_count", .. phases]
        );
        float[][] arrivals = [.. image.Arrivals.Select(arrival => arrival.Amplitudes)];
        for (int bin = 0; bin < image.Bins.Count; bin++)
        {
            string[] place = Place(image, bin);
            for (int depth = 0; depth < image.Depths.Count; depth++)
            {
                int cell = image.Cell(bin, depth);
                csv.Row([
                    .. place,
                    Number(image.Depths[depth], 3),
                    Number(image.Amplitudes[cell], AmplitudeDecimals),
                    Number(image.Errors[cell], AmplitudeDecimals),
                    Number(image.Counts[cell], 0),
                    .. arrivals.Select(amplitudes => Number(amplitudes[cell], AmplitudeDecimals)),
                ]);
            }
        }
    }

    /// <summary>A row for each bin, with an empty depth where the data show no Moho.</summary>
    public static void WriteMoho(CcpImage image, TextWriter output)
    {
        string[] ofDrop = image.Drop is null ? [] : ["drop_depth_km", "drop_depth_error_km"];
        using CsvWriter csv = new(
            output,
            [
                .. PlaceColumns(image),
                "depth_km",
                "depth_error_km",
                "odd_events_depth_km",
                "even_events_depth_km",
                .. ofDrop,
            ]
        );
        HorizonPicks moho = image.Moho;
        float[][] columns = [moho.DepthsKm, moho.ErrorsKm, moho.OddKm, moho.EvenKm];
        if (image.Drop is { } drop)
            columns = [.. columns, drop.DepthsKm, drop.ErrorsKm];
        for (int bin = 0; bin < image.Bins.Count; bin++)
            csv.Row([.. Place(image, bin), .. columns.Select(column => Number(column[bin], 2))]);
    }

    private static string[] PlaceColumns(CcpImage image) =>
        image.Bins is VolumeBins ? ["latitude", "longitude"] : ["distance_km", "latitude", "longitude"];

    private static string[] Place(CcpImage image, int bin)
    {
        Position centre = image.Bins.Centre(bin);
        string[] position = [Number(centre.Latitude, 5), Number(centre.Longitude, 5)];
        return image.Bins is VolumeBins ? position : [Number(bin * image.Bins.SpacingKm, 3), .. position];
    }

    private static string Number(double value, int decimals) =>
        CsvWriter.Number(double.IsFinite(value) ? value : null, decimals);
}
