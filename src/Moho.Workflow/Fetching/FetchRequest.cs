using System.Net;
using Moho.Formats.Fdsn;
using Moho.Seismology;

namespace Moho.Workflow.Fetching;

/// <summary>
/// What to fetch, and from where. Distance, the least magnitude and the order of sensors come from the settings.
/// </summary>
internal sealed record FetchRequest(
    DataCentre Service,
    DataCentre EventService,
    StationQuery Stations,
    RetrySettings Retry
)
{
    /// <summary>
    /// Catalogues and archives are still filling for this long, so "nothing there" is not remembered.
    /// </summary>
    private const double SettlingS = 7 * 86_400;

    /// <summary>In place of the event service.</summary>
    public IReadOnlyList<string> EventFiles { get; init; } = [];

    public double? MaxMagnitude { get; init; }
    public required double BeforeS { get; init; }
    public required double AfterS { get; init; }
    public required int Connections { get; init; }
    public NetworkCredential? Credential { get; init; }

    /// <summary>Ask again for the earthquakes, and for windows that had no data or only some.</summary>
    public bool Refresh { get; init; }

    /// <summary>Fetch stations and earthquakes, but only count the windows.</summary>
    public bool DryRun { get; init; }

    public static bool HasSettled(Instant time) => Instant.From(DateTime.UtcNow).SecondsSince(time) > SettlingS;
}
