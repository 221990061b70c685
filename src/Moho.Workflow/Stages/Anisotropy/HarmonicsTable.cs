using Moho.Formats.Text;
using Moho.Seismology.Signal;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Workflow.Stages.Anisotropy;

/// <summary>The harmonics of each station that was fitted, against time or against depth.</summary>
internal sealed class HarmonicsTable(bool isInDepth)
    : TableStep(
        isInDepth ? "harmonics-depth.csv" : "harmonics.csv",
        "station",
        isInDepth ? "depth_km" : "time_s",
        "constant",
        "cos",
        "sin",
        "cos2",
        "sin2",
        "unmodelled_cos",
        "unmodelled_sin",
        "unmodelled_cos2",
        "unmodelled_sin2"
    )
{
    public override IEnumerable<Step> Follows(MohoSettings settings) => [AnisotropyStage.Fits];

    protected override void WriteRows(CsvWriter csv, StationResults station)
    {
        if (station.Read(AnisotropyStage.Fits)?.Details is not { } details)
            return;
        var (modelled, unmodelled) = isInDepth ? details.MovedOut : details.InTime;
        Waveform[] terms = [.. modelled, .. unmodelled];
        for (int i = 0; i < terms[0].Length; i++)
        {
            double timeS = terms[0].TimeOf(i);
            if ((isInDepth ? details.DepthKmOf(timeS) : timeS) is { } place)
                csv.Row([$"{station.Station}", Number(place, 2), .. terms.Select(term => Number(term.Samples[i], 5))]);
        }
    }
}
