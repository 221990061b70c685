using Moho.Formats.Models;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;
using PureHDF;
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

    public IEnumerable<DatasetRf> Rows()
    {
        int blocks = (Layout.Count + DatasetLayout.BlockRows - 1) / DatasetLayout.BlockRows;
        for (int block = 0; block < blocks; block++)
        {
            int first = block * DatasetLayout.BlockRows;
            int count = Math.Min(DatasetLayout.BlockRows, Layout.Count - first);
            foreach (DatasetRf row in Guarded(() => ReadBlock(first, count)))
                yield return row;
        }
    }

    public void Dispose() => _file.Dispose();

    private DatasetLayout ReadLayout()
    {
        T Attribute<T>(string name) => _file.Attribute(name).Read<T>();
        if (!_file.AttributeExists("format") || Attribute<string>("format") != DatasetLayout.Format)
            throw new MohoException("The file is HDF5, but moho synth dataset did not write it.");

        int version = Attribute<int>("version");
        if (version != DatasetLayout.Version)
        {
            throw new MohoException(
                $"The data set is of version {version}, and this Moho reads version {DatasetLayout.Version}. "
                    + "Make it again."
            );
        }

        ulong[] traces = _file.Dataset("radial").Space.Dimensions;
        if (traces is not [<= int.MaxValue, <= MaxSamples])
            throw WrongShapes();
        ulong[] layers = _file.Dataset("layers").Space.Dimensions;
        if (layers is not [_, <= LayeredModelFile.MaxLayers, _])
            throw WrongShapes();

        return new(
            Count: (int)traces[0],
            Attribute<double>("start_s"),
            Attribute<double>("interval_s"),
            Samples: (int)traces[1],
            Attribute<double>("gaussian"),
            Enum.Parse<Frame>(Attribute<string>("rotation"), ignoreCase: true),
            MaxLayers: (int)layers[1],
            Attribute<int>("seed"),
            Attribute<string>("recipe")
        );
    }

    private static MohoException WrongShapes() => new("The data set's arrays have the wrong shapes.");

    private DatasetRf[] ReadBlock(int first, int count)
    {
        Block block = new(_file, first, count);
        RfPair[] pairs = ReadPairs(block);
        double[] magnitude = block.Read<double>("magnitude");
        int[] station = block.Read<int>("station");
        int[] fault = block.Read<int>("fault");
        CrustTruth[] crusts = ReadCrusts(block, station);

        var rows = new DatasetRf[count];
        for (int i = 0; i < count; i++)
            rows[i] = new(station[i], pairs[i], magnitude[i], (FieldFault)fault[i], crusts[i]);
        return rows;
    }

    private RfPair[] ReadPairs(Block block)
    {
        Waveform[] radial = ReadTraces(block, "radial");
        Waveform[] transverse = ReadTraces(block, "transverse");
        Waveform[] twinRadial = ReadTraces(block, "twin_radial");
        Waveform[] twinTransverse = ReadTraces(block, "twin_transverse");
        double[] distance = block.Read<double>("distance_deg");
        double[] backAzimuth = block.Read<double>("back_azimuth_deg");
        double[] slowness = block.Read<double>("slowness_s_per_km");
        double[] snr = block.Read<double>("snr");
        double[] fit = block.Read<double>("fit_percent");

        var pairs = new RfPair[block.Count];
        for (int i = 0; i < pairs.Length; i++)
        {
            Ray ray = new(distance[i], backAzimuth[i], new Slowness(slowness[i]));
            ReceiverFunction noisy = new(
                radial[i],
                transverse[i],
                ray,
                Layout.GaussianWidth,
                snr[i],
                fit[i],
                Layout.Frame
            );
            ReceiverFunction twin = noisy with
            {
                Radial = twinRadial[i],
                Transverse = twinTransverse[i],
                Snr = null,
                FitPercent = null,
            };
            pairs[i] = new(noisy, twin);
        }

        return pairs;
    }

    private Waveform[] ReadTraces(Block block, string name)
    {
        IEnumerable<float[]> rows = block.Read<float>(name, Layout.Samples).Chunk(Layout.Samples);
        return [.. rows.Select(samples => new Waveform(samples, Layout.StartS, Layout.IntervalS))];
    }

    /// <summary>The rows of one station share one object.</summary>
    private CrustTruth[] ReadCrusts(Block block, int[] station)
    {
        double[] thickness = block.Read<double>("h_km");
        double[] sediment = block.Read<double>("sediment_km");
        double[] width = block.Read<double>("moho_width_km");
        int columns = LayerColumns.Names.Count;
        float[][] layers =
        [
            .. block.Read<float>("layers", Layout.MaxLayers, columns).Chunk(Layout.MaxLayers * columns),
        ];

        var crusts = new CrustTruth[block.Count];
        for (int i = 0; i < crusts.Length; i++)
        {
            bool isSameStation = i > 0 && station[i] == station[i - 1];
            crusts[i] = isSameStation ? crusts[i - 1] : new(Model(layers[i]), thickness[i], sediment[i], width[i]);
        }

        return crusts;
    }

    /// <summary>The layers end where the padding of NaN begins.</summary>
    private static LayeredModel Model(float[] values)
    {
        IEnumerable<float[]> rows = values.Chunk(LayerColumns.Names.Count).TakeWhile(row => !float.IsNaN(row[0]));
        return new(rows.Select(LayerColumns.ToLayer));
    }

    /// <summary>The HDF5 library throws plain exceptions for damage.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (MohoException exception)
        {
            throw new MohoException($"{_path}: {exception.Message}", exception);
        }
        catch (Exception exception)
        {
            throw new MohoException($"{_path} cannot be read as a data set: {exception.Message}", exception);
        }
    }

    /// <summary>The same run of rows in each of a file's arrays.</summary>
    private sealed record Block(NativeFile File, int First, int Count)
    {
        public T[] Read<T>(string name, params int[] rowShape) =>
            File.Dataset(name).Read<T[]>(DatasetLayout.SelectRows(First, Count, rowShape));
    }
}
