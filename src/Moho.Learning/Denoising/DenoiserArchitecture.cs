using System.Text.Json.Serialization;
using Moho.Learning.Denoising.Published;

namespace Moho.Learning.Denoising;

/// <summary>The kinds of autoencoder that a model file can hold.</summary>
internal enum DenoisingNetwork
{
    /// <summary>The default, which reweights a harmonic decomposition of the station's stacks.</summary>
    [JsonStringEnumMemberName("shrinking")]
    Harmonic,

    /// <summary>That of Koireng and Bharadwaj (2024).</summary>
    Published,
}

/// <summary>
/// What a model file says of its network. The lengths of the two codes and the dropout of the nuisance code are those
/// of the published network; the harmonic one has no choices.
/// </summary>
internal sealed record DenoiserArchitecture(
    DenoisingNetwork Network,
    int CoherentCode = 0,
    int NuisanceCode = 0,
    double Dropout = 0
)
{
    /// <summary>The published network's input and layers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PublishedDesign? Design { get; init; }
}
