using Moho.Reports.Figures;
using Moho.Workflow.Settings;

namespace Moho.Reports.Report;

/// <summary>A station, with how far it lies along a line from its start and how far off it.</summary>
internal sealed record ProjectedStation(StationSummary Summary, double AlongKm, double OffKm);

/// <summary>The stations with a kept RF that the figures along a line show, in order along it.</summary>
internal sealed record LineStations(NamedLine Line, ProjectedStation[] Near, double HalfWidthKm)
{
    public double LengthKm => Line.Line.LengthKm;

    /// <param name="imagedKm">How far from the line its image takes stations; zero if it has none.</param>
    public static LineStations Of(
        NamedLine line,
        IReadOnlyList<StationSummary> stations,
        ReportSettings settings,
        double imagedKm
    )
    {
        ProjectedStation[] beside = Beside(line, stations);
        double halfWidthKm = settings.ProfileHalfWidthKm;
        if (halfWidthKm == 0)
            halfWidthKm = imagedKm > 0 ? imagedKm : UsualHalfWidthKm(line.Line.LengthKm, beside);
        IEnumerable<ProjectedStation> near = beside.Where(station => station.OffKm <= halfWidthKm);
        return new(line, [.. near.OrderBy(station => station.AlongKm)], halfWidthKm);
    }

    /// <summary>Those that project onto the line between its ends.</summary>
    private static ProjectedStation[] Beside(NamedLine line, IReadOnlyList<StationSummary> stations)
    {
        double lengthKm = line.Line.LengthKm;
        double slackKm = 1e-4 * lengthKm;
        List<ProjectedStation> beside = [];
        foreach (StationSummary station in stations)
        {
            if (station.Position is not { } position || station.Counts.Kept == 0)
                continue;
            var (alongKm, offKm) = line.Line.Project(position);
            if (alongKm >= -slackKm && alongKm <= lengthKm + slackKm)
                beside.Add(new(station, alongKm, offKm));
        }
        return [.. beside];
    }

    /// <summary>Wide enough to take in an elongated array whole, and a dozen stations of any other.</summary>
    private static double UsualHalfWidthKm(double lengthKm, ProjectedStation[] stations)
    {
        const int AlwaysTaken = 12;
        const int MostTaken = 120;
        double limitKm = lengthKm / 4;
        IEnumerable<double> nearestKm = stations.Select(station => station.OffKm).Order().Take(MostTaken);
        double farthestKm = nearestKm
            .Where((offKm, rank) => rank < AlwaysTaken || offKm <= limitKm)
            .DefaultIfEmpty(limitKm)
            .Max();
        return Math.Ceiling(farthestKm + 1e-9);
    }
}
