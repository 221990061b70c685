using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Workflow.Ingest;

/// <summary>
/// Earthquakes in order of time, each once however many solutions were offered. The first solution stands. Of those
/// that the catalogue is made from, a later one gives the depth or the magnitude that the first lacks.
/// </summary>
internal sealed class Catalogue
{
    private static readonly Comparer<Earthquake> ByOrigin = Comparer<Earthquake>.Create(
        (a, b) => a.Origin.CompareTo(b.Origin)
    );

    private readonly List<Earthquake> _events = [];

    public Catalogue(IEnumerable<Earthquake> events)
    {
        // Catalogues often come newest first, and filling a list from its front is slow. So go day by day, in the given
        // order within a day.
        var inOrder = events.OrderBy(quake => quake.IsSecondHand).ThenBy(quake => quake.Origin.ToDateTime().Date);
        foreach (Earthquake quake in inOrder)
        {
            Earthquake known = Add(quake);
            if (!ReferenceEquals(known, quake))
                _events[_events.IndexOf(known, FirstFrom(known.Origin))] = known.CompletedBy(quake);
        }
    }

    public int Count => _events.Count;

    /// <summary>
    /// The solution that stands for this earthquake: an earlier one, or else this one, which is added.
    /// </summary>
    public Earthquake Add(Earthquake quake)
    {
        if (Find(quake) is { } known)
            return known;
        _events.Insert(FirstFrom(quake.Origin), quake);
        return quake;
    }

    public Earthquake? Find(Earthquake quake) =>
        Between(quake.Origin.AddSeconds(-Earthquake.SameOriginS), quake.Origin.AddSeconds(Earthquake.SameOriginS))
            .FirstOrDefault(quake.IsSameAs);

    /// <summary>One name for an earthquake, whichever of its solutions a station holds.</summary>
    public string NameOf(Earthquake quake) => (Find(quake) ?? quake).Origin.ToString();

    public IEnumerable<Earthquake> Between(Instant from, Instant to) =>
        _events.Skip(FirstFrom(from)).TakeWhile(quake => quake.Origin <= to);

    /// <summary>The index of the first earthquake at or after that time.</summary>
    private int FirstFrom(Instant time)
    {
        int index = _events.BinarySearch(new(time, default, 0, null), ByOrigin);
        if (index < 0)
            index = ~index;
        while (index > 0 && _events[index - 1].Origin == time)
            index--;
        return index;
    }
}
