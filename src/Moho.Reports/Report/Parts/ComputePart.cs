using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report.Parts;

/// <summary>The receiver functions, and how they were computed.</summary>
internal sealed class ComputePart : ReportPart
{
    public override Type Stage => typeof(ComputeStage);

    public override IEnumerable<PageSection> OnStationPage(StationPage page)
    {
        if (page.Usable.Count > 0)
            yield return new("receiver-functions", "Receiver functions", page.Sections.ByDirection(page.Usable));
    }

    public override IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited)
    {
        RfGroup[] groups = [.. stations.SelectMany(station => station.RfGroups)];
        int all = groups.Sum(group => group.Count);
        string where = Names.Count(stations.Count(station => station.Counts.All > 0), "station");
        IncidentPhase phase = groups.Length > 0 ? groups[0].Phase : IncidentPhase.P;
        yield return $"We analysed {Names.Count(all, $"{phase} receiver function")} (RFs) at {where}{Earthquakes(groups)}.";

        foreach (IGrouping<Procedure?, RfGroup> same in groups.GroupBy(group => group.Procedure))
        {
            int count = same.Sum(group => group.Count);
            string which = count == all ? "The RFs" : $"Of these, {count:N0}";
            if (same.Key is not { } procedure)
                yield return $"{which} were computed by another program.";
            else if (!procedure.IsKnown)
                yield return $"{which} were computed by an earlier Moho, which did not record the settings.";
            else
                yield return (count == all ? "" : $"{which} were made as follows. ") + Processing(procedure, cited);
        }
    }

    /// <summary>As they are, and not as the settings would have allowed them to be.</summary>
    private static string Earthquakes(RfGroup[] groups)
    {
        if (groups.Length == 0)
            return "";
        double nearest = Math.Floor(groups.Min(group => group.NearestDeg));
        double farthest = Math.Ceiling(groups.Max(group => group.FarthestDeg));
        double? least = groups.Min(group => group.LeastMagnitude);
        string magnitudes = least is null ? "" : $" with a magnitude, where known, of {least:0.0#} or more";
        return $", from earthquakes at {nearest}° to {farthest}°{magnitudes}";
    }

    private static string Processing(Procedure procedure, Bibliography cited)
    {
        RecordSettings records = procedure.Settings.Records;
        DeconvolutionSettings deconvolution = procedure.Settings.Deconvolution;
        string band = records.LowHz > 0 ? $"from {records.LowHz} to {records.HighHz} Hz" : $"below {records.HighHz} Hz";
        string travelTimes = procedure.SettingValues.ContainsKey("events.earth_model")
            ? $"Travel times and slownesses are those of {EarthModel(procedure.Settings.Events.EarthModel, cited)}. "
            : "";
        return $"Records were filtered {band} (zero-phase Butterworth, order {records.Corners}), "
            + $"resampled to {records.SampleRateHz} Hz, rotated to {Components(records)} "
            + $"and cut from {records.BeforeS} s before {records.Phase} to at most {records.AfterS} s after it. {travelTimes}"
            + $"RFs were computed by {Method(deconvolution, cited)} "
            + $"and a Gaussian filter of a = {deconvolution.Gaussian}."
            + (records.Phase == IncidentPhase.S ? " They were reversed in time and in sign." : "");
    }

    private static string Components(RecordSettings records)
    {
        if (records.Phase == IncidentPhase.S)
            return "P and SV with the surface speed that leaves least S on P,";
        return records.Rotation == Frame.Zrt ? "ZRT" : "LQT";
    }

    private static string EarthModel(string name, Bibliography cited) =>
        name.ToLowerInvariant() switch
        {
            "iasp91" => $"iasp91 ({cited.Cite(Citation.Iasp91)})",
            "ak135" => $"ak135 ({cited.Cite(Citation.Ak135)})",
            "prem" => $"PREM ({cited.Cite(Citation.Prem)})",
            _ => $"the model {Path.GetFileName(name)}",
        };

    private static string Method(DeconvolutionSettings settings, Bibliography cited) =>
        settings.Method switch
        {
            DeconvolutionMethod.WaterLevel =>
                $"spectral division with a water level of {settings.WaterLevel} ({cited.Cite(Citation.WaterLevel)})",
            DeconvolutionMethod.Multitaper => "extended-time multitaper deconvolution "
                + $"with {Names.Count(settings.Tapers, "taper")} of {settings.TaperLengthS} s "
                + $"({cited.Cite(Citation.Multitaper)}; {cited.Cite(Citation.ExtendedTime)})",
            _ => $"iterative time-domain deconvolution with at most {settings.MaxSpikes} spikes "
                + $"({cited.Cite(Citation.Iterative)})",
        };
}
