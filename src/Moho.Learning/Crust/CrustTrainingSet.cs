using Moho.Learning.Models;

namespace Moho.Learning.Crust;

/// <summary>What every training of an H-κ network is given.</summary>
/// <param name="Identity">Differs whenever the stations do.</param>
internal sealed record CrustTrainingSet(CrustExample[] Training, CrustExample[] Validation, string Identity)
{
    public static string ChecksumOf(TorchSharp.torch.nn.Module network) =>
        new ModelFile("", Weights.Capture(network)).Checksum();

    /// <summary>Training starts from the weights that the network has, so they are part of the fingerprint.</summary>
    public string FingerprintFor(TorchSharp.torch.nn.Module network) => $"{Identity} {ChecksumOf(network)}";
}
