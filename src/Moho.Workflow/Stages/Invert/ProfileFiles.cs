using Moho.Formats;
using Moho.Formats.Text;
using Moho.Seismology.Inversion;
using Moho.Seismology.Records;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;
using static Moho.Formats.Text.CsvWriter;

namespace Moho.Workflow.Stages.Invert;

/// <summary>The survey's folder <c>profiles</c>, with a table for each profile that holds and for no other.</summary>
internal sealed class ProfileFiles() : StationStep<ProfileFiles.Written>("profile-files")
{
    public override bool IsView => true;

    public override IEnumerable<Step> Follows(MohoSettings settings) => [InvertStage.Profiles];

    public override IEnumerable<string> Files(Survey survey, StationId station) =>
        File.Exists(PathOf(survey, station)) ? [PathOf(survey, station)] : [];

    public override void Withdraw(Survey survey, StationId station)
    {
        foreach (string path in Files(survey, station))
            File.Delete(path);
    }

    protected override void Make(StationWork<Written> work) => work.EachStation("Writing profiles", station =>
        {
            if (station.Read(InvertStage.Profiles)?.Profile is { } profile)
                AtomicFile.WriteText(PathOf(work.Survey, station.Station), output => Write(profile, output));
            else
                Withdraw(work.Survey, station.Station);
            return new();
        });

    private static string PathOf(Survey survey, StationId station) =>
        Path.Combine(survey.ProfilesFolder, Survey.FileName(station) + ".csv");

    private static void Write(ShearProfile profile, TextWriter output)
    {
        using CsvWriter csv = new(
            output,
            "depth_km",
            "vs_km_s",
            "vs_low_km_s",
            "vs_high_km_s",
            "interface_probability",
            "vp_km_s"
        );
        for (int i = 0; i < profile.DepthsKm.Count; i++)
        {
            csv.Row(
                Number(profile.DepthsKm[i], 2),
                Number(profile.Vs.Median[i], 3),
                Number(profile.Vs.Low[i], 3),
                Number(profile.Vs.High[i], 3),
                Number(profile.InterfaceProbability[i], 3),
                Number(profile.Vp[i], 3)
            );
        }
    }

    /// <summary>The result of a step whose file is all that it makes.</summary>
    internal sealed record Written;
}
