using Moho.Formats.NetCdf;
using Moho.Seismology.Imaging;
using Moho.Seismology.Stacking;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Image;

/// <summary>A volume as NetCDF, with the names and units of the CF conventions.</summary>
internal static class VolumeFile
{
    private static readonly string[] MapAxes = ["latitude", "longitude"];
    private static readonly string[] VolumeAxes = ["depth", .. MapAxes];

    public static void Write(CcpImage image, Stream output)
    {
        NetCdfVariable Cells(string name, string description, float[] values) =>
            Field(name, description, "1", VolumeAxes, ByDepth(values, image));

        NetCdfVariable[] Picks(string name, string what, HorizonPicks picks) =>
            [
                Field($"{name}_depth", $"depth of {what} below sea level", "km", MapAxes, picks.DepthsKm),
                Field($"{name}_depth_error", $"standard deviation of {name}_depth", "km", MapAxes, picks.ErrorsKm),
            ];

        var bins = (VolumeBins)image.Bins;
        NetCdfVariable[] variables =
        [
            Axis("depth", image.Depths, "km", "Z", ("long_name", "depth below sea level"), ("positive", "down")),
            Axis("latitude", bins.Latitudes, "degrees_north", "Y", ("long_name", "latitude")),
            Axis("longitude", bins.Longitudes, "degrees_east", "X", ("long_name", "longitude")),
            Cells(
                "amplitude",
                $"stacked amplitude ({image.Arrivals.ElementAt((int)image.Shown).Name})",
                image.Amplitudes
            ),
            Cells("amplitude_error", "standard deviation of amplitude", image.Errors),
            Cells("rf_count", "number of receiver functions", image.Counts),
            .. image.Arrivals.Select(arrival =>
                Cells(arrival.Name, $"stacked amplitude ({arrival.Name})", arrival.Amplitudes)
            ),
            .. Picks("moho", "the Moho", image.Moho),
            .. image.Drop is { } drop ? Picks("drop", "the strongest drop in speed", drop) : [],
        ];
        (string, object)[] about =
        [
            ("Conventions", "CF-1.8"),
            ("title", "Common-conversion-point stack of receiver functions"),
            ("source", $"Moho {Procedure.ThisVersion}"),
        ];
        NetCdfWriter.Write(output, about, variables);
    }

    /// <summary>From <c>actual_range</c> GMT learns that the values stand on the grid's nodes.</summary>
    private static NetCdfVariable Axis(
        string name,
        GridAxis axis,
        string units,
        string letter,
        params (string, object)[] more
    )
    {
        double[] values = [.. Enumerable.Range(0, axis.Count).Select(index => axis[index])];
        double[] range = [axis.First, axis.Last];
        return new(
            name,
            [name],
            values,
            [("standard_name", name), ("units", units), ("axis", letter), ("actual_range", range), .. more]
        );
    }

    private static NetCdfVariable Field(string name, string description, string units, string[] axes, float[] values)
    {
        float[] known = [.. values.Where(float.IsFinite).DefaultIfEmpty(float.NaN)];
        float[] range = [known.Min(), known.Max()];
        float[] fill = [float.NaN];
        return new(
            name,
            axes,
            values,
            [("long_name", description), ("units", units), ("_FillValue", fill), ("actual_range", range)]
        );
    }

    /// <summary>An image keeps each bin's depths together, and the file each depth's bins.</summary>
    private static float[] ByDepth(float[] byBin, CcpImage image)
    {
        int bins = image.Bins.Count;
        float[] byDepth = new float[byBin.Length];
        for (int cell = 0; cell < byDepth.Length; cell++)
            byDepth[cell] = byBin[image.Cell(cell % bins, cell / bins)];
        return byDepth;
    }
}
