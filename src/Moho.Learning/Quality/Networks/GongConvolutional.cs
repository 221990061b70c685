using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning.Quality.Networks;

/// <summary>
/// The CNN, CNN-BiLSTM and CNN-BiLSTM-Transformer of Gong et al. (2022, figure 1B to D), each of which adds to the one
/// before. There are four residual blocks, as in the published weights; the paper's text says three.
/// </summary>
internal sealed class GongConvolutional : QualityNetwork
{
    public const int Blocks = 4;
    public const double DropoutRate = 0.1;

    private const int LstmUnits = 4;

    private readonly ModuleList<TraceConvolution> conv = [];
    private readonly SequenceLstm? bilstm;
    private readonly GongTransformer? transformer;
    private readonly ModuleList<Linear> dense;

    public GongConvolutional(NetworkKind kind, int samples, int filters, int kernel)
        : base(nameof(GongConvolutional))
    {
        for (int layer = 0; layer < 2 * Blocks; layer++)
            conv.Add(new(inputs: layer == 0 ? 1 : filters, filters, kernel));

        int features = filters;
        if (kind != NetworkKind.Cnn)
        {
            bilstm = new(features, LstmUnits, bidirectional: true, DropoutRate);
            features = 2 * LstmUnits;
        }

        if (kind == NetworkKind.CnnBilstmTransformer)
        {
            transformer = new(features);
            features *= 2;
        }

        dense = nn.ModuleList(nn.Linear((samples >> Blocks) * features, 32), nn.Linear(32, 8), nn.Linear(8, 2));
        RegisterComponents();
    }

    public override Tensor forward(Tensor input)
    {
        Tensor x = input.unsqueeze(2);
        for (int block = 0; block < Blocks; block++)
        {
            Tensor a = conv[2 * block].forward(x).relu_();
            Tensor b = conv[2 * block + 1].forward(a).relu_();
            x = TraceConvolution.Halve(nn.functional.dropout(a + b, DropoutRate, training));
        }

        x = bilstm?.forward(x) ?? x;
        x = transformer?.forward(x) ?? x;
        return DenseHead(dense, x.flatten(1));
    }
}
