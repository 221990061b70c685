using Moho.Formats.EarthModels;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>The overview's RFs along a line of stations. It reads only as many stations as a figure can show.</summary>
internal sealed class ProfileSection(Survey survey, MohoSettings settings, RunContext run, PageFigures plates)
{
    private const int MaxStacks = 60,
        MaxPanels = 16,
        SectorDeg = 30;

    private static readonly TraceScale Longest = new(TraceScale.LatestS, 1);

    private readonly Moveout _moveout = new(
        EarthModelFile.Load(settings.Events.EarthModel),
        Slowness.FromSecondsPerDegree(settings.Bins.ReferenceSlownessSPerDeg)
    );

    public Html ToHtml(ProfileLine line, IReadOnlyList<StationSummary> stations)
    {
        double slackKm = 1e-4 * line.LengthKm;
        Member[] beside =
        [
            .. stations
                .Where(station => station is { Position: not null, Counts.Kept: > 0 })
                .Select(station => new Member(station, line.Project(station.Position!.Value)))
                .Where(member => member.Place.AlongKm >= -slackKm && member.Place.AlongKm <= line.LengthKm + slackKm),
        ];
        double halfWidthKm =
            settings.Report.ProfileHalfWidthKm > 0 ? settings.Report.ProfileHalfWidthKm : HalfWidthKm(line, beside);
        Member[] near = [.. beside.Where(member => member.Place.OffKm <= halfWidthKm)];
        if (near.Length == 0)
            return $"<p>No station with a kept receiver function lies within {halfWidthKm:N0} km of the line. See <code>report.profile</code> and <code>report.profile_half_width_km</code>.</p>";

        Member[] shown = Spread(near, MaxStacks, line);
        List<ProfileStation> stacks = Read(shown, store =>
            [
                Longest.Mean(
                    store
                        .ReadRfs()
                        .Where(rf => rf.Keep)
                        .Select(rf => _moveout.Correct(rf.Rf.Radial, rf.Rf.Ray.Slowness))
                ),
            ]
        );
        TraceScale scale = TraceScale.For(
            stacks.Select(station => station.Traces[0]),
            shown
                .Select(member => member.Summary.Best)
                .Where(best => best?.IsSound == true)
                .MaxBy(best => best!.Crust.ThicknessKm)
                ?.Crust
        );
        string which =
            shown.Length < near.Length
                ? $"{shown.Length} of the {near.Length:N0} stations"
                : $"The {Names.Count(near.Length, "station")}";
        Html? first = plates.Add(
            "profile",
            ProfileFigure.Stacks("Radial stacks along A–A′", stacks, line.LengthKm, scale),
            $"{which} within {halfWidthKm:#,0.#} km of the line: the mean of each one's kept RFs, after Ps moveout to {_moveout.Reference.SecondsPerDegree:0.##} s/°. Direct P is clipped. Circles mark Ps as sound estimates predict it."
        );
        return $"{first}{Panels(Spread([.. near.Where(member => member.Summary.IsDenoised)], MaxPanels, line), scale)}<p class=\"note\">{Wiggles.NoteOnPale}</p>";
    }

    /// <summary>Wide enough to take in an elongated array whole, and a dozen stations of any other.</summary>
    private static double HalfWidthKm(ProfileLine line, Member[] stations) =>
        Math.Ceiling(
            stations
                .Select(member => member.Place.OffKm)
                .Order()
                .Take(stations.Length > MaxStacks ? 2 * MaxStacks : MaxStacks)
                .Where((offKm, rank) => rank < 12 || offKm <= line.LengthKm / 4)
                .DefaultIfEmpty(line.LengthKm / 4)
                .Max() + 1e-9
        );

    /// <summary>In order along the line. Where there are too many, the one with the most kept RFs in each of equal stretches.</summary>
    private static Member[] Spread(Member[] stations, int most, ProfileLine line) =>
        [
            .. (
                stations.Length <= most
                    ? stations
                    : stations.GroupBy(
                        member => Math.Clamp((int)(most * member.Place.AlongKm / line.LengthKm), 0, most - 1),
                        (_, stretch) => stretch.MaxBy(member => member.Summary.Counts.Kept)!
                    )
            ).OrderBy(member => member.Place.AlongKm),
        ];

    private Html? Panels(Member[] stations, TraceScale scale)
    {
        Html? Panel(BinKind kind, RfComponent component, string caption) =>
            Read(stations, store =>
                [
                    .. StationSections
                        .ReadBins(store, kind, settings.Report.SubtractMean)
                        .Select(bin => (bin.Ray, Trace: component == RfComponent.Radial ? bin.Radial : bin.Transverse))
                        .Where(bin => bin.Trace is not null)
                        .GroupBy(
                            bin => (int)(bin.Ray.BackAzimuthDeg / SectorDeg),
                            (_, sector) => scale.Mean(sector.Select(bin => bin.Trace!))
                        ),
                ]
            )
                is [_, ..] panels
                ? plates.Add(
                    $"profile-{Names.Word(kind)}-{Names.Word(component)}",
                    ProfileFigure.Panels(
                        $"{(kind == BinKind.Virtual ? "Virtual RFs" : "Linear stacks")} along A–A′, {Names.Word(component)}",
                        panels,
                        scale
                    ),
                    caption
                )
                : null;

        Html? Pair(RfComponent component) =>
            Panel(
                BinKind.Virtual,
                component,
                $"Each trace is the mean of a station's bins in {SectorDeg}° of back-azimuth{(settings.Report.SubtractMean ? ", less the station's mean" : "")}."
            )
                is { } first
                ? Html.Of(
                    $"{first}{Panel(BinKind.LinearStack, component, $"The linear stacks of the same bins, at the same scale. Both are made from {Glossary.Of(settings.Denoise.Rfs)}.")}"
                )
                : null;

        return Html.Of(
            $"{Pair(RfComponent.Radial)}{(Pair(RfComponent.Transverse) is { } transverse ? Html.Of($"<details><summary>The transverse component</summary>{transverse}</details>") : null)}"
        );
    }

    /// <summary>Stations that give no trace are left out.</summary>
    private List<ProfileStation> Read(Member[] members, Func<StationStore, Waveform[]> traces) =>
        [
            .. survey
                .EachStation(
                    "Drawing the section",
                    run,
                    store =>
                    {
                        var (summary, place) = Array.Find(members, member => member.Summary.Station == store.Station)!;
                        return new ProfileStation(
                            summary.Station.Code,
                            place.AlongKm,
                            traces(store),
                            summary.Best is { IsSound: true } best
                                ? MohoDelays.For(best.Crust, _moveout.Reference).Ps
                                : null
                        );
                    },
                    [.. members.Select(member => member.Summary.Station)]
                )
                .Where(station => station.Traces.Count > 0),
        ];

    private sealed record Member(StationSummary Summary, (double AlongKm, double OffKm) Place);
}
