using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Moho.Learning.Models;

namespace Moho.Learning.Direct;

/// <summary>
/// A trained linear layer or <see cref="TraceConvolution"/>, applied without libtorch. For layers of a few dozen
/// channels, libtorch spends most of its time on rearranging them and on passes through memory.
/// </summary>
internal sealed class DirectLayer
{
    /// <summary>The sums of four outputs over three vectors of samples just fit the registers of AVX2.</summary>
    private const int OutputsAtOnce = 4;

    private const int VectorsAtOnce = 3;

    private readonly int _inputs;
    private readonly int _taps;
    private readonly int _dilation;
    private readonly float[] _biases;

    /// <summary>By output, input and tap, as in the file.</summary>
    private readonly float[] _weights;

    private DirectLayer(ModelFile file, string name, long[] shape, int dilation)
    {
        _inputs = (int)shape[1];
        _taps = shape.Length > 2 ? (int)shape[2] : 1;
        _dilation = dilation;
        _weights = Weights.Values(file.Weights, $"{name}.weight", shape, file.Source);
        _biases = Weights.Values(file.Weights, $"{name}.bias", shape[..1], file.Source);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(_taps / 2 * dilation, Channels.Margin);
    }

    public static DirectLayer Linear(ModelFile file, string name, int inputs, int outputs) =>
        new(file, name, [outputs, inputs], dilation: 1);

    public static DirectLayer Convolution(ModelFile file, string name, int channels, int kernel, int dilation) =>
        new(file, name, [channels, channels, kernel], dilation);

    /// <summary>A linear layer's output for one vector.</summary>
    public float[] Apply(ReadOnlySpan<float> input)
    {
        float[] output = [.. _biases];
        for (int i = 0; i < output.Length; i++)
            output[i] += TensorPrimitives.Dot(_weights.AsSpan(i * _inputs, _inputs), input);
        return output;
    }

    /// <summary>Adds the layer's output at every time to what is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Channels sums, Channels input)
    {
        // The inner loop checks no bounds.
        ArgumentOutOfRangeException.ThrowIfNotEqual((input.Count, input.Length), (_inputs, sums.Length));
        ArgumentOutOfRangeException.ThrowIfNotEqual((sums.Count, sums.Count % OutputsAtOnce), (_biases.Length, 0));
        if (Vector512.IsHardwareAccelerated)
            AddTo<WideLanes, Vector512<float>>(sums, input);
        else
            AddTo<PortableLanes, Vector<float>>(sums, input);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTo<TLanes, TVector>(Channels sums, Channels input)
        where TLanes : ILanes<TVector>
    {
        for (int time = Channels.Margin; time < Channels.Margin + input.Length; time += VectorsAtOnce * TLanes.Count)
        {
            for (int output = 0; output < sums.Count; output += OutputsAtOnce)
            {
                ref float target = ref sums.Values[output * sums.Stride + time];
                AddTile<TLanes, TVector>(ref target, ref input.Values[time], input.Stride, output);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddTile<TLanes, TVector>(ref float sums, ref float input, int stride, int output)
        where TLanes : ILanes<TVector>
    {
        int row = _inputs * _taps;
        Run<TLanes, TVector> first = new(_biases[output]);
        Run<TLanes, TVector> second = new(_biases[output + 1]);
        Run<TLanes, TVector> third = new(_biases[output + 2]);
        Run<TLanes, TVector> fourth = new(_biases[output + 3]);
        var (inputs, taps) = (_inputs, _taps);
        for (int tap = 0; tap < taps; tap++)
        {
            ref float samples = ref Unsafe.Add(ref input, (tap - taps / 2) * _dilation);
            ref float weights = ref _weights[output * row + tap];
            for (int channel = 0; channel < inputs; channel++)
            {
                ref float trace = ref Unsafe.Add(ref samples, channel * stride);
                ref float weight = ref Unsafe.Add(ref weights, channel * taps);
                TVector early = TLanes.Load(ref trace, 0);
                TVector middle = TLanes.Load(ref trace, TLanes.Count);
                TVector late = TLanes.Load(ref trace, 2 * TLanes.Count);
                first.Add(weight, early, middle, late);
                second.Add(Unsafe.Add(ref weight, row), early, middle, late);
                third.Add(Unsafe.Add(ref weight, 2 * row), early, middle, late);
                fourth.Add(Unsafe.Add(ref weight, 3 * row), early, middle, late);
            }
        }

        first.AddInto(ref sums);
        second.AddInto(ref Unsafe.Add(ref sums, stride));
        third.AddInto(ref Unsafe.Add(ref sums, 2 * stride));
        fourth.AddInto(ref Unsafe.Add(ref sums, 3 * stride));
    }

    /// <summary>One output's sums over three vectors of samples.</summary>
    private struct Run<TLanes, TVector>
        where TLanes : ILanes<TVector>
    {
        private TVector _early;
        private TVector _middle;
        private TVector _late;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Run(float bias) => _early = _middle = _late = TLanes.Repeat(bias);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(float weight, TVector early, TVector middle, TVector late)
        {
            TVector weights = TLanes.Repeat(weight);
            _early = TLanes.MultiplyAdd(weights, early, _early);
            _middle = TLanes.MultiplyAdd(weights, middle, _middle);
            _late = TLanes.MultiplyAdd(weights, late, _late);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddInto(ref float sums)
        {
            TLanes.AddInto(_early, ref sums, 0);
            TLanes.AddInto(_middle, ref sums, TLanes.Count);
            TLanes.AddInto(_late, ref sums, 2 * TLanes.Count);
        }
    }
}
