using System.Numerics.Tensors;
using Moho.Learning.Models;
using Moho.Learning.Quality.Networks;
using TorchSharp;
using TorchSharp.Modules;

namespace Moho.Learning.Quality;

/// <summary>
/// Opens a quality-control network at its last layer: to read what goes into it, and to fold a
/// <see cref="Correction"/> into its weights.
/// </summary>
internal sealed class LastLayer : IDisposable
{
    private const int Batch = 64;

    private readonly QualityModel _model;
    private readonly QualityNetwork _network;
    private readonly string _weightName;
    private readonly string _biasName;

    // Of the layer's first output, which is the logit of "good".
    private readonly float[] _weights;
    private readonly float _bias;

    public LastLayer(QualityModel model)
    {
        _model = model;
        TorchRuntime.Start(ComputeDevice.Cpu, 1);
        _network = model.BuildNetwork();

        var (name, layer) = _network.named_modules().Last(entry => entry.module is Linear);
        Linear last = (Linear)layer;
        int width = (int)last.weight.shape[1];
        _weightName = $"{name}.weight";
        _biasName = $"{name}.bias";
        _weights = model.File.Weights[_weightName].ToFloats()[..width];
        _bias = model.File.Weights[_biasName].ToFloats()[0];

        // With the identity in that layer's place, this copy of the network returns the layer's input.
        last.weight = torch.nn.Parameter(torch.eye(width));
        last.bias = torch.nn.Parameter(torch.zeros(width));
    }

    /// <param name="rows">As the model's preparation makes them.</param>
    public RfEmbedding[] Read(IEnumerable<float[]> rows)
    {
        torch.Device device = TorchRuntime.Start(ComputeDevice.Cpu, 1);
        using var noGradients = torch.no_grad();
        List<RfEmbedding> embeddings = [];
        foreach (float[][] batch in rows.Chunk(Batch))
        {
            using var scope = torch.NewDisposeScope();
            float[] outputs = _network.forward(batch.ToTensor(device)).ToFloats();
            foreach (float[] features in outputs.Chunk(_weights.Length))
                embeddings.Add(new(features, CalibratedLogit(features)));
        }

        return [.. embeddings];
    }

    /// <summary>
    /// The model whose logit is the corrected one. It keeps none of the scores or history, which were the old weights'.
    /// </summary>
    public ModelFile Corrected(Correction correction)
    {
        Dictionary<string, StoredTensor> tensors = new(_model.File.Weights);
        float[] weights = tensors[_weightName].ToFloats();
        float[] biases = tensors[_biasName].ToFloats();

        // The calibration is folded in too, since the correction was fitted to calibrated logits.
        var (slope, offset) = _model.Calibration;
        for (int i = 0; i < correction.Weights.Length; i++)
            weights[i] = (float)(correction.Gain * slope * weights[i] + correction.Weights[i]);
        biases[0] = (float)(correction.Gain * (slope * biases[0] + offset) + correction.Shift);

        tensors[_weightName] = StoredTensor.Of(weights, tensors[_weightName].Shape);
        tensors[_biasName] = StoredTensor.Of(biases, tensors[_biasName].Shape);
        return QualityModel.Describe(_model.Architecture, _model.Preparation, Calibration.None, tensors);
    }

    public void Dispose() => _network.Dispose();

    private double CalibratedLogit(float[] features)
    {
        float logit = TensorPrimitives.Dot(features, _weights) + _bias;
        return _model.Calibration.Slope * logit + _model.Calibration.Offset;
    }
}
