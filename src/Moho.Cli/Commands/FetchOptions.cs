using System.CommandLine;
using System.Net;
using Moho.Formats.Fdsn;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Workflow.Fetching;

namespace Moho.Cli.Commands;

/// <summary>The options that make a <see cref="FetchRequest"/>.</summary>
internal sealed class FetchOptions
{
    private const string PasswordVariable = "MOHO_FDSN_PASSWORD";

    private readonly Option<string> _service = new("--service")
    {
        Description = $"The data centre: {DataCentre.NamesOf(centre => centre.HasStations)}, or an address.",
        HelpName = "NAME|URL",
        Required = true,
    };
    private readonly Option<string> _eventService = new("--event-service")
    {
        Description =
            $"Where earthquakes come from: {DataCentre.NamesOf(centre => centre.HasEvents)}, or an address. The default is --service, or usgs for a named centre with no global catalogue.",
        HelpName = "NAME|URL",
    };

    private readonly Option<string[]> _events = new("--events")
    {
        Description = "Your own earthquakes, in place of an event service.",
        HelpName = "FILE",
    };
    private readonly Option<string[]> _networks = Codes("--network", "Network codes, between commas, with * and ?.");
    private readonly Option<string[]> _stations = Codes("--station", "Station codes, likewise.");
    private readonly Option<string[]> _locations = Codes(
        "--location",
        "Location codes, likewise. Write the blank one as --location=--."
    );
    private readonly Option<string[]> _channels = Codes(
        "--channel",
        "Channel codes, likewise. The default is BH?,HH?,SH?,EH?; records.sensors chooses among them."
    );
    private readonly Option<double[]> _region = NumberOption.List(
        "--region",
        "SOUTH,NORTH,WEST,EAST",
        "The box in which stations stand, in degrees. It may cross the date line.",
        -180,
        360,
        count: 4
    );
    private readonly Option<string> _start = new("--start")
    {
        Description = "The earliest origin time, in UTC. The default is when the first station opened.",
        HelpName = "DATE",
    };
    private readonly Option<string> _end = new("--end")
    {
        Description = "The latest; a date alone means its first moment. The default is now.",
        HelpName = "DATE",
    };
    private readonly Option<double?> _maxMagnitude = new("--max-magnitude")
    {
        Description = "The largest magnitude.",
        HelpName = "M",
    };
    private readonly Option<double> _before = NumberOption.Create(
        "--before",
        "S",
        "Seconds of record before P.",
        120.0,
        5,
        3600
    );
    private readonly Option<double> _after = NumberOption.Create(
        "--after",
        "S",
        "Seconds of record after P.",
        180.0,
        10,
        7200
    );
    private readonly Option<string> _user = new("--user")
    {
        Description =
            $"An account, for restricted records. Its password comes from {PasswordVariable} or --password-file.",
        HelpName = "NAME",
    };
    private readonly Option<string> _passwordFile = new("--password-file")
    {
        Description = "A file whose first line is the password.",
        HelpName = "FILE",
    };
    private readonly Option<int> _connections = NumberOption.Create(
        "--connections",
        "N",
        "Requests at once. EarthScope allows 5.",
        3,
        1,
        16
    );
    private readonly Option<int> _retries = NumberOption.Create(
        "--retries",
        "N",
        "Further tries of a request that fails in a way that may pass.",
        5,
        0,
        100
    );
    private readonly Option<double> _retryWait = NumberOption.Create(
        "--retry-wait",
        "S",
        "About the first wait between tries. It doubles up to a minute, or is what the service asks for.",
        2.0,
        0,
        60
    );
    private readonly Option<double> _timeout = NumberOption.Create(
        "--timeout",
        "S",
        "How long a service may send nothing.",
        120.0,
        0.1,
        3600
    );
    private readonly Option<bool> _refresh = new("--refresh")
    {
        Description = "Ask again for the earthquakes, and for windows that had no data or only some.",
    };
    private readonly Option<bool> _dryRun = new("--dry-run")
    {
        Description = "Fetch the stations and earthquakes, and only count the windows.",
    };

    public IEnumerable<Option> All =>
        [
            _service,
            _eventService,
            _events,
            _networks,
            _stations,
            _locations,
            _channels,
            _region,
            _start,
            _end,
            _maxMagnitude,
            _before,
            _after,
            _user,
            _passwordFile,
            _connections,
            _retries,
            _retryWait,
            _timeout,
            _refresh,
            _dryRun,
        ];

    public FetchRequest Read(ParseResult parsed)
    {
        DataCentre service = DataCentre.Parse(parsed.GetRequiredValue(_service));
        DataCentre events = parsed.GetValue(_eventService) is { } other ? DataCentre.Parse(other) : service.ForEvents;
        if (!service.HasStations)
        {
            throw new UsageException(
                $"{service.Name} has only earthquakes. Give it as --event-service, and a centre with stations as --service."
            );
        }
        if (!events.HasEvents)
        {
            throw new UsageException(
                $"{events.Name} has no global catalogue. For --event-service use {DataCentre.NamesOf(centre => centre.HasEvents)}, or an address."
            );
        }
        if (parsed.GetValue(_events) is [_, ..] && parsed.GetValue(_eventService) is not null)
            throw new UsageException("Give --events or --event-service, not both.");
        return new(
            service,
            events,
            Stations(parsed),
            new(
                parsed.GetValue(_retries),
                TimeSpan.FromSeconds(parsed.GetValue(_retryWait)),
                TimeSpan.FromSeconds(parsed.GetValue(_timeout))
            )
        )
        {
            EventFiles = parsed.GetValue(_events) ?? [],
            MaxMagnitude = parsed.GetValue(_maxMagnitude),
            BeforeS = parsed.GetValue(_before),
            AfterS = parsed.GetValue(_after),
            Connections = parsed.GetValue(_connections),
            Credential = Credential(parsed.GetValue(_user), parsed.GetValue(_passwordFile)),
            Refresh = parsed.GetValue(_refresh),
            DryRun = parsed.GetValue(_dryRun),
        };
    }

    private static Option<string[]> Codes(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "CODES",
            CustomParser = result =>
            {
                string[] codes =
                [
                    .. result.Tokens.SelectMany(token =>
                        token.Value.ToUpperInvariant().Split(',', StringSplitOptions.TrimEntries)
                    ),
                ];
                if (
                    Array.Find(codes, code =>
                        code == ""
                        || !code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '*' or '?' or '-' or '_')
                    ) is
                    { } wrong
                )
                {
                    result.AddError(
                        $"{name} takes codes of letters, digits, * and ?, not '{wrong}'.{(wrong.Contains('.') ? " Give the network and the station each its own option." : "")}"
                    );
                }
                return codes;
            },
        };

    private static NetworkCredential? Credential(string? user, string? passwordFile)
    {
        if (user is null)
            return passwordFile is null ? null : throw new UsageException("--password-file needs --user.");
        if (user.Contains(':'))
        {
            throw new UsageException(
                $"--user takes the name alone. Put the password in {PasswordVariable} or a --password-file, where other users of this computer cannot see it."
            );
        }
        if (passwordFile is not null && !File.Exists(passwordFile))
            throw new UsageException("The file given as --password-file does not exist.");
        string? password = passwordFile is null
            ? Environment.GetEnvironmentVariable(PasswordVariable)
            : File.ReadLines(passwordFile).FirstOrDefault();
        return string.IsNullOrEmpty(password)
            ? throw new UsageException(
                $"--user needs a password, in {PasswordVariable} or on the first line of a --password-file."
            )
            : new(user, password);
    }

    private static Instant? Time(ParseResult parsed, Option<string> option) =>
        new Field(
            option.Name,
            parsed.GetValue(option) is { Length: 4 } year ? $"{year}-01-01" : parsed.GetValue(option)
        ).TypedTime();

    private static Region Box(double south, double north, double west, double east)
    {
        static double Wrapped(double longitude) => longitude > 180 ? longitude - 360 : longitude;
        return south >= -90 && south < north && north <= 90 && west != east
            ? east - west >= 360
                ? new(south, north, -180, 180)
                : new(south, north, Wrapped(west), Wrapped(east))
            : throw new UsageException(
                "--region is SOUTH,NORTH,WEST,EAST: two latitudes from -90 to 90, the lower first, then two different longitudes."
            );
    }

    private StationQuery Stations(ParseResult parsed)
    {
        Instant now = Instant.From(DateTime.UtcNow);
        StationQuery query = new(
            parsed.GetValue(_networks) ?? [],
            parsed.GetValue(_stations) ?? [],
            parsed.GetValue(_locations) ?? [],
            parsed.GetValue(_channels) is [_, ..] channels ? channels : ["BH?", "HH?", "SH?", "EH?"],
            parsed.GetValue(_region) is [var south, var north, var west, var east]
                ? Box(south, north, west, east)
                : null,
            Time(parsed, _start),
            Time(parsed, _end) is { } end && end < now ? end : now
        );
        if (query is { Networks: [], Stations: [], Region: null })
        {
            throw new UsageException(
                "Say which stations, with --network, --station or --region. For all that a centre has, pass --network '*'."
            );
        }
        return query.Start >= query.End
            ? throw new UsageException("--start must be before --end, and in the past.")
            : query;
    }
}
