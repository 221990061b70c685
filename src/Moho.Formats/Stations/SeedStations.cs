using System.Numerics;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>
/// Makes epochs of the blockettes of a SEED volume, given in their order. The fields are those of the SEED manual 2.4,
/// chapters 5 and 6.
/// </summary>
internal sealed class SeedStations
{
    private const int UnitAbbreviation = 34;
    private const int SharedPolesAndZeros = 43;
    private const int SharedGain = 48;
    private const int StationIdentifier = 50;
    private const int ChannelIdentifier = 52;
    private const int StagePolesAndZeros = 53;
    private const int StageGain = 58;
    private const int ResponseReference = 60;

    /// <summary>Of a number with an exponent.</summary>
    private const int FloatWidth = 12;

    private readonly Dictionary<int, string> _units = [];
    private readonly Dictionary<int, Filter> _sharedFilters = [];
    private readonly Dictionary<int, Gain> _sharedGains = [];
    private Station? _station;
    private OpenChannel? _channel;

    public List<ChannelEpoch> Epochs { get; } = [];

    public HashSet<string> Problems { get; } = [];

    /// <summary>A channel with a damaged blockette is left out whole.</summary>
    public void Add(SeedBlockette blockette)
    {
        if (blockette.Type is StationIdentifier or ChannelIdentifier)
            EndChannel();
        try
        {
            Read(blockette);
        }
        catch (BadFileException exception) when (blockette.Type >= StationIdentifier)
        {
            string name = _channel?.Epoch.Channel.ToString() ?? _station?.Id.ToString() ?? "A station";
            Problems.Add($"{name}: {exception.Message}");
            _channel = null;
        }
    }

    public void EndChannel()
    {
        if (_channel is { } channel)
        {
            Gain? overall = channel.Overall;
            Epochs.Add(channel.Stages.AddTo(channel.Epoch, overall?.Value, overall?.FrequencyHz, channel.Unit));
        }

        _channel = null;
    }

    private static Position ReadPosition(SeedBlockette fields) =>
        new(fields.Number(10) ?? double.NaN, fields.Number(11) ?? double.NaN);

    private static Gain ReadGain(SeedBlockette fields) => new(fields.Number(FloatWidth), fields.Number(FloatWidth));

    private static Filter ReadFilter(string kind, SeedBlockette fields)
    {
        int unitKey = fields.Count(3);
        fields.Skip(3); // The output's unit.
        Gain normalisation = ReadGain(fields);
        return new(kind, unitKey, normalisation, Zeros: fields.Roots(), Poles: fields.Roots());
    }

    /// <summary>An entry of the dictionary of responses begins with its key and its name.</summary>
    private static int ReadKey(SeedBlockette fields)
    {
        int key = fields.Count(4);
        fields.Variable();
        return key;
    }

    private static Station ReadStation(SeedBlockette fields)
    {
        string code = fields.Fixed(5);
        Position position = ReadPosition(fields);
        double? elevationM = StationHeights.ElevationM(fields.Number(7));
        fields.Skip(4 + 3); // The numbers of channels and of comments.
        fields.Variable(); // The site's name.
        fields.Skip(3 + 4 + 2); // The network's name, and two byte orders.
        fields.Variable(); // The start.
        fields.Variable(); // The end.
        fields.Skip(1); // The update flag. Before version 2.3, no network's code follows it.
        return new(new(fields.HasMore ? fields.Fixed(2) : "", code), position, elevationM);
    }

    private void Read(SeedBlockette fields)
    {
        switch (fields.Type)
        {
            case UnitAbbreviation:
                _units[fields.Count(3)] = fields.Variable();
                break;
            case SharedPolesAndZeros:
                _sharedFilters[ReadKey(fields)] = ReadFilter(kind: fields.Fixed(1), fields);
                break;
            case SharedGain:
                _sharedGains[ReadKey(fields)] = ReadGain(fields);
                break;
            case StationIdentifier:
                // The channels of a damaged station must not go to the one before it.
                _station = null;
                _station = ReadStation(fields);
                break;
            case ChannelIdentifier when _station is not null:
                _channel = ReadChannel(fields, _station);
                break;
            case StagePolesAndZeros:
                string kind = fields.Fixed(1);
                AddFilter(stage: fields.Count(2), ReadFilter(kind, fields));
                break;
            case StageGain:
                AddGain(stage: fields.Count(2), ReadGain(fields));
                break;
            case ResponseReference:
                AddShared(fields);
                break;
        }
    }

    private OpenChannel ReadChannel(SeedBlockette fields, Station station)
    {
        ChannelId id = new(station.Id, Location: fields.Fixed(2).Trim('-'), Code: fields.Fixed(3));
        fields.Skip(4 + 3); // The subchannel and the instrument.
        fields.Variable(); // A comment.
        string unit = _units.GetValueOrDefault(fields.Count(3), "");
        fields.Skip(3); // The calibration's unit.
        Position position = ReadPosition(fields);
        double? elevationM = StationHeights.ElevationM(fields.Number(7));
        double? depthM = StationHeights.SensorDepthM(fields.Number(5));
        double? azimuthDeg = fields.Number(5);
        double? dipDeg = fields.Number(5);
        fields.Skip(4 + 2 + 10 + 10 + 4); // The encoding, record length, sample rate, drift and number of comments.
        fields.Variable(); // Flags.
        Instant start = fields.Time() ?? Instant.Earliest;
        Instant end = fields.Time() ?? Instant.Latest;

        Position place = position.IsValid && position != default ? position : station.Position;
        ChannelEpoch epoch = new(id, start, end, place, azimuthDeg, dipDeg)
        {
            ElevationM = StationHeights.Ground(station.ElevationM, elevationM, depthM),
            SensorDepthM = depthM,
            Format = InventoryFormat.Seed,
        };
        return new(epoch) { Unit = unit };
    }

    private void AddShared(SeedBlockette fields)
    {
        for (int stages = fields.Count(2); stages > 0; stages--)
        {
            int stage = fields.Count(2);
            for (int keys = fields.Count(2); keys > 0; keys--)
            {
                int key = fields.Count(4);
                if (_sharedFilters.TryGetValue(key, out Filter? filter))
                    AddFilter(stage, filter);
                else if (_sharedGains.TryGetValue(key, out Gain? gain))
                    AddGain(stage, gain);
            }
        }
    }

    private void AddFilter(int stage, Filter filter)
    {
        if (_channel is null || filter.Kind is not ("A" or "B"))
            return;
        if (stage == 1)
            _channel.Unit = _units.GetValueOrDefault(filter.UnitKey, _channel.Unit);
        var (factor, frequencyHz) = filter.Normalisation;
        _channel.Stages.AddAnalogue(filter.Zeros, filter.Poles, inHertz: filter.Kind == "B", factor, frequencyHz);
    }

    /// <summary>Stage 0 stands for the whole channel.</summary>
    private void AddGain(int stage, Gain gain)
    {
        if (_channel is null || gain.Value is not { } value)
            return;
        if (stage == 0)
            _channel.Overall = gain;
        else
            _channel.Stages.AddGain(value, gain.FrequencyHz);
    }

    /// <summary>What the channels take from the station that they follow.</summary>
    private sealed record Station(StationId Id, Position Position, double? ElevationM);

    /// <summary>A factor, and the frequency at which it holds.</summary>
    private sealed record Gain(double? Value, double? FrequencyHz);

    /// <summary>One stage's poles and zeros.</summary>
    /// <param name="Kind">A for rad/s, B for Hz, and D for a digital filter.</param>
    private sealed record Filter(string Kind, int UnitKey, Gain Normalisation, Complex[] Zeros, Complex[] Poles);

    /// <summary>A channel whose response is still being read.</summary>
    private sealed record OpenChannel(ChannelEpoch Epoch)
    {
        public ResponseStages Stages { get; } = new();
        public required string Unit { get; set; }
        public Gain? Overall { get; set; }
    }
}
