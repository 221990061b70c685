using Moho.Learning.Crust;
using Moho.Seismology.Earth;
using Moho.Seismology.Inversion;
using Moho.Seismology.Joining;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Anisotropy;
using Moho.Workflow.Stages.Denoise;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Stages.Invert;
using Moho.Workflow.Stages.Lithosphere;
using Moho.Workflow.Stages.Report;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>What the overview needs of a station: no waveform, and nothing for each RF.</summary>
internal sealed class StationSummary
{
    private StationSummary(StationResults station, List<StoredRf> rfs, IEnumerable<StationStep> steps)
    {
        Station = station.Station;
        Position = station.Position;
        Counts = RfCounts.Of(rfs);
        RfGroups = RfGroup.Of(rfs);
        Estimates = station.ReadEstimates();
        HasAnisotropyFit = station.Read(AnisotropyStage.Fits, withSamples: false)?.Details is not null;
        ProfileWarnings = station.Read(InvertStage.Profiles, withSamples: false)?.Profile?.Warnings;
        SStack? stack = station.Read(LithosphereStage.StationStacks);
        Moho = stack?.Pick(image => image.Moho);
        Drop = stack?.Pick(image => image.Drop);
        IsDenoised = station.ReadBins(BinKind.Virtual, withSamples: false).Count > 0;
        foreach (StationStep step in steps)
        {
            if (station.ProcedureOf(step) is { } procedure)
                Procedures[step] = procedure;
        }
    }

    public StationId Station { get; }

    public Position? Position { get; }

    public RfCounts Counts { get; }

    public IReadOnlyList<RfGroup> RfGroups { get; }

    public IReadOnlyList<CrustEstimate> Estimates { get; }

    public bool HasAnisotropyFit { get; }

    /// <summary>Null without a shear-speed profile.</summary>
    public ProfileWarning? ProfileWarnings { get; }

    public bool IsDenoised { get; }

    /// <summary>In the station's stack of S RFs.</summary>
    public StackPick? Moho { get; }

    /// <inheritdoc cref="Moho"/>
    public StackPick? Drop { get; }

    /// <summary>How each of its results that holds was made.</summary>
    public Dictionary<StationStep, Procedure> Procedures { get; } = [];

    public CrustEstimate? Best => Estimates.FirstOrDefault(estimate => estimate.Method == CrustEstimate.Best);

    /// <summary>Whether its neighbours changed its estimate.</summary>
    public bool IsJoined =>
        Estimates
            .Where(estimate => estimate.Method is CrustModel.Method or ArrayEstimate.Method)
            .DistinctBy(estimate => estimate.Crust)
            .Count() > 1;

    public string Address => AddressOf(Station);

    /// <summary>A station's page, from the overview. The name is escaped once for the disk and again for the address.</summary>
    public static string AddressOf(StationId station) =>
        $"{ReportFolder.Stations}/{Uri.EscapeDataString(Survey.FileName(station))}.html";

    public static StationSummary Read(StationResults station, Survey survey) =>
        new(
            station,
            station.ReadRfs(withSamples: false),
            survey.Stages.Report.Shown.OfType<StationStep>().Where(station.MayRead)
        );
}

/// <summary>How many RFs a station has.</summary>
/// <param name="Labelled">By a person.</param>
/// <param name="Awaiting">Those that quality control has yet to see, in a survey that uses it.</param>
/// <param name="Judge">What decided about those that no person labelled; null if nothing has.</param>
internal sealed record RfCounts(int All, int Kept, int Labelled, int Awaiting, string? Judge)
{
    public static RfCounts Of(List<StoredRf> rfs) =>
        new(
            rfs.Count,
            rfs.Count(rf => rf.Keep),
            rfs.Count(rf => rf.Label is not null),
            rfs.Count(rf => rf.AwaitsVerdict),
            rfs.Find(rf => rf.Verdict is not null)?.Verdict!.DecidedBy
        );
}

/// <summary>A station's RFs that were made in one way.</summary>
/// <param name="Procedure">Null for those that another program computed.</param>
/// <param name="LeastMagnitude">Null if none is known.</param>
internal sealed record RfGroup(
    Procedure? Procedure,
    IncidentPhase Phase,
    int Count,
    double NearestDeg,
    double FarthestDeg,
    double? LeastMagnitude
)
{
    public static List<RfGroup> Of(List<StoredRf> rfs) =>
        [
            .. from rf in rfs
            group rf by rf.IsImported ? null : rf.Procedure into same
            select new RfGroup(
                same.Key,
                same.First().Rf.Phase,
                same.Count(),
                same.Min(rf => rf.Rf.Ray.DistanceDeg),
                same.Max(rf => rf.Rf.Ray.DistanceDeg),
                // Zero is how many programs write "unknown".
                same.Select(rf => rf.Event.Magnitude).Where(magnitude => magnitude != 0).Min()
            ),
        ];
}
