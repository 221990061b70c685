using Moho.Seismology.Synthetics;

namespace Moho.Formats.Datasets;

/// <summary>One row of a simulated data set.</summary>
/// <param name="Station">
/// Counts from 0. A station's rows follow one another, and no two stations share an earthquake.
/// </param>
internal sealed record DatasetRf(int Station, RfPair Pair, double Magnitude, FieldFault Fault, CrustTruth Crust);
