using System.Numerics.Tensors;
using Moho.Learning.Models;
using Moho.Learning.Quality.Networks;
using Moho.Learning.Training;
using TorchSharp;
using TorchSharp.Modules;

namespace Moho.Learning.Quality;

/// <summary>What a network makes of one RF.</summary>
/// <param name="Features">The input of its last layer.</param>
/// <param name="Logit">Of its calibrated probability.</param>
internal sealed record RfEmbedding(float[] Features, double Logit);

/// <summary>Opens a quality-control network at its last layer: to read what goes into it, and to fold a <see cref="Correction"/> into its weights.</summary>
internal sealed class LastLayer : IDisposable
{
    private const int Batch = 64;

    private readonly QualityModel _model;
    private readonly QualityNetwork _network;
    private readonly string _name;
    private readonly float[] _weights;
    private readonly float _bias;

    public LastLayer(QualityModel model)
    {
        _model = model;
        TorchRuntime.Start(ComputeDevice.Cpu, 1);
        _network = Initialisation.Build(() => model.Architecture.Build(model.Preparation), Initialiser.Torch, 0);
        Weights.Restore(_network, model.File.Weights, model.File.Source);
        _network.eval();
        var (name, layer) = _network.named_modules().Last(entry => entry.module is Linear);
        Linear last = (Linear)layer;
        int width = (int)last.weight.shape[1];
        (_name, _weights, _bias) = (
            name,
            model.File.Weights[$"{name}.weight"].ToFloats()[..width],
            model.File.Weights[$"{name}.bias"].ToFloats()[0]
        );

        // With the identity in that layer's place, this copy of the network returns the layer's input.
        (last.weight, last.bias) = (torch.nn.Parameter(torch.eye(width)), torch.nn.Parameter(torch.zeros(width)));
    }

    /// <param name="rows">As the model's preparation makes them.</param>
    public RfEmbedding[] Read(IEnumerable<float[]> rows)
    {
        torch.Device device = TorchRuntime.Start(ComputeDevice.Cpu, 1);
        using var noGradients = torch.no_grad();
        return
        [
            .. rows.Chunk(Batch)
                .SelectMany(batch =>
                {
                    using var scope = torch.NewDisposeScope();
                    return _network.forward(batch.ToTensor(device)).ToFloats().Chunk(_weights.Length);
                })
                .Select(features => new RfEmbedding(
                    features,
                    _model.Calibration.Slope * (TensorPrimitives.Dot(features, _weights) + _bias)
                        + _model.Calibration.Offset
                )),
        ];
    }

    /// <summary>The model whose logit is the corrected one. It keeps none of the scores or history, which were the old weights'.</summary>
    public ModelFile Corrected(Correction correction)
    {
        Dictionary<string, StoredTensor> weights = new(_model.File.Weights);
        var (weight, bias) = (weights[$"{_name}.weight"], weights[$"{_name}.bias"]);
        var (matrix, offsets) = (weight.ToFloats(), bias.ToFloats());
        var (slope, offset) = _model.Calibration;
        for (int i = 0; i < correction.Weights.Length; i++)
            matrix[i] = (float)(correction.Gain * slope * matrix[i] + correction.Weights[i]);
        offsets[0] = (float)(correction.Gain * (slope * offsets[0] + offset) + correction.Shift);
        (weights[$"{_name}.weight"], weights[$"{_name}.bias"]) = (
            StoredTensor.Of(matrix, weight.Shape),
            StoredTensor.Of(offsets, bias.Shape)
        );
        return QualityModel.Describe(_model.Architecture, _model.Preparation, Calibration.None, weights);
    }

    public void Dispose() => _network.Dispose();
}
