using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;
using PureHDF;

namespace Moho.Workflow.Export;

/// <summary>A group for each station, in which every array has a row for each RF. What is unknown is NaN.</summary>
internal static class Hdf5Export
{
    private const int Version = 1;

    private static readonly (string Name, Func<ExportedRf, double?> Of)[] Columns =
    [
        ("distance_deg", row => row.Rf.Ray.DistanceDeg),
        ("back_azimuth_deg", row => row.Rf.Ray.BackAzimuthDeg),
        ("slowness_s_per_km", row => row.Rf.Ray.Slowness.SecondsPerKm),
        ("gaussian", row => row.Rf.GaussianWidth),
        ("event_time_unix_s", row => row.Count is null ? row.Event.Origin.SecondsSince(default) : null),
        ("event_latitude", row => row.Count is null ? row.Event.Epicentre.Latitude : null),
        ("event_longitude", row => row.Count is null ? row.Event.Epicentre.Longitude : null),
        ("event_depth_km", row => row.Count is null ? row.Event.DepthKm : null),
        ("magnitude", row => row.Event.Magnitude),
        ("snr", row => row.Rf.Snr),
        ("fit_percent", row => row.Rf.FitPercent),
        ("quality", row => row.Quality),
        ("keep", row => row.Keep ? 1 : 0),
        ("rf_count", row => row.Count ?? 1),
    ];

    /// <summary>The layout must be written first, so each station is read twice rather than all held in memory.</summary>
    public static void Write(
        Stream output,
        Survey survey,
        IReadOnlyList<ExportedStation> stations,
        Func<StationStore, List<ExportedRf>> read,
        string what
    )
    {
        H5File file = new()
        {
            Attributes = new()
            {
                ["format"] = "moho-export",
                ["version"] = Version,
                ["what"] = what,
            },
        };
        List<Action<H5NativeWriter>> fills = [];
        foreach (var (station, position, count, axis) in stations)
        {
            H5Dataset<float[]> radial = new(fileDims: [(ulong)count, (ulong)axis.Length]),
                transverse = new(fileDims: [(ulong)count, (ulong)axis.Length]);
            H5Group group = new() { ["radial"] = radial, ["transverse"] = transverse };
            H5Dataset<double[]>[] columns =
            [
                .. Columns.Select(column =>
                    (H5Dataset<double[]>)(group[column.Name] = new H5Dataset<double[]>(fileDims: [(ulong)count]))
                ),
            ];
            group.Attributes = new()
            {
                ["latitude"] = position.Latitude,
                ["longitude"] = position.Longitude,
                ["start_s"] = axis.StartS,
                ["interval_s"] = axis.IntervalS,
            };
            file[Survey.FileName(station)] = group;
            fills.Add(writer =>
            {
                using StationStore store = survey.Open(station);
                List<ExportedRf> rfs = read(store);
                if (rfs.Count != count)
                {
                    throw new Seismology.MohoException(
                        $"{station} was labelled while it was being exported. Export again."
                    );
                }
                writer.Write(radial, [.. rfs.SelectMany(rf => axis.Sample(rf.Rf.Radial))]);
                writer.Write(
                    transverse,
                    [
                        .. rfs.SelectMany(rf =>
                            rf.Rf.Transverse is null
                                ? Enumerable.Repeat(float.NaN, axis.Length)
                                : axis.Sample(rf.Rf.Transverse)
                        ),
                    ]
                );
                foreach (var (column, array) in Columns.Zip(columns))
                    writer.Write(array, [.. rfs.Select(rf => column.Of(rf) ?? double.NaN)]);
            });
        }

        using H5NativeWriter writer = file.BeginWrite(output, new() { PreferCompactDatasetLayout = false });
        fills.ForEach(fill => fill(writer));
    }
}

internal sealed record ExportedStation(StationId Station, Position Position, int Count, CommonAxis Axis);
