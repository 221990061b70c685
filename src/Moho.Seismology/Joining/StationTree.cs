namespace Moho.Seismology.Joining;

/// <summary>
/// The shortest links that connect the stations of one array. Along a line they form a chain. A station comes after its
/// parent, and the first has none.
/// </summary>
internal sealed record StationTree(IReadOnlyList<ArrayStation> Stations, IReadOnlyList<StationLink> Links)
{
    /// <summary>Stations that only longer links would connect are separate arrays.</summary>
    private const double LongestLinkKm = 300;

    public int Count => Stations.Count;

    public double MedianLinkKm => Links.Skip(1).Select(link => link.Km).Order().ElementAt((Count - 1) / 2);

    /// <summary>By Prim's algorithm, which starts a new tree whenever the nearest station is too far.</summary>
    public static IEnumerable<StationTree> Connect(IReadOnlyList<ArrayStation> stations)
    {
        List<(ArrayStation Station, StationLink Link)> waiting =
        [
            .. stations.Select(station => (station, StationLink.None)),
        ];
        while (waiting.Count > 0)
        {
            List<ArrayStation> members = [];
            List<StationLink> links = [];
            int nearest = 0;
            do
            {
                var (added, link) = waiting[nearest];
                waiting.RemoveAt(nearest);
                links.Add(members.Count == 0 ? StationLink.None : link);
                members.Add(added);
                nearest = Shorten(waiting, added, members.Count - 1);
            } while (waiting.Count > 0 && waiting[nearest].Link.Km <= LongestLinkKm);

            yield return new(members, links);
        }
    }

    /// <summary>Links each waiting station to the added one if that is nearer, and finds the nearest of all.</summary>
    private static int Shorten(List<(ArrayStation Station, StationLink Link)> waiting, ArrayStation added, int index)
    {
        int nearest = 0;
        for (int i = 0; i < waiting.Count; i++)
        {
            double km = waiting[i].Station.KmTo(added);
            if (km < waiting[i].Link.Km)
                waiting[i] = (waiting[i].Station, new(index, km));
            if (waiting[i].Link.Km < waiting[nearest].Link.Km)
                nearest = i;
        }

        return nearest;
    }
}

/// <param name="Parent">Its index in the tree.</param>
internal readonly record struct StationLink(int Parent, double Km)
{
    public static StationLink None { get; } = new(-1, double.PositiveInfinity);
}
