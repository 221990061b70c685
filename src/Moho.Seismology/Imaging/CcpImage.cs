using System.Text.Json.Serialization;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Imaging;

/// <summary>
/// A section, a volume or one station's stack in depth. Its arrays run by bin and then by depth, and are NaN where
/// nothing is known. It is stored as JSON, so its members' names are a file format.
/// </summary>
/// <param name="Phases">The amplitudes of each <see cref="ImagedPhase"/>.</param>
/// <param name="Shown">The phase that <paramref name="Errors"/> belong to.</param>
/// <param name="Counts">Of RFs.</param>
internal sealed record CcpImage(
    BinLayout Bins,
    GridAxis Depths,
    float[][] Phases,
    ImagedPhase Shown,
    float[] Errors,
    float[] Counts,
    HorizonPicks Moho
)
{
    /// <summary>An image of Sp keeps it in the place of Ps.</summary>
    public Conversion Conversion { get; init; } = Conversion.Ps;

    /// <summary>The strongest drop in speed beneath the Moho. Only an image of Sp has it.</summary>
    public HorizonPicks? Drop { get; init; }

    public float[] Amplitudes => Phases[(int)Shown];

    /// <summary>Each arrival that it has, under its name in files.</summary>
    [JsonIgnore]
    public IEnumerable<(string Name, float[] Amplitudes)> Arrivals =>
        Conversion == Conversion.Sp
            ? [("sp", Amplitudes)]
            : Enum.GetValues<ImagedPhase>().Select(phase => (Names.Word(phase), Phases[(int)phase]));

    /// <summary>How many bins some RF reaches.</summary>
    public int SampledBins => Counts.Chunk(Depths.Count).Count(bin => bin.Max() > 0);

    public int Cell(int bin, int depth) => bin * Depths.Count + depth;

    /// <summary>With another image's errors where they are larger, and without the picks that it cannot bear out.</summary>
    public CcpImage NoSurerThan(CcpImage other)
    {
        float[] mohoErrorsKm = [.. Moho.ErrorsKm.Zip(other.Moho.ErrorsKm, Math.Max)];
        float[] depthsKm = [.. Moho.DepthsKm.Zip(mohoErrorsKm, (km, error) => float.IsNaN(error) ? float.NaN : km)];
        return this with
        {
            Errors = [.. Errors.Zip(other.Errors, Math.Max)],
            Moho = other.Moho with { DepthsKm = depthsKm, ErrorsKm = mohoErrorsKm },
        };
    }
}

/// <summary>An interface's depth below sea level in each bin; NaN where the data do not show one.</summary>
/// <param name="OddKm">What the first, third and so on of the earthquakes give by themselves, however poorly.</param>
/// <param name="EvenKm">The same of the others.</param>
internal sealed record HorizonPicks(float[] DepthsKm, float[] ErrorsKm, float[] OddKm, float[] EvenKm)
{
    public int Count => DepthsKm.Count(float.IsFinite);

    /// <summary>The median difference between alternate earthquakes' picks, where there is a pick; null if nowhere.</summary>
    public double? HalvesDifferenceKm
    {
        get
        {
            float[] differences =
            [
                .. Enumerable
                    .Range(0, DepthsKm.Length)
                    .Where(bin => float.IsFinite(DepthsKm[bin]))
                    .Select(bin => Math.Abs(OddKm[bin] - EvenKm[bin]))
                    .Where(float.IsFinite),
            ];
            return differences.Length > 0 ? MathNet.Numerics.Statistics.Statistics.Median(differences) : null;
        }
    }
}
