using Moho.Seismology.Synthetics;

namespace Moho.Formats.Datasets;

/// <summary>One row of a simulated data set.</summary>
/// <param name="Station">Counts from 0. A station's rows follow one another, and no two stations share an earthquake.</param>
internal sealed record DatasetRf(int Station, RfPair Pair, double Magnitude, FieldFault Fault, CrustTruth Crust);

/// <summary>What all rows of a data set share.</summary>
/// <param name="MaxLayers">No row's model has more.</param>
/// <param name="Seed">Two sets of one seed have stations in common.</param>
/// <param name="Recipe">How the set was made, for people to read.</param>
internal sealed record DatasetLayout(
    int Count,
    double StartS,
    double IntervalS,
    int Samples,
    double GaussianWidth,
    Seismology.Records.Frame Frame,
    int MaxLayers,
    int Seed,
    string Recipe
)
{
    public const string Format = "moho-dataset";
    public const int Version = 1;

    /// <summary>Rows that are written or read at once.</summary>
    public const int BlockRows = 256;
}
