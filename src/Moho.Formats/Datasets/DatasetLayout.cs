using Moho.Seismology.Records;
using PureHDF.Selections;

namespace Moho.Formats.Datasets;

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
    Frame Frame,
    int MaxLayers,
    int Seed,
    string Recipe
)
{
    public const string Format = "moho-dataset";
    public const int Version = 1;

    /// <summary>Rows that are written or read at once.</summary>
    public const int BlockRows = 256;

    /// <summary>The dimensions of an array of so many rows.</summary>
    /// <param name="rowShape">Empty where a row is one number.</param>
    public static ulong[] Dimensions(int rows, int[] rowShape) =>
        [(ulong)rows, .. rowShape.Select(length => (ulong)length)];

    /// <summary>So many whole rows of an array, from the first on.</summary>
    public static HyperslabSelection SelectRows(int first, int rows, int[] rowShape)
    {
        ulong[] lengths = Dimensions(rows, rowShape);
        ulong[] starts = new ulong[lengths.Length];
        starts[0] = (ulong)first;
        return new(lengths.Length, starts, lengths);
    }
}
