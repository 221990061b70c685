using Moho.Formats.EarthModels;
using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Denoise;

namespace Moho.Reports.Report;

/// <summary>The overview's RFs along a line of stations. It reads only as many stations as a figure can show.</summary>
internal sealed class ProfileSection(StepWork work, LineStations line, PageFigures figures)
{
    private const int MaxStacks = 200;
    private const int MaxWiggles = 30;
    private const int MaxPanels = 16;

    /// <summary>The width in back-azimuth of the bins that one trace of a panel stands for.</summary>
    private const int SectorDeg = 30;

    private static readonly TraceScale LongestWindow = new(TraceScale.LatestS, Peak: 1);

    private readonly Moveout _moveout = new(
        EarthModelFile.Load(work.Settings.Events.EarthModel),
        Slowness.FromSecondsPerDegree(work.Settings.Bins.ReferenceSlownessSPerDeg)
    );

    private IncidentPhase Phase => work.Settings.Records.Phase;

    public Html ToHtml()
    {
        var (_, near, halfWidthKm) = line;
        if (near.Length == 0)
        {
            return $"""
                <p>No station with a kept receiver function lies within {halfWidthKm:N0} km of the line.
                See <code>report.profile</code> and <code>report.profile_half_width_km</code>.</p>
                """;
        }

        ProjectedStation[] shown = Spread(near, MaxStacks);
        List<ProfileStation> stacks = Read(shown, store => [MoveoutStack(store)]);
        TraceScale scale = TraceScale.For(stacks.Select(station => station.Traces[0]), ThickestCrust(shown), Phase);
        Html? stacksFigure = figures.Add(
            line.Line.FigureName("profile"),
            stacks.Count > MaxWiggles
                ? ProfileFigure.StacksInColour(line.Line, stacks, scale)
                : ProfileFigure.Stacks(line.Line, stacks, scale),
            StacksCaption(shown.Length, near.Length, halfWidthKm)
        );

        ProjectedStation[] denoised = [.. near.Where(station => station.Summary.IsDenoised)];
        Html panels = Panels(Spread(denoised, MaxPanels), scale);
        bool hasWiggles = stacks.Count <= MaxWiggles || denoised.Length > 0;
        return $"""{stacksFigure}{panels}{Html.If(hasWiggles, $"<p class=\"note\">{Wiggles.NoteOnPale}</p>")}""";
    }

    /// <summary>
    /// In order along the line. Where there are too many, the one with the most kept RFs in each of equal stretches.
    /// </summary>
    private ProjectedStation[] Spread(ProjectedStation[] stations, int most)
    {
        int StretchOf(ProjectedStation station) =>
            Math.Clamp((int)(most * station.AlongKm / line.LengthKm), 0, most - 1);

        IEnumerable<ProjectedStation> chosen = stations;
        if (stations.Length > most)
            chosen = stations.GroupBy(StretchOf).Select(stretch => stretch.MaxBy(each => each.Summary.Counts.Kept)!);
        return [.. chosen.OrderBy(station => station.AlongKm)];
    }

    /// <summary>Of the sound estimates. Its multiples arrive last, and so set the end of the time axis.</summary>
    private static Crust? ThickestCrust(ProjectedStation[] stations)
    {
        IEnumerable<CrustEstimate> estimates = stations.Select(station => station.Summary.Best).OfType<CrustEstimate>();
        return estimates.Where(best => best.IsSound).MaxBy(best => best.Crust.ThicknessKm)?.Crust;
    }

    private Waveform MoveoutStack(StationResults store)
    {
        IEnumerable<ReceiverFunction> kept = store.ReadRfs().Where(stored => stored.Keep).Select(stored => stored.Rf);
        return LongestWindow.Mean(kept.Select(rf => _moveout.Correct(rf.Radial, rf.Ray.Slowness)));
    }

    private string StacksCaption(int shown, int near, double halfWidthKm)
    {
        string which = shown < near ? $"{shown} of the {near:N0} stations" : $"The {Names.Count(near, "station")}";
        return $"{which} within {halfWidthKm:#,0.#} km of the line: the mean of each one's kept RFs, "
            + $"after {(Phase == IncidentPhase.P ? "Ps" : "Sp")} moveout to {_moveout.Reference.SecondsPerDegree:0.##} s/°."
            + (Phase == IncidentPhase.P ? " Direct P is clipped. Circles mark Ps as sound estimates predict it." : "");
    }

    private Html Panels(ProjectedStation[] stations, TraceScale scale)
    {
        Html? radial = VirtualAndLinear(stations, RfComponent.Radial, scale);
        Html? transverse = VirtualAndLinear(stations, RfComponent.Transverse, scale);
        if (transverse is null)
            return $"{radial}";
        return $"{radial}<details><summary>The transverse component</summary>{transverse}</details>";
    }

    /// <summary>Null where there are no virtual RFs.</summary>
    private Html? VirtualAndLinear(ProjectedStation[] stations, RfComponent component, TraceScale scale)
    {
        Html? Panel(BinKind kind, string caption)
        {
            List<ProfileStation> panels = Read(stations, store => SectorMeans(store, kind, component, scale));
            if (panels.Count == 0)
                return null;
            string title = $"{Glossary.Of(kind)} along {line.Line.Name}, {Names.Word(component)}";
            string name = $"profile-{Names.Word(kind)}-{Names.Word(component)}";
            return figures.Add(
                line.Line.FigureName(name),
                ProfileFigure.Panels(title, line.Line, panels, scale),
                caption
            );
        }

        string lessMean = work.Settings.Report.SubtractMean ? ", less the station's mean" : "";
        Html? virtualRfs = Panel(
            BinKind.Virtual,
            $"Each trace is the mean of a station's bins in {SectorDeg}° of back-azimuth{lessMean}."
        );
        if (virtualRfs is null)
            return null;
        string source = Glossary.Of(stations[0].Summary.Procedures[DenoiseStage.Bins].Settings.Denoise.Rfs);
        Html? linearStacks = Panel(
            BinKind.LinearStack,
            $"The linear stacks of the same bins, at the same scale. Both are made from {source}."
        );
        return $"{virtualRfs}{linearStacks}";
    }

    private Waveform[] SectorMeans(StationResults store, BinKind kind, RfComponent component, TraceScale scale)
    {
        Waveform? TraceOf(ReceiverFunction bin) => component == RfComponent.Radial ? bin.Radial : bin.Transverse;

        List<ReceiverFunction> bins = StationSections.ReadBins(store, kind, work.Settings.Report.SubtractMean);
        var sectors = bins.Where(bin => TraceOf(bin) is not null)
            .GroupBy(bin => (int)(bin.Ray.BackAzimuthDeg / SectorDeg), bin => TraceOf(bin)!);
        return [.. sectors.Select(scale.Mean)];
    }

    /// <summary>Stations that give no trace are left out.</summary>
    private List<ProfileStation> Read(ProjectedStation[] stations, Func<StationResults, Waveform[]> tracesOf)
    {
        ProfileStation ReadOne(StationResults store)
        {
            ProjectedStation station = stations.First(each => each.Summary.Station == store.Station);
            return new(store.Station.Code, station.AlongKm, tracesOf(store), PredictedPsS(station.Summary));
        }

        List<ProfileStation> read = work.Results.EachStation(
            "Drawing the section",
            work.Run,
            ReadOne,
            [.. stations.Select(station => station.Summary.Station)]
        );
        return read.FindAll(station => station.Traces.Count > 0);
    }

    private double? PredictedPsS(StationSummary station) =>
        station.Best is { IsSound: true } best ? MohoDelays.For(best.Crust, _moveout.Reference).Ps : null;
}
