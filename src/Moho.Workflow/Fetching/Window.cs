using Moho.Formats.Fdsn;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Fetching;

/// <summary>One sensor's channels around one earthquake's P.</summary>
internal sealed record Window(Instant Origin, Instant P, ChannelId[] Channels, Instant Start, Instant End)
{
    public StationId Station => Channels[0].Station;

    /// <summary>Such as <c>00.BH</c>, or <c>BH</c> where there is no location.</summary>
    public string Sensor => Channels[0].Sensor.TrimStart('.');

    public IEnumerable<WaveformQuery> Lines => Channels.Select(channel => new WaveformQuery(channel, Start, End));

    /// <summary>For each earthquake at a wanted distance, a window for each three-component sensor that the station then had, the preferred first.</summary>
    public static List<Window[]> Plan(
        IReadOnlyList<ChannelEpoch> epochs,
        IReadOnlyList<Earthquake> earthquakes,
        TravelTimes times,
        FetchRequest request,
        MohoSettings settings
    )
    {
        const long Second = 1_000_000_000;
        List<Window[]> plan = [];
        foreach (Earthquake quake in earthquakes)
        {
            if (
                epochs.FirstOrDefault(epoch => epoch.Covers(quake.Origin))?.Position.DistanceDegTo(quake.Epicentre)
                    is not { } distance
                || distance < settings.Events.MinDistanceDeg
                || distance > settings.Events.MaxDistanceDeg
                || times.FirstP(quake.DepthKm, distance) is not { } arrival
            )
            {
                continue;
            }

            Instant p = quake.Origin.AddSeconds(arrival.TimeS),
                start = p.AddSeconds(-request.BeforeS - 0.5).RoundedTo(Second),
                end = p.AddSeconds(request.AfterS + 0.5).RoundedTo(Second);
            Window[] choices =
            [
                .. from channel in epochs
                    .Where(epoch => epoch.Covers(p))
                    .Select(epoch => epoch.Channel)
                    .Distinct()
                    .OrderBy(channel => channel.Code, StringComparer.Ordinal)
                group channel by channel.Sensor into sensor
                let rank = sensor.Min(settings.Records.RankOf)
                where sensor.Count() >= 3 && rank < settings.Records.Sensors.Count
                orderby rank, sensor.Key
                select new Window(quake.Origin, p, [.. sensor], start, end),
            ];
            if (choices.Length > 0)
                plan.Add(choices);
        }

        return plan;
    }
}
