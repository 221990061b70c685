using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// One component of one bin: the paper's datapoint, with four fifths of its RFs for training and the rest for early
/// stopping.
/// </summary>
internal sealed record Datapoint(RfComponent Component, float[][] Training, float[][] Validation);

/// <summary>
/// The published network's loss: equation 8, as a mean. A validation RF is decoded from its own nuisance code and the
/// coherent code of its bin's training RFs.
/// </summary>
internal sealed class ReconstructionTask(PublishedNetwork network, Datapoint[] bins, Device device) : TrainingTask
{
    /// <summary>A larger bin gives a new draw of so many at each step, which bounds the step's memory.</summary>
    private const int MostRfs = 32;

    public override nn.Module Network => network;

    public override int ExampleCount => bins.Length;

    public override string Fingerprint
    {
        get
        {
            float[] firstRfs = [.. bins.SelectMany(bin => bin.Training[0])];
            return Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<float>(firstRfs)));
        }
    }

    public override Tensor Loss(int[] batch, SeededRandom random)
    {
        float[][][] drawn = Array.ConvertAll(batch, i => random.Shuffled(bins[i].Training).Take(MostRfs).ToArray());
        return Error(drawn, drawn);
    }

    public override (double Loss, double Score) Validate()
    {
        double loss = bins.Where(bin => bin.Validation.Length > 0).Average(ValidationError);
        return (loss, -loss);
    }

    private float ValidationError(Datapoint bin)
    {
        using var scope = NewDisposeScope();
        return Error([bin.Training], [bin.Validation]).ToFloats()[0];
    }

    /// <param name="encoded">By bin, the RFs that give the coherent code.</param>
    /// <param name="reconstructed">By bin, the RFs that give the nuisance codes and must come out again.</param>
    private Tensor Error(float[][][] encoded, float[][][] reconstructed)
    {
        long[] counts = Array.ConvertAll(encoded, rows => (long)rows.Length);
        Tensor binCodes = network.Coherent(AllRows(encoded), counts);

        long[] binOfRf = [.. reconstructed.SelectMany((rows, bin) => rows.Select(_ => (long)bin))];
        Tensor coherentCodes = binCodes.index_select(0, tensor(binOfRf, device: device));
        Tensor rfs = AllRows(reconstructed);
        Tensor decoded = network.Decode(coherentCodes, network.Nuisance(rfs));
        return (decoded - rfs).square().mean();
    }

    private Tensor AllRows(float[][][] sets) => sets.SelectMany(rows => rows).ToArray().ToTensor(device);
}
