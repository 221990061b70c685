using Moho.Seismology;

namespace Moho.Formats.Fdsn;

/// <summary>Where a set of FDSN web services lives.</summary>
/// <param name="Root">The address above <c>station/1/query</c>, ending in a slash.</param>
internal sealed record DataCentre(string Name, Uri Root, bool HasStations = true, bool HasEvents = true)
{
    /// <summary>A catalogue for distant earthquakes must be global, so a regional one counts as none here.</summary>
    private static readonly DataCentre[] Known =
    [
        new("earthscope", new("https://service.earthscope.org/fdsnws/"), HasEvents: false),
        new("geofon", new("https://geofon.gfz.de/fdsnws/")),
        new("orfeus", new("https://www.orfeus-eu.org/fdsnws/"), HasEvents: false),
        new("nrcan", new("https://earthquakescanada.nrcan.gc.ca/fdsnws/"), HasEvents: false),
        new("ncedc", new("https://service.ncedc.org/fdsnws/"), HasEvents: false),
        new("usgs", new("https://earthquake.usgs.gov/fdsnws/"), HasStations: false),
        new("isc", new("https://www.isc.ac.uk/fdsnws/"), HasStations: false),
    ];

    private static readonly string[] Services = ["dataselect", "station", "event"];

    /// <summary>This centre if it has a global catalogue, and otherwise the USGS. An address that the user gave never leads to another.</summary>
    public DataCentre ForEvents => HasEvents ? this : Parse("usgs");

    public static string NamesOf(Func<DataCentre, bool> which) =>
        string.Join(", ", Known.Where(which).Select(centre => centre.Name));

    /// <summary>A name, or an address as a centre's pages give it: with or without <c>/fdsnws</c> and what follows.</summary>
    public static DataCentre Parse(string nameOrUrl)
    {
        string name = nameOrUrl.ToLowerInvariant() switch
        {
            "iris" => "earthscope",
            "gfz" => "geofon",
            var other => other,
        };
        if (Array.Find(Known, centre => centre.Name == name) is { } known)
            return known;

        // The text is not repeated, as it may hold a password.
        if (nameOrUrl.Contains('@'))
        {
            throw new UsageException(
                "A service's address must not hold a user or password. Pass --user, with the password in MOHO_FDSN_PASSWORD or --password-file."
            );
        }
        if (!Uri.TryCreate(nameOrUrl, UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https"))
        {
            throw new UsageException(
                $"The service '{nameOrUrl}' is neither an http or https address nor one of {NamesOf(_ => true)}."
            );
        }

        string[] parts = url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries),
            above = [.. parts.TakeWhile(part => !Services.Contains(part))];
        string[] path = above.Length < parts.Length || above is [.., "fdsnws"] ? above : [.. above, "fdsnws"];
        return new(url.Authority, new(url, $"/{string.Concat(path.Select(part => part + '/'))}"));
    }

    public Uri Address(string service, string method, params IEnumerable<(string Name, string? Value)> parameters)
    {
        // Commas, colons and wildcards are legal in a query, and not every service unescapes them.
        static string Escaped(string value) =>
            Uri.EscapeDataString(value).Replace("%2C", ",").Replace("%3A", ":").Replace("%2A", "*").Replace("%3F", "?");
        string query = string.Join(
            '&',
            parameters
                .Where(parameter => parameter.Value is not null)
                .Select(parameter => $"{parameter.Name}={Escaped(parameter.Value!)}")
        );
        return new(Root, $"{service}/1/{method}{(query == "" ? "" : "?")}{query}");
    }
}
