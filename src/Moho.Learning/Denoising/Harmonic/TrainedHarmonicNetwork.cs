using System.Numerics.Tensors;
using Moho.Learning.Direct;
using Moho.Learning.Models;
using static Moho.Learning.Denoising.Harmonic.HarmonicNetwork;

namespace Moho.Learning.Denoising.Harmonic;

/// <summary>The steps of <see cref="HarmonicNetwork"/> on the processor, one bin at a time so that it stays in cache.</summary>
internal sealed class TrainedHarmonicNetwork(ModelFile file)
{
    private readonly DirectLayer _parts = DirectLayer.Linear(file, "parts", Decomposition.PartCount, Width);
    private readonly DirectLayer _context = DirectLayer.Linear(file, "context", StationContext.TraceCount, Width);
    private readonly DirectLayer _facts = DirectLayer.Linear(file, "facts", Decomposition.FactCount, 2 * Width);
    private readonly DirectLayer _pulse = DirectLayer.Linear(file, "pulse", Decomposition.PulseSamples, PulseWidth);
    private readonly DirectLayer _nuisance = DirectLayer.Linear(file, "nuisance", PulseWidth, NuisanceCode);
    private readonly DirectLayer _condition = DirectLayer.Linear(file, "condition", 2 * Width + NuisanceCode, Width);
    private readonly DirectLayer _gains = DirectLayer.Linear(file, "gains", Width, Decomposition.PartCount);
    private readonly DirectLayer[] _encoder = Convolutions(file, "encoder", EncoderDilations);
    private readonly DirectLayer[] _decoder = Convolutions(file, "decoder", DecoderDilations);

    /// <summary>By pulse, then bin: traces on the decomposition's grid, in its units.</summary>
    public float[][][] Run(Decomposition station, IReadOnlyList<float[]> pulses)
    {
        Workspace work = new(station.Grid.Length);
        EncodeContext(station.Context, work);
        float[][] nuisanceCodes = [.. pulses.Select(pulse => _nuisance.Apply(Rectified(_pulse.Apply(pulse))))];
        float[][][] traces = [.. pulses.Select(_ => new float[station.Bins.Count][])];
        for (int bin = 0; bin < station.Bins.Count; bin++)
        {
            BinParts parts = station.At(bin);
            float[] summary = Encode(parts, work);
            for (int pulse = 0; pulse < traces.Length; pulse++)
                traces[pulse][bin] = Decode(parts, _condition.Apply([.. summary, .. nuisanceCodes[pulse]]), work);
        }

        return traces;
    }

    private static DirectLayer[] Convolutions(ModelFile file, string name, int[] dilations) =>
        [.. dilations.Select((dilation, i) => DirectLayer.Convolution(file, $"{name}.{i}", Width, Kernel, dilation))];

    private static float[] Rectified(float[] values) => Array.ConvertAll(values, value => Math.Max(value, 0));

    private static void Rectify(Channels series, Channels rectified)
    {
        for (int channel = 0; channel < Width; channel++)
            TensorPrimitives.Max(series[channel], 0, rectified[channel]);
    }

    private static void AddOffsets(Channels series, float[] offsets, Channels sum)
    {
        for (int channel = 0; channel < Width; channel++)
            TensorPrimitives.Add(series[channel], offsets[channel], sum[channel]);
    }

    private static void Residual(DirectLayer[] layers, Channels series, Workspace work)
    {
        foreach (DirectLayer layer in layers)
        {
            Rectify(series, work.Rectified);
            layer.AddTo(series, work.Rectified);
        }
    }

    private void EncodeContext(float[][] traces, Workspace work)
    {
        Channels input = new(traces.Length, work.Context.Length);
        for (int trace = 0; trace < traces.Length; trace++)
            traces[trace].CopyTo(input[trace]);
        _context.AddTo(work.Context, input);
    }

    /// <summary>Leaves the coherent code's series in the workspace, and returns its summary of the facts.</summary>
    private float[] Encode(BinParts bin, Workspace work)
    {
        for (int part = 0; part < bin.Parts.Length; part++)
        {
            Span<float> compressed = work.Parts[part];
            TensorPrimitives.Abs(bin.Parts[part], compressed);
            TensorPrimitives.LogP1(compressed, compressed);
            TensorPrimitives.CopySign(compressed, bin.Parts[part], compressed);
        }

        float[] summary = _facts.Apply(bin.Facts);
        AddOffsets(work.Context, summary, work.Coherent);
        _parts.AddTo(work.Coherent, work.Parts);
        Residual(_encoder, work.Coherent, work);
        return Rectified(summary);
    }

    private float[] Decode(BinParts bin, float[] offsets, Workspace work)
    {
        AddOffsets(work.Coherent, offsets, work.Decoded);
        Residual(_decoder, work.Decoded, work);
        Rectify(work.Decoded, work.Rectified);
        Array.Clear(work.Gains.Values);
        _gains.AddTo(work.Gains, work.Rectified);

        float[] trace = new float[work.Gains.Length];
        for (int part = 0; part < bin.Parts.Length; part++)
        {
            Span<float> weighted = work.Gains[part];
            Tanh.Apply(weighted);
            TensorPrimitives.Multiply(weighted, bin.Parts[part], weighted);
            TensorPrimitives.MultiplyAdd(weighted, bin.Noise[part] * MaxGain, trace, trace);
        }

        return trace;
    }

    private sealed class Workspace(int length)
    {
        public Channels Context { get; } = new(Width, length);

        public Channels Parts { get; } = new(Decomposition.PartCount, length);

        public Channels Coherent { get; } = new(Width, length);

        public Channels Decoded { get; } = new(Width, length);

        public Channels Rectified { get; } = new(Width, length);

        public Channels Gains { get; } = new(Decomposition.PartCount, length);
    }
}
