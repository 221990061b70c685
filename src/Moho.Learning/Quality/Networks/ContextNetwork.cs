using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// Moho's own network, for <see cref="ContextInput"/>: strided residual convolutions over the three traces, and a
/// dense head. The measurements enter twice, so that the convolutions too can tell what is missing and how noisy the
/// record was.
/// </summary>
internal sealed class ContextNetwork : QualityNetwork
{
    public const int Halvings = 5;

    private const int Embedding = 48;
    private const int Hidden = 96;
    private const double DropoutRate = 0.1;

    private readonly TraceConvolution stem;
    private readonly ModuleList<TraceConvolution> halve = [];
    private readonly ModuleList<TraceConvolution> refine = [];
    private readonly Linear embed;
    private readonly Linear condition;
    private readonly ModuleList<Linear> dense;
    private readonly int _samples;

    public ContextNetwork(int samples, int filters, int kernel)
        : base(nameof(ContextNetwork))
    {
        int[] widths = [filters, 2 * filters, 3 * filters, 4 * filters, 4 * filters];
        stem = new(ContextInput.Traces, widths[0], 2 * kernel - 1, stride: 2);
        for (int level = 1; level < Halvings; level++)
        {
            halve.Add(new(widths[level - 1], widths[level], kernel, stride: 2));
            refine.Add(new(widths[level], widths[level], kernel: 3));
        }

        embed = nn.Linear(ContextInput.Measurements, Embedding);
        condition = nn.Linear(Embedding, widths[1]);
        int traceFeatures = (samples >> Halvings) * widths[^1];
        dense = nn.ModuleList(
            nn.Linear(traceFeatures + Embedding, Hidden),
            nn.Linear(Hidden, Hidden),
            nn.Linear(Hidden, 1)
        );
        _samples = samples;
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        int traceValues = ContextInput.Traces * _samples;
        Tensor traces = input.narrow(1, 0, traceValues).reshape(-1, ContextInput.Traces, _samples).transpose(1, 2);
        Tensor measurements = input.narrow(1, traceValues, ContextInput.Measurements);

        Tensor embedded = embed.forward(measurements).relu_();
        Tensor x = stem.forward(traces).relu_();
        for (int level = 0; level < halve.Count; level++)
        {
            x = halve[level].forward(x);
            if (level == 0)
                x = x + condition.forward(embedded).unsqueeze(1);
            x = x.relu_();
            x = x.add(refine[level].forward(x), alpha: 0.5).relu_();
        }

        Tensor traceFeatures = nn.functional.dropout(x.flatten(1), DropoutRate, training);
        return DenseHead(dense, cat([traceFeatures, embedded], 1));
    }
}
