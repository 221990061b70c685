using Moho.Seismology;
using Moho.Seismology.Anisotropy;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;

namespace Moho.Workflow.Stages.Anisotropy;

/// <summary>The crust's anisotropy and the Moho's dip under each station whose earthquakes allow it.</summary>
internal sealed class AnisotropyStage : Stage
{
    public static AnisotropyStep Fits { get; } = new();

    public static TableStep Table { get; } = new AnisotropyTable();

    public override string Name => "anisotropy";

    public override IncidentPhase? OnlyFor => IncidentPhase.P;

    public override IReadOnlyList<Step> Steps => [Fits];

    public override IReadOnlyList<TableStep> Tables { get; } =
    [Table, new HarmonicsTable(isInDepth: false), new HarmonicsTable(isInDepth: true)];

    public override IReadOnlyList<SettingsSection> Sections =>
        [new("anisotropy", "Anisotropy of the crust, and the dip of the Moho.", new AnisotropySettings())];

    public override StageCommand Command =>
        new(
            "Measure the crust's anisotropy and the Moho's dip under each station, and tell them apart.",
            "moho anisotropy survey"
        );

    /// <summary>Such as "1 dipping, 3 anisotropic".</summary>
    public static string Tally(IEnumerable<AnisotropyVerdict> verdicts)
    {
        var counts = verdicts.CountBy(verdict => verdict).OrderByDescending(count => count.Key);
        return string.Join(", ", counts.Select(count => $"{count.Value:N0} {Names.Word(count.Key)}"));
    }

    public override void Summarise(SurveyJob job, IJobOutput output)
    {
        List<(StationId Station, StationAnisotropy Found)> stations =
        [
            .. from each in job.Results.Stream(job.Context, station =>
                (station.Station, Found: station.Read(Fits, withSamples: false))
            )
            where each.Found is not null
            select (each.Station, each.Found!),
        ];
        bool isAlone = job.Request.Stages.Count == 1;
        string[] header = ["station", "verdict", "fast axis", "split (s)", "dip", "towards", "flags"];
        if (isAlone)
            output.Table(header, stations.Select(Row));

        string verdicts = Tally(stations.Select(station => station.Found.Verdict));
        output.Line(
            $"Anisotropy and dip at {Names.Count(stations.Count, "station")}: {verdicts}. See {Table.PathIn(job.Survey)}"
        );
    }

    private static string[] Row((StationId Station, StationAnisotropy Found) station)
    {
        static string Text(Measured? measured, string format) => Measured.Text(measured, format, "+/-");

        AnisotropyEstimate best = station.Found.Best;
        return
        [
            $"{station.Station}",
            Names.Word(station.Found.Verdict),
            Text(best.FastAxisDeg, "0"),
            Text(best.SplitS, "0.00"),
            Text(best.DipDeg, "0"),
            Text(best.DipDirectionDeg, "0"),
            Names.Words(station.Found.Warnings),
        ];
    }
}
