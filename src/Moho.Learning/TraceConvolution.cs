using TorchSharp.Modules;
using static TorchSharp.torch;

namespace Moho.Learning;

/// <summary>
/// A zero-padded 1-D convolution over batch × time × channels, to be used in place of <c>Conv1d</c>. That layout is the
/// faster on a CPU. It also avoids a fault of libtorch 2.10 with AVX-512: for 8 channels, the gradient of <c>Conv1d</c>
/// takes in unset memory, and is at times NaN.
/// </summary>
internal sealed class TraceConvolution : nn.Module<Tensor, Tensor>
{
    // These two names are those of the tensors in model files.
    private readonly Parameter weight;
    private readonly Parameter bias;

    private readonly long[] _strides;
    private readonly long[] _padding;
    private readonly long[] _dilation;

    /// <param name="kernel">Odd.</param>
    public TraceConvolution(int inputs, int outputs, int kernel, int stride = 1, int dilation = 1)
        : base(nameof(TraceConvolution))
    {
        double bound = 1 / Math.Sqrt(inputs * kernel);
        weight = nn.Parameter(empty(outputs, inputs, kernel).uniform_(-bound, bound));
        bias = nn.Parameter(zeros(outputs));
        _strides = [1, stride];
        _padding = [0, kernel / 2 * dilation];
        _dilation = [1, dilation];
        RegisterComponents();
    }

    /// <summary>Max-pooling by two, in the same layout.</summary>
    public static Tensor Halve(Tensor traces) =>
        FromImage(nn.functional.max_pool2d(AsImage(traces), new long[] { 1, 2 }));

    public override Tensor forward(Tensor input) =>
        FromImage(nn.functional.conv2d(AsImage(input), weight.unsqueeze(2), bias, _strides, _padding, _dilation));

    /// <summary>A view as an image one pixel high, which libtorch recognises as "channels last".</summary>
    private static Tensor AsImage(Tensor traces) => traces.contiguous().unsqueeze(1).permute(0, 3, 1, 2);

    private static Tensor FromImage(Tensor image) => image.permute(0, 2, 3, 1).squeeze(1);
}
