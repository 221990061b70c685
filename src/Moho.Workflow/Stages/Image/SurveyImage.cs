using Moho.Seismology.Earth;
using Moho.Seismology.Imaging;

namespace Moho.Workflow.Stages.Image;

/// <summary>All of a survey's images. It is stored as JSON, so its members' names are a file format.</summary>
/// <param name="Images">The sections first. Empty where no RF is kept.</param>
internal sealed record SurveyImage(List<CcpImage> Images)
{
    /// <summary>Of the RFs that fell in a bin.</summary>
    public int RfCount { get; init; }

    /// <summary>Of the stations of those RFs.</summary>
    public int StationCount { get; init; }

    /// <summary>Of the earthquakes of all kept RFs.</summary>
    public int EarthquakeCount { get; init; }

    /// <summary>Those with a kept RF.</summary>
    public IReadOnlyList<ImageStation> Stations { get; init; } = [];

    /// <summary>Where rays cross <see cref="PiercingDepthKm"/>. Of a large survey, an even sample of them.</summary>
    public IReadOnlyList<Position> PiercingPoints { get; init; } = [];

    public double PiercingDepthKm { get; init; }

    /// <summary>The speeds that were used: <c>survey</c>, a standard model, or a file's name.</summary>
    public string Velocities { get; init; } = "";

    /// <summary>Where the Moho was sought.</summary>
    public DepthRange MohoRange { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The sections A, B and so on, or the stack of a station alone.</summary>
    public IEnumerable<CcpImage> Sections => Images.Where(image => image.Bins is not VolumeBins);

    public CcpImage? Volume => Images.Find(image => image.Bins is VolumeBins);

    /// <summary>Virtual RFs share their information, so they agree far better than they know the crust.</summary>
    public SurveyImage NoSurerThan(SurveyImage ofKept) =>
        this with
        {
            Images = [.. Images.Zip(ofKept.Images, (own, other) => own.NoSurerThan(other))],
        };
}
