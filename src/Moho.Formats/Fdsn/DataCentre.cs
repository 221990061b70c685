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

    /// <summary>
    /// This centre if it has a global catalogue, and otherwise the USGS. An address that the user gave never leads
    /// to another.
    /// </summary>
    public DataCentre ForEvents => HasEvents ? this : Parse("usgs");

    public static string NamesOf(Func<DataCentre, bool> which) =>
        string.Join(", ", Known.Where(which).Select(centre => centre.Name));

    /// <summary>
    /// A name, or an address as a centre's pages give it: with or without <c>/fdsnws</c> and what follows.
    /// </summary>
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

        Uri url = ParseUrl(nameOrUrl);
        return new(url.Authority, RootOf(url));
    }

    /// <summary>A parameter whose value is null is left out.</summary>
    public Uri Address(string service, string method, params IEnumerable<(string Name, string? Value)> parameters)
    {
        IEnumerable<string> pairs = parameters
            .Where(parameter => parameter.Value is not null)
            .Select(parameter => $"{parameter.Name}={Escape(parameter.Value!)}");
        string query = string.Join('&', pairs);
        string path = $"{service}/1/{method}";
        return new(Root, query == "" ? path : $"{path}?{query}");
    }

    private static Uri ParseUrl(string text)
    {
        // The text is not repeated, as it may hold a password.
        if (text.Contains('@'))
        {
            throw new UsageException(
                "A service's address must not hold a user or password. "
                    + "Pass --user, with the password in MOHO_FDSN_PASSWORD or --password-file."
            );
        }
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https"))
        {
            throw new UsageException(
                $"The service '{text}' is neither an http or https address nor one of {NamesOf(_ => true)}."
            );
        }
        return url;
    }

    /// <summary>
    /// What stands above a service's name is the root, whatever it is called. So is a path that ends in a name for web
    /// services, such as <c>ph5ws</c>. Any other root is <c>fdsnws</c>.
    /// </summary>
    private static Uri RootOf(Uri url)
    {
        string[] segments = url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries);
        List<string> root = [.. segments.TakeWhile(segment => !Services.Contains(segment))];
        bool namesService = root.Count < segments.Length;
        bool namesRoot = root.Count > 0 && root[^1].EndsWith("ws", StringComparison.Ordinal);
        if (!namesService && !namesRoot)
            root.Add("fdsnws");
        return new(url, "/" + string.Concat(root.Select(segment => segment + '/')));
    }

    /// <summary>Commas, colons and wildcards are legal in a query, and not every service unescapes them.</summary>
    private static string Escape(string value) =>
        Uri.EscapeDataString(value).Replace("%2C", ",").Replace("%3A", ":").Replace("%2A", "*").Replace("%3F", "?");
}
