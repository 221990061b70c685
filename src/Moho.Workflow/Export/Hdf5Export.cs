using Moho.Seismology;
using Moho.Seismology.Signal;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Storage;
using PureHDF;

namespace Moho.Workflow.Export;

/// <summary>A group for each station, in which every array has a row for each RF. What is unknown is NaN.</summary>
internal static class Hdf5Export
{
    private const int Version = 1;

    private static readonly Column[] Columns =
    [
        new("distance_deg", row => row.Rf.Ray.DistanceDeg),
        new("back_azimuth_deg", row => row.Rf.Ray.BackAzimuthDeg),
        new("slowness_s_per_km", row => row.Rf.Ray.Slowness.SecondsPerKm),
        new("gaussian", row => row.Rf.GaussianWidth),
        new("event_time_unix_s", row => row.RealEvent?.Origin.SecondsSince(default)),
        new("event_latitude", row => row.RealEvent?.Epicentre.Latitude),
        new("event_longitude", row => row.RealEvent?.Epicentre.Longitude),
        new("event_depth_km", row => row.RealEvent?.DepthKm),
        new("magnitude", row => row.Event.Magnitude),
        new("snr", row => row.Rf.Snr),
        new("fit_percent", row => row.Rf.FitPercent),
        new("quality", row => row.Quality),
        new("keep", row => row.Keep ? 1 : 0),
        new("rf_count", row => row.Count ?? 1),
    ];

    /// <summary>
    /// The layout must be written first, so each station is read twice rather than all held in memory.
    /// </summary>
    public static void Write(
        Stream output,
        SurveyResults survey,
        IReadOnlyList<ExportedStation> stations,
        Func<StationResults, List<ExportedRf>> read,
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
                ["phase"] = $"{survey.Procedures.Settings.Records.Phase}",
            },
        };
        StationGroup[] groups = [.. stations.Select(station => new StationGroup(station))];
        foreach (StationGroup group in groups)
            file[Survey.FileName(group.Exported.Station)] = group.Layout();

        using H5NativeWriter writer = file.BeginWrite(output, new() { PreferCompactDatasetLayout = false });
        foreach (StationGroup group in groups)
        {
            using StationResults store = survey.Open(group.Exported.Station);
            group.Fill(writer, read(store));
        }
    }

    /// <summary>An array with one number for each RF.</summary>
    private sealed record Column(string Name, Func<ExportedRf, double?> Of);

    /// <summary>One station's arrays, which have their sizes before they have their values.</summary>
    private sealed class StationGroup
    {
        private readonly H5Dataset<float[]> _radial;
        private readonly H5Dataset<float[]> _transverse;
        private readonly H5Dataset<double[]>[] _columns;

        public StationGroup(ExportedStation exported)
        {
            Exported = exported;
            ulong rows = (ulong)exported.Count;
            ulong samples = (ulong)exported.Axis.Length;
            _radial = new(fileDims: [rows, samples]);
            _transverse = new(fileDims: [rows, samples]);
            _columns = [.. Columns.Select(_ => new H5Dataset<double[]>(fileDims: [rows]))];
        }

        public ExportedStation Exported { get; }

        public H5Group Layout()
        {
            H5Group group = new() { ["radial"] = _radial, ["transverse"] = _transverse };
            foreach (var (column, array) in Columns.Zip(_columns))
                group[column.Name] = array;
            group.Attributes = new()
            {
                ["latitude"] = Exported.Position.Latitude,
                ["longitude"] = Exported.Position.Longitude,
                ["start_s"] = Exported.Axis.StartS,
                ["interval_s"] = Exported.Axis.IntervalS,
            };
            return group;
        }

        public void Fill(H5NativeWriter writer, List<ExportedRf> rfs)
        {
            if (rfs.Count != Exported.Count)
                throw new MohoException($"{Exported.Station} was labelled while it was being exported. Export again.");
            writer.Write(_radial, [.. rfs.SelectMany(row => Samples(row.Rf.Radial))]);
            writer.Write(_transverse, [.. rfs.SelectMany(row => Samples(row.Rf.Transverse))]);
            foreach (var (column, array) in Columns.Zip(_columns))
                writer.Write(array, [.. rfs.Select(row => column.Of(row) ?? double.NaN)]);
        }

        private IEnumerable<float> Samples(Waveform? waveform) =>
            waveform is null
                ? Enumerable.Repeat(float.NaN, Exported.Axis.Length)
                : Exported.Axis.Resample(waveform).Samples;
    }
}
