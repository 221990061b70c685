using Moho.Learning;
using Moho.Learning.Denoising;
using Moho.Learning.Denoising.Harmonic;
using Moho.Learning.Direct;
using Moho.Learning.Models;
using Moho.Learning.Training;
using TorchSharp;

namespace Moho.Tests.Denoising;

public class TrainedNetworkTests
{
    [Fact]
    public void The_direct_kernel_gives_what_libtorch_gives()
    {
        ModelFile file = Denoiser.Shipped();
        var bins = new ToyStation(Bins: 7, RfsInBin: 2).Gathers(1);
        var cpu = TorchRuntime.Start(ComputeDevice.Cpu, 1);
        using var scope = torch.NewDisposeScope();
        var network = Initialisation.Build(() => new HarmonicNetwork(), Initialiser.Torch, 0);
        Weights.Restore(network, file.Weights, file.Source);
        network.eval();

        foreach (Decomposition station in Decomposition.Of(bins))
        {
            torch.Tensor Row(float[] values) => new[] { values }.ToTensor(cpu);
            torch.Tensor Series(float[][] traces) =>
                Row(HarmonicInput.Interleave(traces, 0, station.Grid.Length)).view(1, station.Grid.Length, -1);

            float[][] pulses = [station.Pulse(bins[0].Rfs[0]), station.Pulse(bins[3].Rfs[1])];
            float[][][] direct = new TrainedHarmonicNetwork(file).Run(station, pulses);
            foreach (var (pulse, bin) in new[] { (0, 0), (1, 0), (0, 6), (1, 6) })
            {
                BinParts parts = station.At(bin);
                HarmonicInput input = new(
                    Series(parts.Parts).unsqueeze(0),
                    Row(parts.Noise).unsqueeze(0),
                    Row(parts.Facts).unsqueeze(0),
                    Series(station.Context)
                );
                float[] expected = network.Decode(input, network.Encode(input), Row(pulses[pulse])).ToFloats();
                Assert.True(expected.Max(Math.Abs) > 1e-3);
                Assert.Equal(expected, direct[pulse][bin], (a, b) => Math.Abs(a - b) < 1e-5);
            }
        }
    }

    [Fact]
    public void Tanh_is_right_at_every_size()
    {
        float[] arguments = [.. Enumerable.Range(-1200, 2401).Select(i => i / 100f), 1e30f, -1e30f];
        float[] values = [.. arguments];
        Tanh.Apply(values);
        Assert.Equal(arguments.Select(MathF.Tanh), values, (a, b) => Math.Abs(a - b) < 1e-6);
    }
}
