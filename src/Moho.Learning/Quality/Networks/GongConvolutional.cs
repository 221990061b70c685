using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// The CNN, CNN-BiLSTM and CNN-BiLSTM-Transformer of Gong et al. (2022, figure 1B to D), each of which adds to the one before.
/// There are four residual blocks, as in the published weights; the paper's text says three.
/// </summary>
internal sealed class GongConvolutional : QualityNetwork
{
    public const int Blocks = 4;
    public const double DropoutRate = 0.1;

    private const int LstmUnits = 4;

    private readonly ModuleList<TraceConvolution> conv;
    private readonly SequenceLstm? bilstm;
    private readonly GongTransformer? transformer;
    private readonly ModuleList<Linear> dense;

    public GongConvolutional(int samples, int filters, int kernel, bool withLstm, bool withTransformer)
        : base(nameof(GongConvolutional))
    {
        conv = nn.ModuleList([
            .. Enumerable.Range(0, 2 * Blocks).Select(i => new TraceConvolution(i == 0 ? 1 : filters, filters, kernel)),
        ]);
        bilstm = withLstm ? new(filters, LstmUnits, bidirectional: true, DropoutRate) : null;
        transformer = withTransformer ? new(2 * LstmUnits) : null;
        int features =
            withTransformer ? 4 * LstmUnits
            : withLstm ? 2 * LstmUnits
            : filters;
        dense = nn.ModuleList(nn.Linear((samples >> Blocks) * features, 32), nn.Linear(32, 8), nn.Linear(8, 2));
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Tensor x = input.unsqueeze(2);
        for (int block = 0; block < Blocks; block++)
        {
            Tensor a = conv[2 * block].forward(x).relu_(),
                b = conv[2 * block + 1].forward(a).relu_();
            x = TraceConvolution.Halve(nn.functional.dropout(a + b, DropoutRate, training));
        }

        x = bilstm?.forward(x) ?? x;
        x = transformer?.forward(x) ?? x;
        return dense[2].forward(dense[1].forward(dense[0].forward(x.flatten(1)).relu_()).relu_());
    }
}
