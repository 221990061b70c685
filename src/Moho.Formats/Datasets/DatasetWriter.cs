using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;
using PureHDF;

namespace Moho.Formats.Datasets;

/// <summary>
/// Streams simulated RFs into HDF5. Every array has one row for each RF; <c>docs/simulation.md</c> lists them.
/// </summary>
internal static class DatasetWriter
{
    private static readonly (string Name, Func<RfPair, Waveform> Of)[] Traces =
    [
        ("radial", pair => pair.Noisy.Radial),
        ("transverse", pair => pair.Noisy.Transverse!),
        ("twin_radial", pair => pair.Twin.Radial),
        ("twin_transverse", pair => pair.Twin.Transverse!),
    ];

    private static readonly (string Name, Func<DatasetRf, double> Of)[] Numbers =
    [
        ("distance_deg", row => row.Pair.Noisy.Ray.DistanceDeg),
        ("back_azimuth_deg", row => row.Pair.Noisy.Ray.BackAzimuthDeg),
        ("slowness_s_per_km", row => row.Pair.Noisy.Ray.Slowness.SecondsPerKm),
        ("magnitude", row => row.Magnitude),
        ("snr", row => row.Pair.Noisy.Snr!.Value),
        ("fit_percent", row => row.Pair.Noisy.FitPercent!.Value),
        ("twin_correlation", row => row.Pair.Resemblance),
        ("h_km", row => row.Crust.ThicknessKm),
        ("kappa", row => row.Crust.Kappa),
        ("vp_km_s", row => row.Crust.VpKmS),
        ("sediment_km", row => row.Crust.SedimentKm),
        ("moho_width_km", row => row.Crust.MohoWidthKm),
    ];

    /// <summary>Writes a block of rows into one of the file's arrays.</summary>
    private delegate void ArrayWriter(H5NativeWriter writer, DatasetRf[] block, int firstRow);

    /// <param name="rows">Exactly as many as the layout says.</param>
    public static void Write(Stream output, DatasetLayout layout, IEnumerable<DatasetRf> rows)
    {
        H5File file = EmptyFile(layout);
        List<ArrayWriter> arrays = DeclareArrays(file, layout);

        using H5NativeWriter writer = file.BeginWrite(output, new() { PreferCompactDatasetLayout = false });
        int written = 0;
        foreach (DatasetRf[] block in rows.Chunk(DatasetLayout.BlockRows))
        {
            foreach (ArrayWriter write in arrays)
                write(writer, block, written);
            written += block.Length;
        }

        if (written != layout.Count)
            throw new ArgumentException($"There were {written} rows, not {layout.Count}.", nameof(rows));
    }

    private static H5File EmptyFile(DatasetLayout layout) =>
        new()
        {
            Attributes = new()
            {
                ["format"] = DatasetLayout.Format,
                ["version"] = DatasetLayout.Version,
                ["start_s"] = layout.StartS,
                ["interval_s"] = layout.IntervalS,
                ["gaussian"] = layout.GaussianWidth,
                ["rotation"] = Names.Word(layout.Frame),
                ["seed"] = layout.Seed,
                ["recipe"] = layout.Recipe,
                ["fault_names"] = Enum.GetValues<FieldFault>().Select(fault => Names.Word(fault)).ToArray(),
                ["layer_columns"] = LayerColumns.Names.ToArray(),
            },
        };

    /// <summary>Each array's size must be declared before any is written.</summary>
    private static List<ArrayWriter> DeclareArrays(H5File file, DatasetLayout layout)
    {
        List<ArrayWriter> arrays = [];
        void Declare<T>(string name, Func<DatasetRf, T[]> valuesOf, params int[] rowShape)
        {
            H5Dataset<T[]> array = new(fileDims: DatasetLayout.Dimensions(layout.Count, rowShape));
            file[name] = array;
            arrays.Add(WriterOf(array, valuesOf, rowShape));
        }

        float[] Samples(Waveform trace) => trace.Sample(layout.StartS, layout.IntervalS, layout.Samples);
        foreach (var (name, trace) in Traces)
            Declare(name, row => Samples(trace(row.Pair)), layout.Samples);
        foreach (var (name, number) in Numbers)
            Declare<double>(name, row => [number(row)]);
        Declare<int>("station", row => [row.Station]);
        Declare<int>("fault", row => [(int)row.Fault]);
        Declare("layers", row => Layers(row.Crust.Model, layout.MaxLayers), layout.MaxLayers, LayerColumns.Names.Count);
        return arrays;
    }

    private static ArrayWriter WriterOf<T>(H5Dataset<T[]> array, Func<DatasetRf, T[]> valuesOf, int[] rowShape)
    {
        void WriteBlock(H5NativeWriter writer, DatasetRf[] block, int firstRow)
        {
            T[] values = block.SelectMany(valuesOf).ToArray();
            writer.Write(array, values, fileSelection: DatasetLayout.SelectRows(firstRow, block.Length, rowShape));
        }

        return WriteBlock;
    }

    /// <summary>The model's rows one after another, padded with NaN to so many layers.</summary>
    private static float[] Layers(LayeredModel model, int count)
    {
        IEnumerable<float> values = model.Layers.SelectMany(LayerColumns.Of).Select(value => (float)value);
        int padding = (count - model.Layers.Count) * LayerColumns.Names.Count;
        return [.. values, .. Enumerable.Repeat(float.NaN, padding)];
    }
}
