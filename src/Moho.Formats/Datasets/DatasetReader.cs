using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Moho.Formats.Datasets;

/// <summary>Reads what <see cref="DatasetWriter"/> wrote, a block at a time. Errors name the file.</summary>
internal sealed class DatasetReader : IDisposable
{
    private const int MaxSamples = 100_000;

    private readonly string _path;
    private readonly NativeFile _file;

    public DatasetReader(string path)
    {
        _path = path;
        _file = Guarded(() => H5File.OpenRead(path));
        try
        {
            Layout = Guarded(ReadLayout);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public DatasetLayout Layout { get; }

    /// <summary>Whether a file that begins so is HDF5.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public IEnumerable<DatasetRf> Rows() =>
        Enumerable
            .Range(0, (Layout.Count + DatasetLayout.BlockRows - 1) / DatasetLayout.BlockRows)
            .Select(block => block * DatasetLayout.BlockRows)
            .SelectMany(first =>
                Guarded(() => ReadBlock(first, Math.Min(DatasetLayout.BlockRows, Layout.Count - first)))
            );

    public void Dispose() => _file.Dispose();

    private DatasetLayout ReadLayout()
    {
        T Attribute<T>(string name) => _file.Attribute(name).Read<T>();
        if (!_file.AttributeExists("format") || Attribute<string>("format") != DatasetLayout.Format)
            throw new MohoException("The file is HDF5, but moho synth dataset did not write it.");
        if (Attribute<int>("version") is var version and not DatasetLayout.Version)
        {
            throw new MohoException(
                $"The data set is of version {version}, and this Moho reads version {DatasetLayout.Version}. Make it again."
            );
        }
        if (
            _file.Dataset("radial").Space.Dimensions
                is not [<= int.MaxValue and var count, <= MaxSamples and var samples]
            || _file.Dataset("layers").Space.Dimensions is not [_, <= LayeredModelFile.MaxLayers and var layers, _]
        )
        {
            throw new MohoException("The data set's arrays have the wrong shapes.");
        }

        return new(
            (int)count,
            Attribute<double>("start_s"),
            Attribute<double>("interval_s"),
            (int)samples,
            Attribute<double>("gaussian"),
            Enum.Parse<Frame>(Attribute<string>("rotation"), ignoreCase: true),
            (int)layers,
            Attribute<int>("seed"),
            Attribute<string>("recipe")
        );
    }

    private DatasetRf[] ReadBlock(int first, int count)
    {
        T[] Read<T>(string name, params int[] shape)
        {
            ulong[] inner = [.. shape.Select(length => (ulong)length)];
            return _file
                .Dataset(name)
                .Read<T[]>(
                    new HyperslabSelection(
                        1 + inner.Length,
                        [(ulong)first, .. new ulong[inner.Length]],
                        [(ulong)count, .. inner]
                    )
                );
        }

        Waveform[] Traces(string name) =>
            [
                .. Read<float>(name, Layout.Samples)
                    .Chunk(Layout.Samples)
                    .Select(samples => new Waveform(samples, Layout.StartS, Layout.IntervalS)),
            ];
        Waveform[] radial = Traces("radial"),
            transverse = Traces("transverse"),
            twinRadial = Traces("twin_radial"),
            twinTransverse = Traces("twin_transverse");
        double[] distance = Read<double>("distance_deg"),
            backAzimuth = Read<double>("back_azimuth_deg"),
            slowness = Read<double>("slowness_s_per_km");
        double[] magnitude = Read<double>("magnitude"),
            snr = Read<double>("snr"),
            fit = Read<double>("fit_percent");
        double[] thickness = Read<double>("h_km"),
            sediment = Read<double>("sediment_km"),
            width = Read<double>("moho_width_km");
        int[] station = Read<int>("station"),
            fault = Read<int>("fault");
        float[][] layers =
        [
            .. Read<float>("layers", Layout.MaxLayers, LayerColumns.Names.Count)
                .Chunk(Layout.MaxLayers * LayerColumns.Names.Count),
        ];

        var rows = new DatasetRf[count];
        for (int i = 0; i < count; i++)
        {
            ReceiverFunction noisy = new(
                radial[i],
                transverse[i],
                new Ray(distance[i], backAzimuth[i], new(slowness[i])),
                Layout.GaussianWidth,
                snr[i],
                fit[i],
                Layout.Frame
            );
            CrustTruth crust =
                i > 0 && station[i] == station[i - 1]
                    ? rows[i - 1].Crust
                    : new(Model(layers[i]), thickness[i], sediment[i], width[i]);
            rows[i] = new(
                station[i],
                new(
                    noisy,
                    noisy with
                    {
                        Radial = twinRadial[i],
                        Transverse = twinTransverse[i],
                        Snr = null,
                        FitPercent = null,
                    }
                ),
                magnitude[i],
                (FieldFault)fault[i],
                crust
            );
        }

        return rows;
    }

    private static LayeredModel Model(float[] rows) =>
        new(rows.Chunk(LayerColumns.Names.Count).TakeWhile(row => !float.IsNaN(row[0])).Select(LayerColumns.ToLayer));

    /// <summary>The HDF5 library throws plain exceptions for damage.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception)
        {
            throw new MohoException(
                exception is MohoException
                    ? $"{_path}: {exception.Message}"
                    : $"{_path} cannot be read as a data set: {exception.Message}",
                exception
            );
        }
    }
}
