using Moho.Learning.Denoising;
using Moho.Seismology;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Models;
using Moho.Workflow.Pipeline;

namespace Moho.Workflow.Stages.Denoise;

/// <summary>What denoising gave over a whole survey, in words.</summary>
internal sealed class DenoiseSummary(SurveyJob job)
{
    private const int MostNamed = 8;

    private readonly List<StationCounts> _stations = [.. job.Results.Stream(job.Context, StationCounts.Of)];

    public void Warn()
    {
        IRunLog log = job.Context.Log;
        if (
            DenoiseStage.Training.IsNeeded(job.Settings)
            && job.Results.Read<TrainedModel>(DenoiseStage.Training) is { Checksum: null } untrained
        )
        {
            string why = untrained.Shortage is null ? "" : $": {untrained.Shortage}";
            log.Warn(
                $"Too few RFs to train the published autoencoder on{why}. "
                    + "Only the stacks are stored; denoise.model=default needs no training."
            );
        }

        int least = job.Settings.Denoise.MinStationRfs;
        string[] sparse =
        [
            .. _stations.Where(station => station.RfCount < least).Select(station => $"{station.Station}"),
        ];
        if (sparse.Length > 0)
            log.Note($"Too few RFs to denoise (fewer than {least}) at {Listing.Some(sparse, MostNamed)}.");

        foreach (CheckKind kind in Enum.GetValues<CheckKind>())
        {
            string[] failing = [.. _stations.Select(station => station.Failure(kind)).OfType<string>()];
            if (failing.Length == 0)
                continue;
            string where = Listing.Some(failing, MostNamed);
            log.Warn($"The virtual RFs {Fault(kind)} at {where}. See {job.Survey.DenoiseTablePath}.");
        }
    }

    public void PrintCounts(IJobOutput output)
    {
        List<StationCounts> denoised = _stations.FindAll(station => station.VirtualCount > 0);
        string rfs = Names.Count(denoised.Sum(station => station.RfCount), "RF");
        string virtualRfs = Names.Count(denoised.Sum(station => station.VirtualCount), "virtual RF");
        output.Line(
            denoised.Count == 0
                ? "No virtual RFs: there is too little data."
                : $"Denoised {rfs} into {virtualRfs} at {Names.Count(denoised.Count, "station")}."
        );
    }

    public void PrintChecks(IJobOutput output)
    {
        CheckKind[] kinds = Enum.GetValues<CheckKind>();
        List<string[]> rows = [];
        foreach (StationCounts station in _stations)
        {
            foreach (var checks in station.Checks.GroupBy(check => check.Component).OrderBy(checks => checks.Key))
            {
                IEnumerable<string> cells = kinds.Select(kind =>
                    Cell(checks.FirstOrDefault(check => check.Kind == kind))
                );
                rows.Add([$"{station.Station}", Names.Word(checks.Key), .. cells]);
            }
        }

        if (rows.Count == 0)
            return;
        output.Line();
        output.Line("Checks, as correlations of the virtual RFs (and of the linear stacks); ! marks a failure:");
        output.Table(["station", "component", .. kinds.Select(kind => Names.Word(kind))], rows);
    }

    private static string Fault(CheckKind kind) =>
        kind switch
        {
            CheckKind.Halves => "of two halves of the earthquakes do not agree on the variation with direction",
            CheckKind.Smoothness => "are not smooth over back-azimuth",
            CheckKind.Neighbour => "agree with the nearest station's less than the stacks do",
            _ => "depend on the choice of nuisance RF",
        };

    private static string Cell(DenoiseCheck? check)
    {
        if (check is null)
            return "";
        string ofStacks = check.LinearStack is { } linear ? $" ({linear, 5:0.00})" : "";
        return $"{check.Virtual, 5:0.00}{ofStacks}{(check.Passed ? "" : " !")}";
    }

    /// <param name="RfCount">RFs that were stacked.</param>
    private sealed record StationCounts(StationId Station, int RfCount, int VirtualCount, List<DenoiseCheck> Checks)
    {
        public static StationCounts Of(StationResults station) =>
            new(
                station.Station,
                station.ReadBins(BinKind.LinearStack, withSamples: false).Sum(bin => bin.Count),
                station.ReadBins(BinKind.Virtual, withSamples: false).Count,
                station.ReadDenoiseChecks()
            );

        /// <summary>The station and its components that fail this check; null if none does.</summary>
        public string? Failure(CheckKind kind)
        {
            string[] components =
            [
                .. Checks
                    .Where(check => check.Kind == kind && !check.Passed)
                    .Select(check => Names.Word(check.Component)),
            ];
            return components.Length == 0 ? null : $"{Station} ({string.Join(" and ", components)})";
        }
    }
}
