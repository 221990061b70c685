using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;
using PureHDF;
using PureHDF.Selections;

namespace Moho.Formats.Datasets;

/// <summary>Streams simulated RFs into HDF5. Every array has one row for each RF; <c>docs/simulation.md</c> lists them.</summary>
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

    /// <param name="rows">Exactly as many as the layout says.</param>
    public static void Write(Stream output, DatasetLayout layout, IEnumerable<DatasetRf> rows)
    {
        H5File file = new()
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

        List<Action<H5NativeWriter, DatasetRf[], ulong>> arrays = [];
        void Add<T>(string name, Func<DatasetRf, T[]> row, params int[] shape)
        {
            ulong[] inner = [.. shape.Select(length => (ulong)length)];
            H5Dataset<T[]> array = new(fileDims: [(ulong)layout.Count, .. inner]);
            file[name] = array;
            arrays.Add(
                (writer, block, first) =>
                {
                    List<T> values = new(block.Length * shape.Aggregate(1, (a, b) => a * b));
                    Array.ForEach(block, each => values.AddRange(row(each)));
                    writer.Write(
                        array,
                        [.. values],
                        fileSelection: new HyperslabSelection(
                            1 + inner.Length,
                            [first, .. new ulong[inner.Length]],
                            [(ulong)block.Length, .. inner]
                        )
                    );
                }
            );
        }

        foreach (var (name, trace) in Traces)
            Add(name, row => trace(row.Pair).Sample(layout.StartS, layout.IntervalS, layout.Samples), layout.Samples);
        foreach (var (name, number) in Numbers)
            Add<double>(name, row => [number(row)]);
        Add<int>("station", row => [row.Station]);
        Add<int>("fault", row => [(int)row.Fault]);
        Add("layers", row => Layers(row.Crust.Model, layout.MaxLayers), layout.MaxLayers, LayerColumns.Names.Count);

        using H5NativeWriter writer = file.BeginWrite(output, new() { PreferCompactDatasetLayout = false });
        ulong written = 0;
        foreach (DatasetRf[] block in rows.Chunk(DatasetLayout.BlockRows))
        {
            arrays.ForEach(write => write(writer, block, written));
            written += (ulong)block.Length;
        }

        if (written != (ulong)layout.Count)
            throw new ArgumentException($"There were {written} rows, not {layout.Count}.", nameof(rows));
    }

    /// <summary>Padded with NaN.</summary>
    private static float[] Layers(LayeredModel model, int count) =>
        [
            .. model.Layers.SelectMany(LayerColumns.Of).Select(value => (float)value),
            .. Enumerable.Repeat(float.NaN, (count - model.Layers.Count) * LayerColumns.Names.Count),
        ];
}
