using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Moho.Learning.Models;
using Moho.Learning.Training;
using Moho.Seismology;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Denoising.Published;

/// <summary>
/// One component of one bin: the paper's datapoint, with four fifths of its RFs for training and the rest for early
/// stopping.
/// </summary>
/// <param name="Nuisance">The best RF. A station's datapoints of one component share this one array.</param>
internal sealed record Datapoint(RfComponent Component, float[][] Training, float[][] Validation, float[] Nuisance);

/// <summary>
/// The published network's loss: equation 8, as a mean. A validation RF is decoded from its own nuisance code and the
/// coherent code of its bin's training RFs. That loss goes on falling while the nuisance encoder learns to copy noise,
/// so the score is another: the correlation of virtual RFs with the validation RFs, as a mean of the stations.
/// </summary>
internal sealed class ReconstructionTask(
    PublishedNetwork network,
    DenoiserArchitecture architecture,
    Datapoint[] bins,
    Device device
) : TrainingTask
{
    private const int ValidationBatch = 8;

    /// <summary>A larger bin gives a new draw of so many at each step, which bounds the step's memory.</summary>
    private const int MostRfs = 32;

    public override nn.Module Network => network;

    public override int ExampleCount => bins.Length;

    public override string Fingerprint
    {
        get
        {
            float[] firstRfs = [.. bins.SelectMany(bin => bin.Training[0])];
            byte[] hash = SHA256.HashData(MemoryMarshal.AsBytes<float>(firstRfs));
            return $"{Convert.ToHexStringLower(hash)} {ModelFile.ToJson(architecture)}";
        }
    }

    public override Tensor Loss(int[] batch, SeededRandom random)
    {
        float[][][] drawn = Array.ConvertAll(batch, i => random.Shuffled(bins[i].Training).Take(MostRfs).ToArray());
        return Error(CoherentCodes(drawn), drawn);
    }

    public override (double Loss, double Score) Validate()
    {
        double errorSum = 0;
        List<double> correlations = [];
        foreach (var station in bins.Where(bin => bin.Validation.Length > 0).GroupBy(bin => bin.Nuisance))
        {
            VariationFit fit = new(station.Key.Length);
            foreach (Datapoint[] batch in station.Chunk(ValidationBatch))
            {
                using var scope = NewDisposeScope();
                Tensor codes = CoherentCodes(Array.ConvertAll(batch, bin => bin.Training));
                float meanError = Error(codes, Array.ConvertAll(batch, bin => bin.Validation)).ToFloats()[0];
                errorSum += meanError * batch.Sum(bin => bin.Validation.Length);
                AddVirtualRfs(fit, batch, codes);
            }

            correlations.Add(fit.Correlation);
        }

        return (errorSum / bins.Sum(bin => bin.Validation.Length), correlations.Average());
    }

    private void AddVirtualRfs(VariationFit fit, Datapoint[] batch, Tensor binCodes)
    {
        float[] nuisance = batch[0].Nuisance;
        Tensor nuisanceCodes = network.Nuisance(new[] { nuisance }.ToTensor(device)).expand(batch.Length, -1);
        float[] decoded = network.Decode(binCodes, nuisanceCodes).ToFloats();
        foreach (var (bin, virtualRf) in batch.Zip(decoded.Chunk(nuisance.Length)))
        {
            foreach (float[] rf in bin.Validation)
                fit.Add(virtualRf, rf);
        }
    }

    /// <param name="rfs">By bin, then RF.</param>
    private Tensor CoherentCodes(float[][][] rfs) =>
        network.Coherent(AllRows(rfs), Array.ConvertAll(rfs, rows => (long)rows.Length));

    /// <param name="reconstructed">By bin, the RFs that give the nuisance codes and must come out again.</param>
    private Tensor Error(Tensor binCodes, float[][][] reconstructed)
    {
        long[] binOfRf = [.. reconstructed.SelectMany((rows, bin) => rows.Select(_ => (long)bin))];
        Tensor coherentCodes = binCodes.index_select(0, tensor(binOfRf, device: device));
        Tensor rfs = AllRows(reconstructed);
        Tensor decoded = network.Decode(coherentCodes, network.Nuisance(rfs));
        return (decoded - rfs).square().mean();
    }

    private Tensor AllRows(float[][][] sets) => sets.SelectMany(rows => rows).ToArray().ToTensor(device);
}
