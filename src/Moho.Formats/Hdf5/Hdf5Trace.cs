using Moho.Seismology;
using Moho.Seismology.Records;
using PureHDF;

namespace Moho.Formats.Hdf5;

/// <summary>A trace that is one dataset of an HDF5 file.</summary>
/// <param name="Dataset">Its path inside the file.</param>
internal sealed record Hdf5Trace(
    string Path,
    ChannelId Channel,
    Instant Start,
    double SampleRateHz,
    long Count,
    string Dataset
) : StoredTrace(Path, Channel, Start, SampleRateHz, Count)
{
    public static bool IsSampleRate(double? rateHz) => rateHz is > 1e-7 and < 1e7;

    public override Trace Read(Instant from, Instant to)
    {
        var (first, count) = Trace.Overlap(Start, SampleRateHz, Count, from, to);
        Limits.CheckSamples(count);
        using InputFile file = new(Path);
        double[] samples =
            count == 0 ? [] : Hdf5File.Open(file, root => Hdf5File.Samples(root.Dataset(Dataset), first, count));
        return new(Channel, Start.AddSeconds(first / SampleRateHz), SampleRateHz, samples);
    }
}
