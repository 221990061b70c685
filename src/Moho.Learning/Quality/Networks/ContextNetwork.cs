using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// Moho's own network, for <see cref="ContextInput"/>: strided residual convolutions over the three traces, and a dense head.
/// The measurements enter twice, so that the convolutions too can tell what is missing and how noisy the record was.
/// </summary>
internal sealed class ContextNetwork : QualityNetwork
{
    public const int Halvings = 5;

    private const int Embedding = 48,
        Hidden = 96;

    private readonly TraceConvolution stem;
    private readonly ModuleList<TraceConvolution> halve = [],
        refine = [];
    private readonly Linear embed,
        condition;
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
            refine.Add(new(widths[level], widths[level], 3));
        }

        (embed, condition) = (nn.Linear(ContextInput.Measurements, Embedding), nn.Linear(Embedding, widths[1]));
        dense = nn.ModuleList(
            nn.Linear((samples >> Halvings) * widths[^1] + Embedding, Hidden),
            nn.Linear(Hidden, Hidden),
            nn.Linear(Hidden, 1)
        );
        _samples = samples;
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        int length = ContextInput.Traces * _samples;
        Tensor measured = embed.forward(input.narrow(1, length, ContextInput.Measurements)).relu_();
        Tensor x = stem.forward(input.narrow(1, 0, length).reshape(-1, ContextInput.Traces, _samples).transpose(1, 2))
            .relu_();
        for (int level = 0; level < halve.Count; level++)
        {
            x = halve[level].forward(x);
            x = (level == 0 ? x + condition.forward(measured).unsqueeze(1) : x).relu_();
            x = x.add(refine[level].forward(x), alpha: 0.5).relu_();
        }

        Tensor features = cat([nn.functional.dropout(x.flatten(1), 0.1, training), measured], 1);
        return dense[2].forward(dense[1].forward(dense[0].forward(features).relu_()).relu_());
    }
}
