using System.Runtime.InteropServices;
using Moho.Formats.Arrays;
using Moho.Learning.Models;
using Moho.Learning.Quality.Networks;
using Moho.Learning.Training;
using Moho.Seismology.Deconvolution;

namespace Moho.Learning.Quality;

/// <summary>How a model did on labelled RFs from groups that it never trained on.</summary>
/// <param name="Labels">Where the labels came from: people, rules or simulation.</param>
/// <param name="HeldOut">Null if nothing was set aside for a test.</param>
internal sealed record QualityScores(string Labels, int TrainingCount, int ValidationCount, Confusion? HeldOut);

/// <summary>A trained quality-control network. libtorch loads at the first score, and not before.</summary>
internal sealed class QualityModel : IDisposable
{
    public const string Task = "qc";

    private readonly ComputeDevice _device;
    private readonly Lazy<QualityNetwork> _network;

    public QualityModel(ModelFile file, ComputeDevice device = ComputeDevice.Cpu)
    {
        File = file;
        _device = device;
        Architecture = file.Get<Architecture>("architecture");
        Preparation = file.Get<Preparation>("preparation");
        Calibration = file.Get<Calibration>("calibration");
        if (Architecture.Misfit(Preparation) is { } misfit)
            throw SafeTensors.Damaged(file.Source, misfit);
        _network = new(() =>
        {
            var target = TorchRuntime.Start(device, 1);
            return TorchSharp.ModuleExtensionMethods.to(BuildNetwork(), target);
        });
    }

    public ModelFile File { get; }
    public Architecture Architecture { get; }
    public Preparation Preparation { get; }
    public Calibration Calibration { get; }

    /// <summary>Null for weights that Moho did not train.</summary>
    public QualityScores? Scores => File.Find<QualityScores>("scores");

    public TrainingHistory? History => File.Find<TrainingHistory>("history");

    /// <summary>From one of Moho's model files, or from Gong et al.'s Keras files.</summary>
    public static QualityModel Load(string path, ComputeDevice device = ComputeDevice.Cpu)
    {
        byte[] bytes = ModelFile.ReadBytes(path);
        ModelFile file = KerasFile.Recognises(bytes)
            ? KerasImport.Convert(bytes, path)
            : ModelFile.Parse(bytes, path, Task);
        return new(file, device);
    }

    public static QualityModel Shipped(ComputeDevice device = ComputeDevice.Cpu) =>
        new(ModelFile.Shipped(Task), device);

    /// <summary>A model file with all that scoring needs.</summary>
    public static ModelFile Describe(
        Architecture architecture,
        Preparation preparation,
        Calibration calibration,
        IReadOnlyDictionary<string, StoredTensor> weights
    ) =>
        new ModelFile(Task, weights)
            .With("architecture", architecture)
            .With("preparation", preparation)
            .With("calibration", calibration);

    /// <summary>The same model with its weights rounded to 16 bits, which halves its file.</summary>
    public QualityModel InHalfPrecision()
    {
        static StoredTensor Rounded(StoredTensor tensor)
        {
            Half[] values = Array.ConvertAll(tensor.ToFloats(), value => (Half)value);
            return new("F16", tensor.Shape, [.. MemoryMarshal.AsBytes(values.AsSpan())]);
        }

        var weights = File.Weights.ToDictionary(weight => weight.Key, weight => Rounded(weight.Value));
        return new(File with { Weights = weights }, _device);
    }

    public void Save(string path) => File.Write(path);

    /// <summary>
    /// The probability that each of one station's RFs is good. It works on the calling thread alone, so that stations
    /// can be scored side by side.
    /// </summary>
    public double[] Score(IReadOnlyList<ReceiverFunction> station)
    {
        float[][] rows = Preparation.Rows(station);
        if (rows.Length == 0)
            return [];
        double[] scores = ScoreRows(rows);
        for (int i = 0; i < rows.Length; i++)
        {
            // No network has met a flat trace, and one might be swayed by its fit.
            bool isFlat = !rows[i].AsSpan(0, Preparation.Samples).ContainsAnyExcept(0);
            if (isFlat)
                scores[i] = 0;
        }

        return scores;
    }

    public double[] ScoreRows(IEnumerable<float[]> rows)
    {
        float[] logits = _network.Value.Logits(rows, TorchRuntime.Start(_device, 1));
        return Array.ConvertAll(logits, logit => float.IsNaN(logit) ? 0 : Calibration.Probability(logit));
    }

    /// <summary>
    /// A copy of the network on the CPU, ready to score, for the caller to dispose of. libtorch must be loaded.
    /// </summary>
    public QualityNetwork BuildNetwork()
    {
        QualityNetwork network = Initialisation.Build(
            () => Architecture.Build(Preparation),
            Initialiser.Torch,
            seed: 0
        );
        Weights.Restore(network, File.Weights, File.Source);
        network.eval();
        return network;
    }

    public void Dispose()
    {
        if (_network.IsValueCreated)
            _network.Value.Dispose();
    }
}
