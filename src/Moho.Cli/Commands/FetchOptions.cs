using System.CommandLine;
using System.CommandLine.Parsing;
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

    private static readonly string[] UsualChannels = ["BH?", "HH?", "SH?", "EH?"];
    private static readonly string EventCentres = DataCentre.NamesOf(centre => centre.HasEvents);

    private readonly Option<string> _service = new("--service")
    {
        Description = $"The data centre: {DataCentre.NamesOf(centre => centre.HasStations)}, or an address.",
        HelpName = "NAME|URL",
        Required = true,
    };
    private readonly Option<string> _eventService = new("--event-service")
    {
        Description =
            $"Where earthquakes come from: {EventCentres}, or an address. "
            + "The default is --service, or usgs for a named centre with no global catalogue.",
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
        min: -180,
        max: 360,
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
        "Seconds of record before the onset.",
        fallback: 120.0,
        min: 5,
        max: 3600
    );
    private readonly Option<double> _after = NumberOption.Create(
        "--after",
        "S",
        "Seconds of record after the onset.",
        fallback: 180.0,
        min: 10,
        max: 7200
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
        fallback: 3,
        min: 1,
        max: 16
    );
    private readonly Option<int> _retries = NumberOption.Create(
        "--retries",
        "N",
        "Further tries of a request that fails in a way that may pass.",
        fallback: 5,
        min: 0,
        max: 100
    );
    private readonly Option<double> _retryWait = NumberOption.Create(
        "--retry-wait",
        "S",
        "About the first wait between tries. It doubles up to a minute, or is what the service asks for.",
        fallback: 2.0,
        min: 0,
        max: 60
    );
    private readonly Option<double> _timeout = NumberOption.Create(
        "--timeout",
        "S",
        "How long a service may send nothing.",
        fallback: 120.0,
        min: 0.1,
        max: 3600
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
        string? eventServiceName = parsed.GetValue(_eventService);
        DataCentre eventService = eventServiceName is null ? service.ForEvents : DataCentre.Parse(eventServiceName);
        CheckServices(service, eventService);
        string[] eventFiles = parsed.GetValue(_events) ?? [];
        if (eventFiles.Length > 0 && eventServiceName is not null)
            throw new UsageException("Give --events or --event-service, not both.");

        RetrySettings retry = new(
            parsed.GetValue(_retries),
            TimeSpan.FromSeconds(parsed.GetValue(_retryWait)),
            TimeSpan.FromSeconds(parsed.GetValue(_timeout))
        );
        return new(service, eventService, Stations(parsed), retry)
        {
            EventFiles = eventFiles,
            MaxMagnitude = parsed.GetValue(_maxMagnitude),
            BeforeS = parsed.GetValue(_before),
            AfterS = parsed.GetValue(_after),
            Connections = parsed.GetValue(_connections),
            Credential = Credential(parsed.GetValue(_user), parsed.GetValue(_passwordFile)),
            Refresh = parsed.GetValue(_refresh),
            DryRun = parsed.GetValue(_dryRun),
        };
    }

    private static void CheckServices(DataCentre service, DataCentre eventService)
    {
        if (!service.HasStations)
        {
            throw new UsageException(
                $"{service.Name} has only earthquakes. "
                    + "Give it as --event-service, and a centre with stations as --service."
            );
        }
        if (!eventService.HasEvents)
        {
            throw new UsageException(
                $"{eventService.Name} has no global catalogue. For --event-service use {EventCentres}, or an address."
            );
        }
    }

    private static Option<string[]> Codes(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "CODES",
            CustomParser = result => ParseCodes(name, result),
        };

    private static string[] ParseCodes(string option, ArgumentResult result)
    {
        static bool IsPattern(string code) =>
            code != "" && code.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '*' or '?' or '-' or '_');

        IEnumerable<string> lists = result.Tokens.Select(token => token.Value.ToUpperInvariant());
        string[] codes = [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        string? wrong = Array.Find(codes, code => !IsPattern(code));
        if (wrong is not null)
        {
            string hint = wrong.Contains('.') ? " Give the network and the station each its own option." : "";
            result.AddError($"{option} takes codes of letters, digits, * and ?, not '{wrong}'.{hint}");
        }
        return codes;
    }

    private static NetworkCredential? Credential(string? user, string? passwordFile)
    {
        if (user is null && passwordFile is null)
            return null;
        if (user is null)
            throw new UsageException("--password-file needs --user.");
        if (user.Contains(':'))
        {
            throw new UsageException(
                $"--user takes the name alone. Put the password in {PasswordVariable} or a --password-file, "
                    + "where other users of this computer cannot see it."
            );
        }
        return new(user, Password(passwordFile));
    }

    private static string Password(string? file)
    {
        if (file is not null && !File.Exists(file))
            throw new UsageException("The file given as --password-file does not exist.");
        string? password = file is null
            ? Environment.GetEnvironmentVariable(PasswordVariable)
            : File.ReadLines(file).FirstOrDefault();
        if (string.IsNullOrEmpty(password))
        {
            throw new UsageException(
                $"--user needs a password, in {PasswordVariable} or on the first line of a --password-file."
            );
        }
        return password;
    }

    /// <summary>A year alone means its first moment.</summary>
    private static Instant? Time(ParseResult parsed, Option<string> option)
    {
        string? text = parsed.GetValue(option);
        bool isYear = text?.Length == 4;
        return new Field(option.Name, isYear ? $"{text}-01-01" : text).TypedTime();
    }

    /// <summary>Null where no region was given.</summary>
    private static Region? Box(double[]? edges)
    {
        static double Wrapped(double longitude) => longitude > 180 ? longitude - 360 : longitude;

        if (edges is not [var south, var north, var west, var east])
            return null;
        bool latitudesAreValid = south >= -90 && south < north && north <= 90;
        if (!latitudesAreValid || west == east)
        {
            throw new UsageException(
                "--region is SOUTH,NORTH,WEST,EAST: "
                    + "two latitudes from -90 to 90, the lower first, then two different longitudes."
            );
        }
        if (east - west >= 360)
            return new Region(south, north, -180, 180);
        return new Region(south, north, Wrapped(west), Wrapped(east));
    }

    private StationQuery Stations(ParseResult parsed)
    {
        string[] networks = parsed.GetValue(_networks) ?? [];
        string[] stations = parsed.GetValue(_stations) ?? [];
        string[] locations = parsed.GetValue(_locations) ?? [];
        string[] channels = parsed.GetValue(_channels) ?? [];
        Region? region = Box(parsed.GetValue(_region));
        Instant? start = Time(parsed, _start);
        Instant now = Instant.From(DateTime.UtcNow);
        Instant end = Time(parsed, _end) ?? now;
        if (end > now)
            end = now;

        if (networks.Length == 0 && stations.Length == 0 && region is null)
        {
            throw new UsageException(
                "Say which stations, with --network, --station or --region. "
                    + "For all that a centre has, pass --network '*'."
            );
        }
        if (start >= end)
            throw new UsageException("--start must be before --end, and in the past.");
        return new(networks, stations, locations, channels.Length > 0 ? channels : UsualChannels, region, start, end);
    }
}
